package portfolio

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const millisecond = 1_000_000 // ticks

// Stage is a set of the kinds of race that "auto" holds.
type Stage uint16

// The stages.
const (
	TwoBits       Stage = 1 << iota // a graph with at most two bits a clause
	Proving                         // a reduced graph within reach of a proof
	Witnessing                      // one where only a witness is likely
	LargeOpening                    // the first seconds on one that is too large for most witnesses to be checked
	Large                           // the rest of the time on it
	AsGiven                         // a formula, before any preprocessing
	Gateless                        // the same, when it is unlikely to encode a circuit
	FewUniversals                   // added to either, when expansion must soon end
	Preprocessing                   // the preprocessor, beside either
	Simplified                      // a connected part of its result
	Expandable                      // the same, when it has so few universals that expansion must soon end
)

// formulaStages are those whose engines are paced, unless they run on gini, which counts no conflicts.
const formulaStages = AsGiven | Gateless | FewUniversals | Simplified | Expandable

// Slot is an engine's place in some stages.
type Slot struct {
	In    Stage
	Share float64 // of the time, beside the stage's other slots
	Fade  Fade    // nil to keep the share
	// EveryCore races copies of a stochastic engine, each with a seed of its own.
	EveryCore bool
	// Backend is what --backend auto means here.
	Backend option.Backend
}

// Fade gives the ticks that an engine has at its first share, and its share afterwards.
type Fade func(Size) (ticks, share float64)

// Size is that of the problem in a stage.
type Size struct {
	Bits, Clauses float64 // of a graph
	Nodes         float64 // of a circuit
}

// runner is an engine in a slot.
type runner struct {
	*Engine
	slot   Slot
	factor float64
}

// lineup returns a stage's runners, those with the largest shares first.
func lineup(t *race.Task, stage Stage) (runners []runner) {
	for _, e := range table {
		for _, slot := range e.Slots {
			if slot.In&stage != 0 && e.factor.Get(t) > 0 {
				runners = append(runners, runner{e, slot, e.factor.Get(t)})
			}
		}
	}
	slices.SortStableFunc(runners, func(a, b runner) int { return cmp.Compare(b.share(), a.share()) })
	return runners
}

// alone returns the lineup of --engine.
func alone(e *Engine) []runner { return []runner{{e, Slot{Share: 1, Backend: e.Backend}, 1}} }

func (r runner) share() float64 { return r.factor * r.slot.Share }

type (
	job  = race.Job[engine.Answer]
	work = func(*race.Task) engine.Answer
)

// enter returns the job in which the runner works on a problem, and has its answer judged.
func (r runner) enter(size Size, j judge, solve work) job {
	name := j.branch + r.Name
	return prejudged(name, r.share(), func(t *race.Task) engine.Answer {
		preferBackend(t, r.slot.Backend)
		if r.slot.In&formulaStages != 0 && t.Settings().Backend != option.Gini && option.Pace.Get(t) {
			t.Pace()
		}
		if r.slot.Fade != nil && option.Fade.Get(t) {
			ticks, share := r.slot.Fade(size)
			t.FadeAfter(int64(ticks), r.factor*share)
		}
		if r.slot.EveryCore && option.EveryCore.Get(t) {
			return j.verdict(t, name, first(t, slices.Repeat([]job{prejudged("", 1, solve)}, t.Threads())...))
		}
		return j.verdict(t, name, solve(t))
	})
}

func preferBackend(t *race.Task, backend option.Backend) {
	if settings := t.Settings(); settings.Backend == option.Auto {
		settings.Backend = backend
		t.Configure(settings)
	}
}

// prejudged returns a job that ends its race with any decided answer.
func prejudged(name string, share float64, run work) job {
	return job{Name: name, Share: share, Run: func(t *race.Task) (engine.Answer, bool) {
		answer := run(t)
		return answer, answer.Decided()
	}}
}

// first races the jobs and returns the winner's answer, or the zero Answer.
func first(t *race.Task, jobs ...job) engine.Answer {
	answer, _ := race.Race(t, jobs...)
	return answer
}
