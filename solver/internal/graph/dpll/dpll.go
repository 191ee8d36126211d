// Package dpll finds a solution of an aimed formula, or refutes it.
//
// It learns nothing, so it catches up with new patterns in linear time, and its memory is linear
// too. That suits the witness searches, whose refutations are short.
package dpll

import (
	"math/rand/v2"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Sizes in bytes, and costs in ticks.
const (
	literalBytes = 48
	factBytes    = 56

	literalTicks = 6
	nodeTicks    = 40
	factTicks    = 20
	pairTicks    = 3
	wideTicks    = 8
)

// Solver searches one formula, under patterns that change between calls.
type Solver struct {
	task    *race.Task
	random  *rand.Rand
	formula *aim.Formula
	facts   [][]aim.Fact // for each clause, those that together violate it
	watches []watch      // by fact
	short   []int32      // the clauses of one or two bits
	always  aim.Fact     // holds throughout, and pads short clauses

	state  []state // by fact
	trail  []aim.Fact
	top    int      // of the trail
	pairs  []pair   // clauses that have been down to two open facts on the way to this node
	end    int      // of the pairs
	score  []uint32 // by fact
	budget int64    // ticks left for this call
}

// pair is two facts that may not both hold.
type pair struct{ a, b aim.Fact }

// watch lists the clauses that a fact brings closer to violation.
type watch struct {
	pairs []pair  // the other facts of those with up to three bits
	wide  []int32 // the rest
}

// New returns a solver for f.
func New(t *race.Task, f *aim.Formula) *Solver {
	facts := 2*f.Bits + 4 // with always, and a scratch bit after it
	t.Hold(int64(f.Literals)*literalBytes + int64(facts)*factBytes)
	s := &Solver{
		task: t, random: t.Rand(), formula: f, always: aim.Fact(2 * f.Bits),
		facts:   make([][]aim.Fact, len(f.Clauses)),
		watches: make([]watch, facts),
		state:   make([]state, facts),
		trail:   make([]aim.Fact, f.Bits+1),
		pairs:   make([]pair, f.Literals+1),
		score:   make([]uint32, facts),
	}
	s.state[s.always], s.state[s.always.Not()] = holds, fails
	arena := make([]aim.Fact, f.Literals)
	for a, clause := range f.Clauses {
		s.facts[a], arena = arena[:len(clause)], arena[len(clause):]
		if len(clause) < 3 {
			s.short = append(s.short, int32(a))
		}
	}
	return s
}

// Solve decides the formula under its present patterns, along random branches. It returns Unknown
// once the search has taken more than the given ticks.
func (s *Solver) Solve(ticks int64) qbf.Verdict {
	s.undo(0)
	s.reload()
	s.budget, s.end = ticks, 0
	if !s.visitAll(s.short) || !s.propagate(0) {
		return qbf.Unsat
	}
	return s.descend(0, 0)
}

// Holds reports whether the last solution needs a fact. Bits without such a fact are free.
func (s *Solver) Holds(f aim.Fact) bool { return s.state[f] == holds }

func (s *Solver) reload() {
	for f := range s.watches {
		w := &s.watches[f]
		w.pairs, w.wide, s.score[f] = w.pairs[:0], w.wide[:0], 1
	}
	for a, facts := range s.facts {
		for j := range facts {
			facts[j] = s.formula.Fact(a, j)
		}
		for j, f := range facts {
			if w := &s.watches[f]; len(facts) > 3 {
				w.wide = append(w.wide, int32(a))
			} else {
				w.pairs = append(w.pairs, s.others(facts, j))
				s.score[f] += watchScore
			}
		}
		s.task.Tick(literalTicks * len(facts))
	}
}

// others returns all but the j-th of up to three facts.
func (s *Solver) others(facts []aim.Fact, j int) pair {
	padded := [3]aim.Fact{s.always, s.always, s.always}
	copy(padded[:], facts)
	padded[j] = padded[2]
	return pair{padded[0], padded[1]}
}

// descend decides a propagated node. The pairs before first are satisfied, and so is every clause
// with an open fact before free.
func (s *Solver) descend(first int, free aim.Fact) qbf.Verdict {
	if s.budget < 0 {
		return qbf.Unknown
	}
	var branch aim.Fact
	if first = s.closePairs(first); first < s.end {
		branch = s.busiest(s.pairs[first:s.end])
	} else if free = s.nextConstrained(free); free < s.always {
		branch = free
	} else {
		return qbf.Sat
	}
	branch ^= aim.Fact(s.random.Uint32() & 1)
	top, end := s.top, s.end
	for _, f := range [...]aim.Fact{branch, branch.Not()} {
		s.assume(f)
		consistent := s.propagate(top)
		s.charge(nodeTicks + factTicks*(s.top-top) + pairTicks*(end-first))
		if consistent {
			if verdict := s.descend(first, free); verdict != qbf.Unsat {
				return verdict
			}
		}
		s.undo(top)
		s.end = end
	}
	return qbf.Unsat
}

func (s *Solver) charge(ticks int) {
	s.budget -= int64(ticks)
	s.task.Tick(ticks)
}
