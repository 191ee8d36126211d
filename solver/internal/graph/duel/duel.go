// Package duel looks for a witness by annealing on samples.
//
// Markov chains walk over the near-solutions of the formula, and the adversary re-aims each clause
// at the pattern where they crowd. Both grow less tolerant, until the solutions collapse or are
// few enough for the squeeze to list. Only a finished refutation counts as a witness.
package duel

import (
	"math"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/cubes"
	"github.com/adsat-solver/adsat/solver/internal/graph/lanes"
	"github.com/adsat-solver/adsat/solver/internal/graph/squeeze"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

var (
	beta0  = float64(2)
	beta1  = float64(4)
	hot    = float64(0.02)
	cold   = float64(0.005)
	sweeps = int(16)
	batch  = float64(0.05)
	length = float64(8)
)

const stages = 32

// Solve alternates duels and squeezes until one finds a witness.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer {
	return aim.Search(g, func(f *aim.Formula) bool {
		d := newDuel(t, f)
		var endgame *squeeze.Squeezer
		if f.Bits <= squeeze.MaxBits {
			endgame = squeeze.New(t, f, d.lister)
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
	random  *rand.Rand
	noise   *aim.Noise
	formula *aim.Formula
	chains  *lanes.Chains
	lister  *cubes.Lister
	found   cubes.Set

	tolerance   float64
	temperature float64
}

func newDuel(t *race.Task, f *aim.Formula) *duel {
	return &duel{
		task: t, random: t.Rand(), noise: aim.Gumbel(), formula: f,
		chains: lanes.New(t, f, sweeps), lister: cubes.NewLister(t, f), found: cubes.NewSet(f.Bits),
	}
}

// run anneals from random patterns for about the given sweeps, and reports whether it has left no
// solution.
func (d *duel) run(total int) bool {
	d.formula.Scatter(d.random)
	d.chains.Reset()
	clauses := len(d.formula.Clauses)
	for stage := range stages {
		progress := float64(stage) / (stages - 1)
		d.tolerance = d.chains.SetTolerance(math.Exp(-beta0 - (beta1-beta0)*progress))
		d.temperature = hot * math.Pow(cold/hot, progress)
		began := d.task.Ticks()
		for range 1 + total/(stages*sweeps) {
			d.chains.Run()
			for range 1 + int(batch*float64(clauses)) {
				a := d.random.IntN(clauses)
				d.reaim(a)
			}
		}
		d.lister.Reload()
		if d.lister.Solutions(&d.found, cubes.Limits{Ticks: int(d.task.Ticks()-began) / 2}) {
			return true
		}
	}
	return false
}

// reaim draws clause a's pattern with weight Z^(-1/temperature), where Z is the weight of the
// assignments that it leaves. A wide clause chooses in a frame, under the present values of its
// other bits and under one random alternative.
func (d *duel) reaim(a int) {
	present := d.formula.Patterns[a]
	frame := aim.Frame{Size: len(d.formula.Clauses[a])}
	if frame.Size > aim.Window {
		frame.Start = d.random.IntN(frame.Size)
	}
	crowds := d.crowds(a, frame, present)
	// Without the clause, the pattern that it forbids would be visited more.
	stay := frame.Read(present)
	hidden := crowds[stay] * (1/d.tolerance - 1)
	crowds[stay] += hidden
	scale := (1 - d.tolerance) / (float64(lanes.Width*sweeps) + hidden)
	pattern, top := d.draw(&crowds, scale, frame, present)
	if frame.Size > aim.Window {
		other := present
		for frame.Write(other, stay) == present {
			other = aim.Pattern(d.random.Uint32()) & d.formula.Ones(a)
		}
		crowds = d.crowds(a, frame, other)
		if rival, score := d.draw(&crowds, scale, frame, other); score > top {
			pattern = rival
		}
	}
	if pattern != present {
		d.chains.Aim(a, pattern)
	}
}

func (d *duel) crowds(a int, frame aim.Frame, pattern aim.Pattern) (crowds [aim.Choices]float64) {
	for i, visits := range d.chains.Tally(a, frame, pattern) {
		crowds[i] = float64(visits)
	}
	return crowds
}

// draw chooses values for the frame by a heat bath on the drop in ln Z. It uses the crowds up.
func (d *duel) draw(crowds *[aim.Choices]float64, scale float64, frame aim.Frame, pattern aim.Pattern) (aim.Pattern, float64) {
	for i, crowd := range crowds {
		share := crowd * scale
		crowds[i] = share / (1 - share/2) // close to -ln(1 - share)
	}
	choice, score := d.noise.Draw(crowds[:1<<frame.Width()], d.temperature, d.random.Uint64())
	d.task.Tick(40)
	return frame.Write(pattern, choice), score
}
