package dpll

import "github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"

// state is what the search knows of a fact. The sum over two facts tells their pair's plight.
type state uint8

const (
	open  state = 0
	holds state = 1
	fails state = 4

	// Sums over a pair.
	oneForced = holds
	violated  = 2 * holds
)

func (s *Solver) assume(f aim.Fact) {
	s.state[f], s.state[f.Not()] = holds, fails
	s.trail[s.top] = f
	s.top++
}

func (s *Solver) undo(top int) {
	states := s.state
	for _, f := range s.trail[top:s.top] {
		states[f], states[f.Not()] = open, open
	}
	s.top = top
}

// propagate draws the consequences of the trail from head on, and reports whether no clause is
// violated. The loop over pairs has no branch that depends on the states, but for the way out.
func (s *Solver) propagate(head int) bool {
	states, trail, pairs, scratch := s.state, s.trail, s.pairs, s.always+2
	for ; head < s.top; head++ {
		w := &s.watches[trail[head]]
		top, end := s.top, s.end
		for _, p := range w.pairs {
			a := states[p.a]
			sum := a + states[p.b]
			if sum == violated {
				s.top = top
				return false
			}
			pairs[end] = p
			end += one(sum == open)
			forced := one(sum == oneForced)
			f := p.a ^ (p.a^p.b)&-aim.Fact(a&holds)
			f = scratch ^ (scratch^f)&-aim.Fact(forced)
			states[f], states[f.Not()] = fails, holds
			trail[top] = f.Not()
			top += forced
		}
		s.top, s.end = top, end
		if len(w.wide) > 0 && !s.visitAll(w.wide) {
			return false
		}
	}
	return true
}

// one returns 1 for true, without a branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

// visitAll propagates each of the clauses, and reports whether none is violated.
func (s *Solver) visitAll(clauses []int32) bool {
	s.charge(wideTicks * len(clauses))
	states := s.state
	for _, a := range clauses {
		facts := s.facts[a]
		var seen state
		left := 0
		for _, f := range facts {
			seen |= states[f]
			left += one(states[f] == open)
		}
		if left > 2 || seen >= fails {
			continue
		}
		var p pair
		for _, f := range facts {
			if states[f] == open {
				p = pair{f, p.a}
			}
		}
		switch left {
		case 0:
			return false
		case 1:
			s.assume(p.a.Not())
		default:
			s.pairs[s.end] = p
			s.end++
		}
	}
	return true
}
