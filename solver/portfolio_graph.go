package solver

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/cover"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// raceGraph is the engine "auto" for graphs.
func raceGraph(t *race.Task, g *qbf.Graph, j judge) engine.Answer {
	return first(t, entry("exact", 1, exact.Solve, g, j), entry("cover", 1, cover.Solve, g, j), entry("duel", 1, duel.Solve, g, j))
}
