package solver

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// raceFormula is the engine "auto" for formulas in normal form with at least one universal.
func raceFormula(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
	return first(t, entry("cegar", 1, expand.Solve, f, j))
}

// preprocessOnly is the engine "simplify".
func preprocessOnly(*race.Task, *qbf.Formula) engine.Answer { return engine.Answer{} }
