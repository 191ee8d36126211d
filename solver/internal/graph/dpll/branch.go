package dpll

import "github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"

// closePairs moves the satisfied pairs to the front of those from first on, and returns where
// the open ones begin. The order within a node's pairs is free, so nothing needs undoing.
func (s *Solver) closePairs(first int) int {
	states, pairs := s.state, s.pairs[:s.end]
	for i := first; i < len(pairs); i++ {
		p := pairs[i]
		pairs[i], pairs[first] = pairs[first], p
		first += one(states[p.a]|states[p.b] != open)
	}
	return first
}

// What a fact's score gets from each short clause that watches it, and from each open pair. It
// starts from 1.
const (
	watchScore = 2
	pairScore  = 5
)

// busiest returns a fact about the bit of the pairs that sets off most on both of its branches.
func (s *Solver) busiest(pairs []pair) aim.Fact {
	score := s.score
	var best uint64
	for _, p := range pairs {
		a, b := score[p.a]+pairScore, score[p.b]+pairScore
		score[p.a], score[p.b] = a, b
		best = max(best, uint64(a*score[p.a.Not()])<<32|uint64(p.a), uint64(b*score[p.b.Not()])<<32|uint64(p.b))
	}
	for _, p := range pairs {
		score[p.a] -= pairScore
		score[p.b] -= pairScore
	}
	return aim.Fact(best).Not()
}

// nextConstrained returns the first open fact from f on that a clause not yet satisfied watches,
// or always when there is none.
func (s *Solver) nextConstrained(f aim.Fact) aim.Fact {
	states := s.state
	for ; f < s.always; f++ {
		if states[f] != open {
			f |= 1
			continue
		}
		w := &s.watches[f]
		for _, p := range w.pairs {
			if states[p.a]|states[p.b] < fails {
				return f
			}
		}
		for _, a := range w.wide {
			if !s.satisfied(a) {
				return f
			}
		}
	}
	return f
}

func (s *Solver) satisfied(a int32) bool {
	for _, f := range s.facts[a] {
		if s.state[f] == fails {
			return true
		}
	}
	return false
}
