package solver

import (
	"slices"
	"sync/atomic"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/anneal"
	"github.com/adsat-solver/adsat/solver/internal/graph/cegar"
	"github.com/adsat-solver/adsat/solver/internal/graph/cover"
	"github.com/adsat-solver/adsat/solver/internal/graph/dense"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact"
	"github.com/adsat-solver/adsat/solver/internal/graph/pairs"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/graph/tree"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// mostLiveParts bounds the parts that are raced side by side.
	mostLiveParts = 4
	// firstTurn is the length of a part's first turn when there are more, in ticks of cegar.
	firstTurn = 200_000
	// exactReach is about the most bits on which exact finishes in minutes.
	exactReach = 26

	millisecond = 1_000_000 // ticks
)

// raceGraph is the engine "auto" for graphs.
func raceGraph(t *race.Task, g *qbf.Graph, j judge) engine.Answer {
	if pairs.Applies(g) {
		return first(t, entry("pairs", 1, pairs.Solve, g, j))
	}
	parts := reduce.Whole(g).Reduce(t)
	logParts(t, parts)
	proved := engine.Answer{Verdict: qbf.Sat, Engine: "reduce"}
	for turn := int64(firstTurn); len(parts) > 0; turn = min(4*turn, 1<<50) {
		if len(parts) <= mostLiveParts {
			turn = 0
		}
		answers, witness := giveTurns(t, parts, turn, j)
		if witness.Decided() {
			return witness
		}
		var open []reduce.Part
		for i, answer := range answers {
			if answer.Verdict == qbf.Sat {
				proved = answer
			} else {
				open = append(open, parts[i])
			}
		}
		if parts = open; turn == 0 && len(open) > 0 {
			return engine.Answer{}
		}
	}
	return j.verdict(t, proved.Engine, proved)
}

func logParts(t *race.Task, parts []reduce.Part) {
	var bits, clauses int
	for _, part := range parts {
		bits += part.Graph.Bits
		clauses += len(part.Graph.Clauses)
	}
	t.Logf("reduced to %d bits and %d clauses, in %d parts", bits, clauses, len(parts))
}

// giveTurns races each part for one turn, a few at a time, until one yields a witness that passes
// the judge. Otherwise it returns each part's answer. A turn of 0 has no end.
func giveTurns(t *race.Task, parts []reduce.Part, turn int64, j judge) (answers []engine.Answer, witness engine.Answer) {
	answers = make([]engine.Answer, len(parts))
	var taken atomic.Int64
	worker := race.Job[engine.Answer]{Run: func(t *race.Task) (engine.Answer, bool) {
		for i := taken.Add(1) - 1; i < int64(len(parts)); i = taken.Add(1) - 1 {
			if answers[i] = racePart(t, parts[i], turn, j); answers[i].Verdict == qbf.Unsat {
				return answers[i], true
			}
		}
		return engine.Answer{}, false
	}}
	return answers, first(t, slices.Repeat([]race.Job[engine.Answer]{worker}, min(len(parts), mostLiveParts))...)
}

// racePart returns Sat for the part alone, or a witness for the input that has passed the judge.
func racePart(t *race.Task, part reduce.Part, turn int64, j judge) engine.Answer {
	partJudge := func(t *race.Task, answer engine.Answer) engine.Answer {
		if answer.Verdict == qbf.Sat {
			return answer
		}
		answer.Negations = part.Lift(answer.Negations)
		return j(t, answer)
	}
	g := part.Graph
	if g.Bits == 0 {
		return partJudge(t, engine.Answer{Verdict: qbf.Unsat, Negations: g.Clauses, Engine: "reduce"})
	}
	var jobs []race.Job[engine.Answer]
	for _, r := range lineUp(g) {
		jobs = append(jobs, entry(r.name, r.share, r.solve, g, partJudge))
	}
	// cegar takes any graph and starts no workers, so its ticks can time the turn.
	return first(t, append(jobs, race.Job[engine.Answer]{Name: "cegar", Share: cegarShare, Run: func(t *race.Task) (engine.Answer, bool) {
		answer := judge(partJudge).verdict(t, "cegar", limited(cegar.Solve, turn)(t, g))
		return answer, answer.Decided() || turn != 0
	}})...)
}

const cegarShare = 0.01

type runner struct {
	name  string
	share float64
	solve graphEngine
}

// lineUp chooses the engines for a reduced part, besides cegar.
func lineUp(g *qbf.Graph) []runner {
	switch {
	case pairs.Applies(g):
		return []runner{{"pairs", 1, pairs.Solve}}
	case g.Bits <= exactReach:
		return []runner{
			{"exact", 1, exact.Solve},
			{"cover", 0.3, fading(cover.Solve, 20*millisecond, 0.02)},
			{"duel", 0.7, fading(duel.Solve, 100*millisecond, 0.06)},
		}
	}
	return []runner{
		{"tree", 1, onEveryCore(tree.Solve)},
		{"dense", 0.3, dense.Solve},
		{"duel", 1, onEveryCore(duel.Solve)},
		{"exact", 0.03, exact.Solve},
		{"improved", 0.02, func(t *race.Task, g *qbf.Graph) engine.Answer {
			return anneal.Improved(t, g, anneal.Settings{}, &anneal.Record{})
		}},
	}
}

// limited makes an engine give up after the given ticks, unless those are 0.
func limited(solve graphEngine, ticks int64) graphEngine {
	if ticks == 0 {
		return solve
	}
	return func(t *race.Task, g *qbf.Graph) engine.Answer {
		answer, _ := race.Budgeted(t, ticks, func(t *race.Task) engine.Answer { return solve(t, g) })
		return answer
	}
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
