package solver

import (
	"errors"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// checkNegations returns an error unless the answer's negations make g unsatisfiable. It shares no
// reasoning with the engines: gini must refute a subset of the witness's clauses.
func checkNegations(t *race.Task, g *qbf.Graph, answer engine.Answer) error {
	if err := answer.Negations.Fits(g); err != nil {
		return err
	}
	index := engine.NewIndex(nil, answer.Negations)
	checker := sat.New(t)
	defer checker.Release()
	names := make([]int32, index.Slots())
	var renamed []int32
	for _, clause := range withoutPureLiterals(t, index.Compact(answer.Negations), index.Slots()) {
		renamed = renamed[:0]
		for _, literal := range clause {
			v := engine.Var(literal)
			if names[v] == 0 {
				names[v] = checker.NewVar()
			}
			renamed = append(renamed, literal/v*names[v])
		}
		checker.Add(renamed...)
	}
	if checker.Solve() {
		return errors.New("the negations leave the formula satisfiable")
	}
	return nil
}

// withoutPureLiterals drops clauses with a literal whose opposite occurs nowhere. On a large graph
// that leaves little but the clauses that the witness uses. It sweeps while that pays, which takes
// linear time in all.
func withoutPureLiterals(t *race.Task, clauses [][]int32, slots int) [][]int32 {
	const (
		literalTicks = 10
		worthwhile   = 16 // a sweep pays when it drops one clause in this many
	)
	occurrences := make([]int32, 2*slots) // literals lie around the middle
	for _, clause := range clauses {
		for _, literal := range clause {
			occurrences[slots+int(literal)]++
		}
	}
	for {
		var kept [][]int32
		for _, clause := range clauses {
			t.Tick(literalTicks * len(clause))
			pure := false
			for _, literal := range clause {
				pure = pure || occurrences[slots-int(literal)] == 0
			}
			if !pure {
				kept = append(kept, clause)
				continue
			}
			for _, literal := range clause {
				occurrences[slots+int(literal)]--
			}
		}
		if len(clauses)-len(kept) <= len(clauses)/worthwhile {
			return kept
		}
		clauses = kept
	}
}
