// Package duel looks for a witness by annealing on samples, and ends with the squeeze.
//
// Markov chains walk over the near-solutions of the formula, and the adversary re-aims each clause
// at the pattern where they crowd. The adversary grows greedier until the solutions vanish or are
// few enough for the squeeze to list. When the search for them takes too long, further chains on
// the formula's core steer the clauses towards a short refutation. Samples prove nothing: only a
// finished refutation counts as a witness.
package duel

import (
	"math"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/lanes"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// stages is the number of settings in a run, each followed by an attempt at a refutation.
	stages = 12
	// A round has up to this many sweeps. An odd number keeps the bits' histories out of each
	// other's cache sets.
	roundSweeps = 15
	// historyRows bounds a round's sweeps times the bits, and so the memory of the samples.
	historyRows = 1 << 18
	// turnShare is the part of the clauses that get a turn in a round.
	turnShare = 0.3
)

// earlyThrift is how many times shorter a refutation must be to end a run early.
const earlyThrift = 4

// Solve alternates duels and squeezes until one finds a witness.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer {
	return aim.Search(g, func(f *aim.Formula) bool {
		sweeps := min(roundSweeps, historyRows/f.Bits) | 1
		if !lanes.ChainsFit(t, f, sweeps) {
			return false
		}
		// Far from the threshold a short run is enough. Near it, that makes a poor start for a squeeze.
		d, p := newDuel(t, f, sweeps), newPlan(t, f, sweeps)
		if d.run(p) || d.refute(p.steps()) {
			return true
		}
		endgame := newSqueezer(t, f, d.lister)
		for p.rounds = p.shortest; !d.run(p); {
			ending := endgame.run(p.steps(), p.dearSteps())
			if ending == refuted {
				return true
			}
			p.learn(ending)
		}
		return true
	})
}

type duel struct {
	task    *race.Task
	formula *aim.Formula
	whole   *view
	aimer   *aimer
	lister  *lanes.Lister
	found   lanes.Cubes
	sweeps  int // in a round
	next    int // the clause whose turn it is
}

func newDuel(t *race.Task, f *aim.Formula, sweeps int) *duel {
	whole := &view{Chains: lanes.NewChains(t, f, sweeps), formula: f, weight: 1}
	return &duel{task: t, formula: f, whole: whole, aimer: newAimer(t, f), lister: lanes.NewLister(t, f), sweeps: sweeps}
}

// run anneals from random patterns, and reports whether it has left no solution. A chain tolerates a
// violated clause with the chance exp(-beta), which has to rise as solutions grow scarce, or the
// chains stop mixing. Leans count for more as the run cools, since the last solutions are not all
// caught without them.
func (d *duel) run(p *plan) bool {
	firstBeta, lastBeta := option.DuelFirstBeta.Get(d.task), option.DuelLastBeta.Get(d.task)
	hot, cold := option.DuelHot.Get(d.task), option.DuelCold.Get(d.task)
	leans := option.DuelLeans.Get(d.task)
	d.formula.Scatter(d.task.Rand())
	views := append(coreViews(d.task, d.formula, d.sweeps, p.focus), d.whole)
	d.aimer.begin(views)
	for stage := range stages {
		progress := float64(stage) / (stages - 1)
		for _, v := range views {
			v.tolerance = v.SetTolerance(math.Exp(-firstBeta - (lastBeta-firstBeta)*progress))
		}
		d.aimer.temperature = d.formula.TypicalShare * hot * math.Pow(cold/hot, progress)
		d.aimer.leanWeight = leans * (leans + (1-leans)*progress)
		for range int(p.rounds) / stages {
			d.round()
		}
		if invariant.On {
			for _, v := range views {
				invariant.Check(v.follows(d.formula.Patterns), "a view has missed a clause's move")
			}
		}
		if d.refute(p.steps() * (stage + 1) / (earlyThrift * stages)) {
			return true
		}
	}
	for _, core := range views[:len(views)-1] {
		core.Release()
	}
	return false
}

// refute reports whether the given steps suffice to show that the formula has no solution.
func (d *duel) refute(steps int) bool {
	d.lister.Reload()
	return d.lister.Solutions(&d.found, lanes.Limits{Steps: steps})
}

// round draws fresh samples, and lets some clauses move on them.
func (d *duel) round() {
	for _, v := range d.aimer.views {
		v.Run()
	}
	clauses := len(d.formula.Clauses)
	for range 1 + int(turnShare*float64(clauses)) {
		d.aimer.reaim(d.next)
		d.next = (d.next + 1) % clauses
	}
}
