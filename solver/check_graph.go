package solver

import (
	"errors"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// checkNegations returns an error unless the answer's negations make g unsatisfiable.
func checkNegations(t *race.Task, g *qbf.Graph, answer engine.Answer) error {
	if err := answer.Negations.Fits(g); err != nil {
		return err
	}
	checker := sat.New(t)
	for _, clause := range engine.NewIndex(nil, answer.Negations).Compact(answer.Negations) {
		checker.Add(clause...)
	}
	if checker.Solve() {
		return errors.New("the negations leave the formula satisfiable")
	}
	return nil
}
