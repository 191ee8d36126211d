// Package witness measures the negations that make a graph unsatisfiable.
package witness

import (
	"context"
	"errors"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// Core returns some of the signed clauses that are unsatisfiable, and satisfiable without any one of
// them. It is minimal, not the smallest. The clauses of rare bits are tried first, as the least
// likely to matter, and each costs a check of the rest.
func Core(ctx context.Context, bits int, signed [][]int32) ([][]int32, error) {
	if err := refute(ctx, bits, signed); err != nil {
		return nil, err
	}
	uses := tally(signed)
	rarest := func(clause []int32) int {
		least := len(signed)
		for _, literal := range clause {
			least = min(least, uses[bitOf(literal)].degree)
		}
		return least
	}
	core := slices.Clone(signed)
	slices.SortStableFunc(core, func(a, b []int32) int { return rarest(a) - rarest(b) })
	for needed := 0; needed < len(core); {
		rest := slices.Concat(core[:needed], core[needed+1:])
		switch err := refute(ctx, bits, rest); {
		case err == nil:
			core = rest
		case errors.Is(err, solver.ErrUndecided):
			return nil, err
		default:
			needed++
		}
	}
	return core, nil
}

// refute returns nil if the signed clauses are unsatisfiable.
func refute(ctx context.Context, bits int, signed [][]int32) error {
	graph := &qbf.Graph{Bits: bits, Clauses: make([][]int32, len(signed))}
	for i, clause := range signed {
		for _, literal := range clause {
			graph.Clauses[i] = append(graph.Clauses[i], bitOf(literal))
		}
	}
	return solver.Options{Threads: 1}.Verify(ctx, graph, solver.Result{Verdict: qbf.Unsat, Negations: signed})
}
