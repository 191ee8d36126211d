// Package dense looks for a witness in a small dense region of a large graph.
//
// A graph is Unsat as soon as a subgraph is, and the witness engines work far better on twenty
// bits than on the thousands around them. Regions come from peeling the whole graph, and from
// peeling the neighbourhoods of short cycles, which sparse surroundings lack.
package dense

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// firstTurn is each engine's first time on the best region, in ticks. It doubles every round.
const firstTurn = 2_000_000

// Search is an engine that looks for a witness.
type Search = func(*race.Task, *qbf.Graph) engine.Answer

// Solve attacks the regions in turn, with each of the searches, until one yields a witness. It steps
// aside when no region promises more than the whole graph.
func Solve(t *race.Task, g *qbf.Graph, searches ...Search) engine.Answer {
	f := newFinder(t, reduce.Whole(g))
	f.peelWhole()
	if answer := attack(t, f.regions, firstTurn, searches); answer.Decided() {
		return answer
	}
	f.peelAroundCycles()
	t.Logf("%d regions", len(f.regions))
	for turn := int64(firstTurn); len(f.regions) > 0; turn = min(2*turn, 1<<50) {
		if answer := attack(t, f.regions, turn, searches); answer.Decided() {
			return answer
		}
	}
	return engine.Answer{}
}

// attack gives each region a turn, the longer the better its rank.
func attack(t *race.Task, regions []region, turn int64, searches []Search) engine.Answer {
	for rank, r := range regions {
		for _, solve := range searches {
			answer, _ := race.Budgeted(t, turn/int64(rank+1), func(t *race.Task) engine.Answer { return solve(t, r.Graph) })
			if answer.Verdict == qbf.Unsat {
				return r.Stack.Lift(t, answer)
			}
		}
	}
	return engine.Answer{}
}
