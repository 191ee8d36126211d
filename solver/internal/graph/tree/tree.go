// Package tree builds a witness together with its refutation, for graphs far above the threshold.
//
// Random negations make such a graph unsatisfiable, but from some hundred bits on no solver can
// show it. So the adversary runs the solver's own search, branching and unit propagation, and picks
// signs as it goes: any clause with one bit left is a unit, and any with none is a conflict. Only
// the clauses that lead to a conflict are spent, that is, keep their signs. The rest stay open for
// other branches, and the search fails when too few do.
//
// Invariant: the spent clauses refute every finished subtree.
package tree

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

const (
	// The bound on an attempt's cost starts at firstBound, and grows by one part in boundGrowth.
	firstBound, boundGrowth = 4000, 16
	// spareLeaves lets a small tree spend every clause.
	spareLeaves = 32
	// trialTicks is the least time that the solver gets.
	trialTicks = 500_000_000
)

// Solve makes attempts until one yields a witness that is quick to check.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer {
	if len(g.Clauses) == 0 {
		return engine.Answer{}
	}
	if slices.ContainsFunc(g.Clauses, func(clause []int32) bool { return len(clause) == 0 }) {
		return engine.Answer{Verdict: qbf.Unsat, Negations: cnf.CloneClauses(g.Clauses)}
	}
	b := newBuilder(t, g)
	// Once the clauses run out a tree only grows leaves, and a large one stalls well before that.
	clauses := len(g.Clauses)
	limit := min(clauses+min(clauses, spareLeaves), max(firstBound, 3*clauses/5))
	for bound := firstBound; ; bound = min(bound+bound/boundGrowth, limit) {
		spent := b.attempt(min(bound, limit))
		if spent != nil && (len(spent) <= option.TreeEasyCost.Get(t) || refutable(t, spent)) {
			return engine.Answer{Verdict: qbf.Unsat, Negations: b.negations()}
		}
	}
}

// refutable gives a SAT solver a part of the time so far to find a refutation by itself.
func refutable(t *race.Task, clauses [][]int32) bool {
	s := sat.New(t)
	defer s.Release()
	for _, clause := range clauses {
		s.Add(clause...)
	}
	return s.SolveWithin(max(trialTicks, t.Ticks()/4)) == qbf.Unsat
}
