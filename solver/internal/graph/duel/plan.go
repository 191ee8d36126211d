package duel

import (
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// The rounds for each bit in the first run, and the fewest in later ones.
	firstRounds, fewestRounds = 2.5, 12
	// The fewest grow with each squeeze that stalls, up to this: most witnesses come soon after a good run.
	ampleRounds = 100
	// Runs grow while they leave more than the squeeze can afford, and otherwise shrink. Once
	// their listings may grow no longer, fresh starts pay better than length.
	growth, lateGrowth, shrinkage = 2, 1.03, 0.8

	// A listing may take one step for this many sweeps of the run, so that finding a witness and
	// checking it take about as long. A focused run's sweeps cost more.
	sweepsPerStep, focusedSweepsPerStep = 24, 5

	// A squeeze on long listings waits this many listings for a record. Where focus is needed, a
	// longer run gets further than the squeeze would.
	dearListings, focusedDearListings = 120, 8

	// Focus sets in when a listing of this many steps has been too short. It doubles while the
	// search meets hardly a solution, and halves while it meets many.
	focusSteps                        = 3000
	leastFocus, firstFocus, mostFocus = 0.06, 0.25, 1
)

// A witness is of use only if users can refute it with the solver of their choice. One that learns
// clauses takes far longer than a listing: for each step, about these ticks for each clause.
const (
	shortClauseTicks = 720 // up to three bits
	widePairTicks    = 320 // for each pair of a wider clause's bits
	// Listings end where that comes to the option's seconds, or to one part in searchPerRefutation
	// of the search so far.
	searchPerRefutation = 20
	secondTicks         = 1e9
	// fewestSteps is allowed whatever the formula's size.
	fewestSteps = 100
)

// plan holds the settings of the next run, and adapts them to how the last one ended.
type plan struct {
	task             *race.Task
	sweeps           int     // in a round
	stepTicks        float64 // what a step of a listing costs a clause-learning solver
	shortest, rounds float64
	ample            float64 // the most that shortest grows to
	focus            float64 // the weight of the cores; 0 for none
}

func newPlan(t *race.Task, f *aim.Formula, sweeps int) *plan {
	bits := float64(max(f.Bits, stages))
	p := &plan{task: t, sweeps: sweeps, rounds: max(firstRounds*bits, stages), shortest: fewestRounds * bits, ample: ampleRounds * bits}
	for _, clause := range f.Clauses {
		if size := len(clause); size > 3 {
			p.stepTicks += float64(widePairTicks * size * size)
		} else {
			p.stepTicks += shortClauseTicks
		}
	}
	return p
}

// steps returns how many steps a listing may take.
func (p *plan) steps() int { return min(p.earnedSteps(), p.mostSteps()) }

func (p *plan) dearSteps() int {
	if p.focus > 0 {
		return focusedDearListings * p.steps()
	}
	return dearListings * p.steps()
}

func (p *plan) earnedSteps() int {
	if p.focus > 0 {
		return int(p.rounds * float64(p.sweeps) / focusedSweepsPerStep)
	}
	return int(p.rounds * float64(p.sweeps) / sweepsPerStep)
}

func (p *plan) mostSteps() int {
	ticks := max(secondTicks*option.DuelCheckTime.Get(p.task), float64(p.task.Ticks()/searchPerRefutation))
	return max(int(ticks/p.stepTicks), fewestSteps)
}

func (p *plan) learn(ending outcome) {
	switch {
	case ending == stalled:
		p.shortest = min(growth*p.shortest, p.ample)
		p.rounds = max(p.rounds*shrinkage, p.shortest)
	case p.focus == 0 && p.steps() >= min(focusSteps, p.mostSteps()) && option.DuelFocus.Get(p.task):
		p.focus = firstFocus
		return
	case p.earnedSteps() < p.mostSteps():
		p.rounds *= growth
	default:
		p.rounds *= lateGrowth
	}
	if ending == tooDeep {
		p.focus = min(2*p.focus, mostFocus)
	} else if p.focus > 0 {
		p.focus = max(p.focus/2, leastFocus)
	}
}
