package solver

import (
	"slices"
	"sync/atomic"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/pairs"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// mostLiveParts bounds the parts that are raced side by side. More take turns.
	mostLiveParts = 4
	// A turn's length is in ticks of all engines together. It grows from round to round.
	firstTurn, turnGrowth = 10 * millisecond, 4
	endless               = 1 << 60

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
	for turn := int64(firstTurn); len(parts) > 0; turn = min(turn, endless/turnGrowth) * turnGrowth {
		if len(parts) <= mostLiveParts {
			turn = endless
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
		if parts = open; turn == endless && len(open) > 0 {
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
// the judge. Otherwise it returns each part's answer.
func giveTurns(t *race.Task, parts []reduce.Part, turn int64, j judge) (answers []engine.Answer, witness engine.Answer) {
	answers = make([]engine.Answer, len(parts))
	var taken atomic.Int64
	worker := race.Job[engine.Answer]{Run: func(t *race.Task) (engine.Answer, bool) {
		for i := taken.Add(1) - 1; i < int64(len(parts)); i = taken.Add(1) - 1 {
			if answers[i] = raceGraphPart(t, parts[i], turn, j); answers[i].Verdict == qbf.Unsat {
				return answers[i], true
			}
		}
		return engine.Answer{}, false
	}}
	return answers, first(t, slices.Repeat([]race.Job[engine.Answer]{worker}, min(len(parts), mostLiveParts))...)
}

// raceGraphPart returns Sat for the part alone, or a witness for the input that has passed the judge.
func raceGraphPart(t *race.Task, part reduce.Part, turn int64, j judge) engine.Answer {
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
	for _, h := range graphHeats(g) {
		if answer := h.run(t, g, min(h.length, turn), partJudge); answer.Decided() || turn <= h.length {
			return answer
		}
	}
	return engine.Answer{}
}

// heat is one race of graph engines.
type heat struct {
	runners []runner
	// The timekeeper runs too, and its ticks measure the length. So it starts no workers and never
	// steps aside.
	timekeeper runner
	length     int64
}

type runner struct {
	name  string
	share float64 // about the fraction of the heat's time
	solve graphEngine
}

func (h heat) run(t *race.Task, g *qbf.Graph, length int64, j judge) engine.Answer {
	var jobs []race.Job[engine.Answer]
	for _, r := range h.runners {
		jobs = append(jobs, entry(r.name, r.share, r.solve, g, j))
	}
	r := h.timekeeper
	if length == endless {
		return first(t, append(jobs, entry(r.name, r.share, r.solve, g, j))...)
	}
	return first(t, append(jobs, race.Job[engine.Answer]{Name: r.name, Share: r.share, Run: func(t *race.Task) (engine.Answer, bool) {
		answer, _ := race.Budgeted(t, int64(r.share*float64(length)), func(t *race.Task) engine.Answer { return r.solve(t, g) })
		return j.verdict(t, r.name, answer), true
	}})...)
}
