// Package substitute is an engine that does not apply to anything yet.
package substitute

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Solve steps aside.
func Solve(*race.Task, *qbf.Formula) engine.Answer { return engine.Answer{} }
