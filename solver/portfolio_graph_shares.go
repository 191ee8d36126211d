package solver

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/anneal"
	"github.com/adsat-solver/adsat/solver/internal/graph/cegar"
	"github.com/adsat-solver/adsat/solver/internal/graph/cover"
	"github.com/adsat-solver/adsat/solver/internal/graph/dense"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact"
	"github.com/adsat-solver/adsat/solver/internal/graph/pairs"
	"github.com/adsat-solver/adsat/solver/internal/graph/tree"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// exact finishes in minutes when there are few bits and clauses, or few more clauses than bits.
	exactBits, exactClauses, exactSurplus = 26, 64, 12
	// coverBits is the most bits on which cover has a chance.
	coverBits = 30
	// On more than largeBits bits, only tree and dense find witnesses that can be checked.
	largeBits = 400
	// largeOpening is the time that those two have to themselves, before the others take memory.
	largeOpening = 20_000 * millisecond
)

// graphHeats chooses the engines and their shares for a reduced part. The last heat is endless.
func graphHeats(g *qbf.Graph) []heat {
	last := func(runners ...runner) heat { return heat{runners, runner{"cegar", 0.005, cegar.Solve}, endless} }
	switch {
	case pairs.Applies(g):
		return []heat{{nil, runner{"pairs", 1, pairs.Solve}, endless}}
	case g.Bits > largeBits:
		searchers := []runner{{"dense", 0.6, dense.Solve}, {"tree", 0.35, onEveryCore(tree.Solve)}}
		return []heat{
			{searchers, runner{"tree", 0.05, tree.Solve}, largeOpening},
			last(append(searchers, runner{"duel", 0.1, duel.Solve}, runner{"improved", 0.01, improvedAnnealing})...),
		}
	case g.Bits <= exactBits && len(g.Clauses) <= exactClauses || len(g.Clauses) <= g.Bits+exactSurplus:
		// A witness that exists comes far sooner than a proof, whose time doubles with each bit.
		opening := int64(100) << min(g.Bits, exactBits)
		return []heat{last(
			runner{"exact", 1, exact.Solve},
			runner{"duel", 0.8, fading(duel.Solve, opening, 0.05)},
			runner{"cover", 0.1, fading(cover.Solve, 5*millisecond, 0.005)},
		)}
	}
	// The larger the graph, the longer tree's attempts take, and the less chance duel has.
	opening := 10 * int64(g.Bits*g.Bits*g.Bits)
	runners := []runner{
		{"tree", 0.9, fading(tree.Solve, opening, 0.0005*float64(g.Bits))},
		{"duel", 0.9, onEveryCore(duel.Solve)},
		{"dense", 0.1, dense.Solve},
		{"exact", 0.03, exact.Solve},
		{"improved", 0.005, improvedAnnealing},
	}
	if g.Bits <= coverBits {
		runners = append(runners, runner{"cover", 0.1, fading(cover.Solve, 5*millisecond, 0.005)})
	}
	return []heat{last(runners...)}
}

func improvedAnnealing(t *race.Task, g *qbf.Graph) engine.Answer {
	return anneal.Improved(t, g, anneal.Settings{}, &anneal.Record{})
}

// fading gives a stochastic engine some ticks at its first share, and then restarts it at another.
func fading(solve graphEngine, ticks int64, share float64) graphEngine {
	return func(t *race.Task, g *qbf.Graph) engine.Answer {
		answer, finished := race.Budgeted(t, ticks, func(t *race.Task) engine.Answer { return solve(t, g) })
		if finished {
			return answer
		}
		t.SetShare(share)
		return solve(t, g)
	}
}

// onEveryCore races copies of a stochastic engine, each with a seed of its own.
func onEveryCore(solve graphEngine) graphEngine {
	return func(t *race.Task, g *qbf.Graph) engine.Answer {
		one := race.Job[engine.Answer]{Run: func(t *race.Task) (engine.Answer, bool) {
			answer := solve(t, g)
			return answer, answer.Decided()
		}}
		return first(t, slices.Repeat([]race.Job[engine.Answer]{one}, t.Threads())...)
	}
}
