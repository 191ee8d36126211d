// Package complete is an engine that does not apply to anything yet.
package complete

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Solve steps aside.
func Solve(*race.Task, *qbf.Graph) engine.Answer { return engine.Answer{} }
