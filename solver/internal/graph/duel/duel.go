// Package duel looks for a witness by annealing on samples.
//
// Markov chains walk over the near-solutions of the formula, and the adversary re-aims each clause
// at the pattern where they crowd. Both grow less tolerant, until the solutions collapse or are
// few enough for the squeeze to list. Only a finished refutation counts as a witness.
package duel

import (
	"math"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/dpll"
	"github.com/adsat-solver/adsat/solver/internal/graph/lanes"
	"github.com/adsat-solver/adsat/solver/internal/graph/squeeze"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

var (
	beta0    = float64(2.5)
	beta1    = float64(5)
	hot      = float64(0.16)
	cold     = float64(0.07)
	sweeps   = int(63)
	batch    = float64(0.3)
	length   = float64(8)
	memory   = float64(0.7)
	maxMoves = float64(0.015)
)

const stages = 32

// Solve alternates duels and squeezes until one finds a witness.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer {
	return aim.Search(g, func(f *aim.Formula) bool {
		d := newDuel(t, f)
		var endgame *squeeze.Squeezer
		if f.Bits <= squeeze.MaxBits {
			endgame = squeeze.New(t, f)
		}
		longest := int(length * float64(f.Bits*f.Bits))
		for total := min(longest, int(1000)); ; total = min(2*total, longest) {
			if d.run(total) || endgame != nil && endgame.Run() {
				return true
			}
		}
	})
}

type duel struct {
	task    *race.Task
	formula *aim.Formula
	chains  *lanes.Chains
	aimer   *aimer
	solver  *dpll.Solver
	next    int // the clause whose turn it is
}

func newDuel(t *race.Task, f *aim.Formula) *duel {
	chains := lanes.NewChains(t, f, sweeps)
	return &duel{
		task: t, formula: f, chains: chains, aimer: newAimer(t, f, chains),
		solver: dpll.New(t, f),
	}
}

// run anneals from random patterns for about the given sweeps, and reports whether it has left no
// solution.
func (d *duel) run(total int) bool {
	d.formula.Scatter(d.task.Rand())
	d.chains.Reset()
	d.aimer.forget()
	typicalShare := d.formula.Weight / float64(len(d.formula.Clauses))
	for stage := range stages {
		progress := float64(stage) / (stages - 1)
		d.aimer.tolerance = d.chains.SetTolerance(math.Exp(-beta0 - (beta1-beta0)*progress))
		d.aimer.temperature = typicalShare * hot * math.Pow(cold/hot, progress)
		began := d.task.Ticks()
		for range 1 + total/(stages*sweeps) {
			d.round()
		}
		if d.solver.Solve((d.task.Ticks()-began)/2) == qbf.Unsat {
			return true
		}
	}
	return false
}

// round draws fresh samples, and lets some clauses move on them. Only a few may: more would all
// rush at the same crowd.
func (d *duel) round() {
	d.chains.Run()
	clauses := len(d.formula.Clauses)
	turns, moves := 1+int(batch*float64(clauses)), 1+int(maxMoves*float64(clauses))
	for ; turns > 0 && moves > 0; turns-- {
		if d.aimer.reaim(d.next) {
			moves--
		}
		d.next = (d.next + 1) % clauses
	}
}
