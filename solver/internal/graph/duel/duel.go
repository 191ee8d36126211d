// Package duel looks for a witness by annealing on samples, and ends with the squeeze.
//
// Markov chains walk over the near-solutions of the formula, and the adversary re-aims each clause
// at the pattern where they crowd. The chains grow less tolerant and the adversary greedier, until
// the solutions vanish or are few enough for the squeeze to list. Samples prove nothing: only a
// finished refutation counts as a witness.
package duel

import (
	"math"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/lanes"
	"github.com/adsat-solver/adsat/solver/internal/graph/squeeze"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A run goes from the first of each pair to the second. A chain tolerates a violated clause with
// the chance exp(-beta); past the last beta the chains stop mixing. The adversary's temperature is
// in units of the formula's typical share.
const (
	firstBeta, lastBeta = 2.75, 5.0
	hot, cold           = 0.16, 0.07
)

const (
	// stages is the number of settings in a run, each followed by an attempt at a refutation.
	stages = 12
	// A round has up to this many sweeps. An odd number keeps the bits' histories out of each
	// other's cache sets.
	roundSweeps = 63
	// historyRows bounds a round's sweeps times the bits, and so the memory of the samples.
	historyRows = 1 << 18
	// turnShare is the part of the clauses that get a turn in a round.
	turnShare = 0.3
	// moveShare is the part that may move. More would all rush at the same crowd.
	moveShare = 0.025
)

const (
	// A listing may take one step for this many sweeps of the run. Longer refutations are within
	// reach, but take far longer to check than a longer run takes to shorten them.
	sweepsPerStep = 25
	// earlyThrift is how many times shorter a refutation must be to end a run early.
	earlyThrift = 4
)

// Runs grow while they leave more than the squeeze can afford, and otherwise shrink.
const (
	growth    = 2
	shrinkage = 0.8
)

// Solve alternates duels and squeezes until one finds a witness.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer {
	return aim.Search(g, func(f *aim.Formula) bool {
		sweeps := min(roundSweeps, historyRows/f.Bits) | 1
		if !lanes.ChainsFit(t, f, sweeps) {
			return false
		}
		d := newDuel(t, f, sweeps)
		endgame := squeeze.New(t, f, d.lister)
		shortest := float64(max(f.Bits, stages))
		for rounds := shortest; !d.run(int(rounds)); {
			switch endgame.Run(d.steps(int(rounds))) {
			case squeeze.Refuted:
				return true
			case squeeze.TooMany:
				rounds *= growth
			case squeeze.Stalled:
				rounds = max(rounds*shrinkage, shortest)
			}
		}
		return true
	})
}

type duel struct {
	task    *race.Task
	formula *aim.Formula
	chains  *lanes.Chains
	aimer   *aimer
	lister  *lanes.Lister
	found   lanes.Cubes
	sweeps  int // in a round
	next    int // the clause whose turn it is
}

func newDuel(t *race.Task, f *aim.Formula, sweeps int) *duel {
	chains := lanes.NewChains(t, f, sweeps)
	return &duel{task: t, formula: f, chains: chains, aimer: newAimer(t, f, chains), lister: lanes.NewLister(t, f), sweeps: sweeps}
}

// run anneals from random patterns for about the given rounds, and reports whether it has left no
// solution.
func (d *duel) run(rounds int) bool {
	d.formula.Scatter(d.task.Rand())
	d.chains.Reset()
	d.aimer.forget()
	for stage := range stages {
		progress := float64(stage) / (stages - 1)
		d.aimer.tolerance = d.chains.SetTolerance(math.Exp(-firstBeta - (lastBeta-firstBeta)*progress))
		d.aimer.temperature = d.formula.TypicalShare * hot * math.Pow(cold/hot, progress)
		for range rounds / stages {
			d.round()
		}
		if d.refute(d.steps(rounds) * (stage + 1) / (earlyThrift * stages)) {
			return true
		}
	}
	return false
}

// steps returns how many steps a listing may take after a run of the given rounds.
func (d *duel) steps(rounds int) int { return rounds * d.sweeps / sweepsPerStep }

// refute reports whether the given steps suffice to show that the formula has no solution.
func (d *duel) refute(steps int) bool {
	d.lister.Reload()
	return d.lister.Solutions(&d.found, lanes.Limits{Steps: steps})
}

// round draws fresh samples, and lets some clauses move on them. A move counts by the share of the
// assignments that it shifts, so that the restless wide clauses do not hold the others up.
func (d *duel) round() {
	f := d.formula
	d.chains.Run()
	shift := moveShare * f.Weight
	for turns := turnShare * float64(len(f.Clauses)); turns > 0 && shift > 0; turns-- {
		if d.aimer.reaim(d.next) {
			shift -= f.Share(d.next)
		}
		d.next = (d.next + 1) % len(f.Clauses)
	}
}
