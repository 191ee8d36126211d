// Package exact decides clause graphs by a complete search that the online game bounds.
//
// The adversary commits to the negations of one bit a level. A branch is the set of clauses that
// one assignment of the committed bits leaves unsatisfied, and it closes when one of them has no
// bit left. Negations that close every branch are a witness.
//
// Invariant: a split of a bit's clauses is discarded only when it leaves a branch that is SAT
// under all further negations, or when it is the mirror image of one that is tried.
package exact

import (
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// maxDegree bounds the clauses of a bit, whose splits the search goes through.
const maxDegree = 24

// Solve decides g. It steps aside when g has more than 64 clauses, more than 32 bits that occur,
// or a bit in more than 24 clauses.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer {
	if slices.ContainsFunc(g.Clauses, func(clause []int32) bool { return len(clause) == 0 }) {
		return engine.Answer{Verdict: qbf.Unsat, Negations: engine.CloneClauses(g.Clauses)}
	}
	graph, names, fits := pack(g)
	if !fits {
		return engine.Answer{}
	}
	memo := online.NewMemo()
	if !online.NewGame(t, memo).AdversaryMayWin(graph, graph.All(), ^uint32(0)) {
		return engine.Answer{Verdict: qbf.Sat}
	}
	steps := plan(graph, greedyOrder(graph))
	if slices.ContainsFunc(steps, func(s step) bool { return bits.OnesCount64(s.star) > maxDegree }) {
		return engine.Answer{}
	}
	verdict, splits := searchTogether(t, graph, steps, memo)
	if verdict != qbf.Unsat {
		return engine.Answer{Verdict: verdict}
	}
	negations := engine.CloneClauses(g.Clauses)
	for level, negated := range splits {
		name := names[steps[level].bit]
		for ; negated != 0; negated &= negated - 1 {
			clause := negations[bits.TrailingZeros64(negated)]
			clause[slices.Index(clause, name)] = -name
		}
	}
	return engine.Answer{Verdict: qbf.Unsat, Negations: negations}
}

// pack writes g as a position, whose bit i is g's names[i].
func pack(g *qbf.Graph) (graph *online.Position, names []int32, fits bool) {
	if len(g.Clauses) > online.MaxClauses {
		return nil, nil, false
	}
	graph = &online.Position{Size: len(g.Clauses)}
	for i, clause := range g.Clauses {
		for _, name := range clause {
			bit := slices.Index(names, name)
			if bit < 0 {
				bit, names = len(names), append(names, name)
			}
			if bit >= online.MaxBits {
				return nil, nil, false
			}
			graph.Clauses[i] |= 1 << bit
		}
	}
	return graph, names, true
}
