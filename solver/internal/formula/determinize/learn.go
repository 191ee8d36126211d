package determinize

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
)

const (
	activityGrowth  = 1.05
	highestActivity = 1e100
)

// analysis is the clause under construction: the negations of the marked nodes' values.
type analysis struct {
	marked    []bool
	involved  []int32
	pattern   int
	bump      float64
	conflicts int
}

// learn resolves a conflict back to the latest default that it rests on, and adds the result. It
// reports false if there is no such default.
func (s *search) learn(c conflict) bool {
	a := &s.analysis
	a.pattern = c.pattern
	if a.conflicts++; a.conflicts&(a.conflicts-1) == 0 {
		s.task.Logf("%d conflicts, %d counterexamples", a.conflicts, s.checker.found)
	}
	s.markAll(s.clauses[c.clause].literals)
	culprit := s.latest(c.clause)
	for ; culprit >= 0; culprit-- {
		if n := s.trail[culprit]; a.marked[n] {
			if !s.explain(n) {
				break
			}
			a.marked[n] = false
		}
	}
	if culprit < 0 {
		return false
	}
	s.task.Tick(2 * (len(s.trail) - int(culprit)))
	learnt := s.collect()
	if invariant.On {
		invariant.Check(!slices.ContainsFunc(learnt, func(l aig.Lit) bool { return s.holds(l, c.pattern) }), "a learnt clause holds in its conflict")
	}
	s.backtrack(culprit)
	s.addClause(learnt)
	return true
}

func (s *search) mark(l aig.Lit) {
	if a := &s.analysis; !a.marked[l.Var()] {
		a.marked[l.Var()], a.involved = true, append(a.involved, l.Var())
	}
}

func (s *search) markAll(literals []aig.Lit) {
	for _, l := range literals {
		s.mark(l)
	}
	s.task.Tick(literalTicks * len(literals))
}

// explain marks nodes whose values imply a node's, and reports false if it has its default.
func (s *search) explain(n int32) bool {
	pattern, fanins := s.analysis.pattern, s.circuit.Fanins(n)
	switch kind := s.circuit.Kind(n); {
	case kind == aig.Input:
		return s.explainForced(n)
	case kind == aig.And && !s.signals[n].has(pattern):
		best := aig.False
		for _, fanin := range fanins {
			if !s.holds(fanin, pattern) && (best == aig.False || s.cost(fanin) < s.cost(best)) {
				best = fanin
			}
		}
		s.task.Tick(literalTicks * len(fanins))
		s.mark(best)
	case kind == aig.Ite:
		s.mark(fanins[0])
		s.mark(fanins[2-aig.Constant(s.holds(fanins[0], pattern))])
	default:
		s.markAll(fanins)
	}
	return true
}

// cost orders the nodes that could explain a value: marked ones first, then the earliest.
func (s *search) cost(l aig.Lit) int32 {
	if s.analysis.marked[l.Var()] {
		return universal - 1
	}
	return s.nodes[l.Var()].position
}

func (s *search) explainForced(n int32) bool {
	var reason []aig.Lit
	for _, id := range s.nodes[n].forcing {
		if literals := s.clauses[id].literals; (reason == nil || len(literals) < len(reason)) && s.falsified(id, n).has(s.analysis.pattern) {
			reason = literals
		}
	}
	s.markAll(reason)
	return reason != nil
}

// collect returns the marked nodes' false literals, and clears the marks.
func (s *search) collect() (learnt []aig.Lit) {
	a := &s.analysis
	for _, n := range a.involved {
		if a.marked[n] && n != 0 && !s.redundant(n) {
			learnt = append(learnt, cnf.Plain(n)^aig.Constant(s.signals[n].has(a.pattern)))
		}
	}
	for _, n := range a.involved {
		a.marked[n] = false
		s.nodes[n].activity += a.bump
	}
	s.task.Tick(nodeTicks * len(a.involved))
	a.involved = a.involved[:0]
	if a.bump *= activityGrowth; a.bump > highestActivity {
		for n := range s.nodes {
			s.nodes[n].activity /= highestActivity
		}
		a.bump /= highestActivity
	}
	return learnt
}

// redundant reports whether a gate's value follows from its marked fanins.
func (s *search) redundant(n int32) bool {
	a, fanins := &s.analysis, s.circuit.Fanins(n)
	s.task.Tick(2 * len(fanins))
	if s.circuit.Kind(n) == aig.And && !s.signals[n].has(a.pattern) {
		return slices.ContainsFunc(fanins, func(l aig.Lit) bool { return a.marked[l.Var()] && !s.holds(l, a.pattern) })
	}
	return len(fanins) > 0 && !slices.ContainsFunc(fanins, func(l aig.Lit) bool { return !a.marked[l.Var()] })
}
