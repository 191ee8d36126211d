// Package check holds witnesses and certificates against the input as it was read. It imports no
// engine and no reduction: what it believes, it has from a SAT solver that the engines do not
// default to, or from a proof that it has replayed.
//
// Each check takes a valid problem, a circuit in prenex form. It returns nil when the evidence
// holds, ErrUndecided when it could not tell, and otherwise what is wrong.
package check

import (
	"errors"
	"math"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat/gini"
)

// ErrUndecided is a check that did not finish, so the evidence is neither right nor wrong.
var ErrUndecided = errors.New("undecided")

// giniSatisfiable decides clauses over densely numbered variables on gini.
func giniSatisfiable(t *race.Task, clauses [][]int32) bool {
	solver := gini.New(t)
	defer solver.Release()
	for _, clause := range clauses {
		solver.Add(clause...)
	}
	return solver.SolveWithin(math.MaxInt64) == qbf.Sat
}
