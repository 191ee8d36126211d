package solver

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/cegar"
	"github.com/adsat-solver/adsat/solver/internal/graph/dense"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact"
	"github.com/adsat-solver/adsat/solver/internal/graph/pairs"
	"github.com/adsat-solver/adsat/solver/internal/graph/paper"
	"github.com/adsat-solver/adsat/solver/internal/graph/tree"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// exact finishes in minutes when there are few bits and clauses, or few more clauses than bits.
	exactBits, exactClauses, exactSurplus = 26, 64, 12
	// On more than largeBits bits, it is mostly tree and dense whose witnesses can be checked.
	largeBits = 400
)

// graphHeats chooses the engines and their shares for a reduced part. The last heat is endless.
func graphHeats(g *qbf.Graph) []heat {
	switch {
	case pairs.Applies(g):
		return []heat{{nil, runner{"pairs", 1, pairs.Solve}, endless}}
	case g.Bits > largeBits:
		return largeHeats(g.Bits)
	case g.Bits <= exactBits && len(g.Clauses) <= exactClauses || len(g.Clauses) <= g.Bits+exactSurplus:
		return []heat{provingHeat(g.Bits)}
	default:
		return []heat{witnessHeat(g.Bits)}
	}
}

func lastHeat(runners ...runner) heat {
	return heat{runners, runner{"cegar", 0.005, late(cegar.Solve)}, endless}
}

// provingHeat is for parts within reach of exact. A witness that exists comes far sooner than a
// proof, whose time doubles with each bit, so the witness engines fade after an opening.
func provingHeat(bits int) heat {
	opening := int64(100) << min(bits, exactBits)
	return lastHeat(runner{"exact", 1, exact.Solve}, runner{"duel", 0.8, fading(duel.Solve, opening, 0.02)})
}

// witnessHeat is for parts where only a witness is likely. tree wins early if at all, and its
// attempts take longer on larger graphs.
func witnessHeat(bits int) heat {
	opening := 5 * int64(bits*bits*bits)
	return lastHeat(
		runner{"tree", 0.9, fading(tree.Solve, opening, 0.0002*float64(bits))},
		runner{"duel", 0.9, onEveryCore(duel.Solve)},
		runner{"dense", 0.1, late(attackRegions)},
		runner{"exact", 0.03, late(exact.Solve)},
		runner{"improved", 0.005, late(improvedAnnealing)},
	)
}

// largeHeats gives tree and dense an opening to themselves, before the others take memory.
func largeHeats(bits int) []heat {
	opening := min(5*int64(bits), 20_000) * millisecond
	searchers := []runner{{"dense", 0.6, attackRegions}, {"tree", 0.35, onEveryCore(tree.Solve)}}
	return []heat{
		{searchers, runner{"tree", 0.05, tree.Solve}, opening},
		lastHeat(append(searchers, runner{"duel", 0.3, duel.Solve}, runner{"improved", 0.01, improvedAnnealing})...),
	}
}

func improvedAnnealing(t *race.Task, g *qbf.Graph) engine.Answer {
	return paper.Improved(t, g, paper.Settings{}, &paper.Record{})
}

// fading gives a stochastic engine some ticks at its first share, and then another.
func fading(solve graphEngine, ticks int64, share float64) graphEngine {
	return func(t *race.Task, g *qbf.Graph) engine.Answer {
		t.FadeAfter(ticks, share)
		return solve(t, g)
	}
}

// late spares easy graphs the start of an engine with a small share.
func late(solve graphEngine) graphEngine {
	return func(t *race.Task, g *qbf.Graph) engine.Answer {
		t.GiveWay(millisecond)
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

func attackRegions(t *race.Task, g *qbf.Graph) engine.Answer {
	return dense.Solve(t, g, tree.Solve, duel.Solve)
}
