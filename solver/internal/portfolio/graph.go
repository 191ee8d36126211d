package portfolio

import (
	"slices"
	"sync/atomic"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact"
	"github.com/adsat-solver/adsat/solver/internal/graph/pairs"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// A proof takes minutes at most when there are few bits and clauses, or few more clauses than bits.
	provingBits, provingClauses, provingSurplus = 26, 64, 16
	// On more than largeBits bits, it is mostly the witnesses of tree and dense that can be checked.
	largeBits = 400

	// mostLiveParts bounds the parts that are raced side by side. More take turns.
	mostLiveParts = 4
	// A turn's length is in ticks of all engines together. It grows from round to round.
	firstTurn, turnGrowth = 10 * millisecond, 4
	endless               = 1 << 60
)

// enterGraph returns the runners' jobs on a graph.
func enterGraph(runners []runner, g *qbf.Graph, j judge) (jobs []job) {
	for _, r := range runners {
		size := Size{Bits: float64(g.Bits), Clauses: float64(len(g.Clauses))}
		jobs = append(jobs, r.enter(size, j, func(t *race.Task) engine.Answer { return r.Graph(t, g) }))
	}
	return jobs
}

// raceStage holds a stage's race on a graph, for about the given ticks.
func raceStage(t *race.Task, stage Stage, g *qbf.Graph, j judge, length int64) engine.Answer {
	jobs := enterGraph(lineup(t, stage), g, j)
	if length == endless {
		return first(t, jobs...)
	}
	answer, _ := race.Budgeted(t, length, func(t *race.Task) engine.Answer { return first(t, jobs...) })
	return answer
}

// raceGraph is "auto" for graphs.
func raceGraph(t *race.Task, g *qbf.Graph, j judge) engine.Answer {
	if stageOf(t, g) == TwoBits {
		return raceStage(t, TwoBits, g, j, endless)
	}
	core := reduce.Whole(g).Core(t)
	open := core.Components(t)
	t.Logf("reduced to %d bits and %d clauses, in %d parts", core.Graph.Bits, len(core.Graph.Clauses), len(open))
	var solved []reduce.Solved
	name := "reduce"
	for turn := int64(firstTurn); len(open) > 0; turn = min(turn, endless/turnGrowth) * turnGrowth {
		if len(open) <= mostLiveParts {
			turn = endless
		}
		answers, witness := giveTurns(t, open, turn, j)
		if witness.Decided() {
			return witness
		}
		tried := open
		open = nil
		for i, answer := range answers {
			if answer.Verdict == qbf.Sat {
				solved, name = append(solved, reduce.Solved{Part: tried[i], Answer: answer}), answer.Engine
			} else {
				open = append(open, tried[i])
			}
		}
		if turn == endless && len(open) > 0 {
			return engine.Answer{}
		}
	}
	return j.verdict(t, name, engine.Answer{Verdict: qbf.Sat, Proof: core.Join(t, solved).Proof})
}

// giveTurns races each part for one turn, a few at a time, until one yields a witness that passes
// the judge. Otherwise it returns each part's answer.
func giveTurns(t *race.Task, parts []reduce.Part, turn int64, j judge) (answers []engine.Answer, witness engine.Answer) {
	answers, j.keepsSat = make([]engine.Answer, len(parts)), true
	var taken atomic.Int64
	worker := prejudged("", 1, func(t *race.Task) engine.Answer {
		for i := taken.Add(1) - 1; i < int64(len(parts)); i = taken.Add(1) - 1 {
			if answers[i] = racePart(t, parts[i].Graph, j.below(parts[i].Stack), turn); answers[i].Verdict == qbf.Unsat {
				return answers[i]
			}
		}
		return engine.Answer{}
	})
	return answers, first(t, slices.Repeat([]job{worker}, min(len(parts), mostLiveParts))...)
}

func racePart(t *race.Task, g *qbf.Graph, j judge, turn int64) engine.Answer {
	if g.Bits == 0 {
		return j.verdict(t, "reduce", engine.Answer{Verdict: qbf.Unsat, Negations: g.Clauses})
	}
	stage := stageOf(t, g)
	if stage == Large && option.Opening.Get(t) {
		opening := min(5*int64(g.Bits), 20_000) * millisecond
		if answer := raceStage(t, LargeOpening, g, j, min(opening, turn)); answer.Decided() || turn <= opening {
			return answer
		}
	}
	return raceStage(t, stage, g, j, turn)
}

func stageOf(t *race.Task, g *qbf.Graph) Stage {
	switch clauses := len(g.Clauses); {
	case pairs.Applies(g) && len(lineup(t, TwoBits)) > 0:
		return TwoBits
	case g.Bits > largeBits:
		return Large
	case g.Bits <= provingBits && clauses <= provingClauses || clauses <= g.Bits+provingSurplus:
		return Proving
	default:
		return Witnessing
	}
}

// ProveGraph returns the proof for a graph that an engine without proofs has found Sat, or nil when
// it is out of the exact search's reach.
func ProveGraph(t *race.Task, g *qbf.Graph) *proof.Spool {
	answer := exact.Solve(t, g)
	invariant.Check(answer.Verdict != qbf.Unsat, "the prover contradicts the engine")
	return answer.Proof
}
