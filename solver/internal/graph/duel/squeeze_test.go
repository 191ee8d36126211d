package duel

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/lanes"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/aimtest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

const ampleSteps = 1000

func scattered(t *race.Task, f *aim.Formula) *squeezer {
	f.Scatter(t.Rand())
	return newSqueezer(t, f, lanes.NewLister(t, f))
}

// alone squeezes from random patterns, with no duel.
func alone(t *race.Task, g *qbf.Graph) engine.Answer {
	return aim.Search(g, func(f *aim.Formula) bool {
		for s := scattered(t, f); s.run(ampleSteps, 40*ampleSteps) != refuted; {
			f.Scatter(t.Rand())
		}
		return true
	})
}

func TestSqueezeAgreesWithBruteForce(t *testing.T) { aimtest.AgreesWithBruteForce(t, alone) }

func TestSqueezeFindsWitnessesNearTheThreshold(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, size := range []struct{ bits, clauses, k int }{{24, 48, 3}, {14, 56, 4}, {10, 80, 5}} {
		aimtest.WantWitness(t, alone, brute.UniformGraph(r, size.bits, size.clauses, size.k), 2e9)
	}
}

func TestFailuresNameTheirCause(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for want, g := range map[outcome]*qbf.Graph{
		tooMany: brute.UniformGraph(r, 100, 150, 3),
		tooDeep: brute.UniformGraph(r, 400, 2000, 3),
		stalled: brute.UniformGraph(r, 3, 7, 3),
	} {
		if got := scattered(race.Unlimited(1), aim.New(g)).run(ampleSteps, 40*ampleSteps); got != want {
			t.Errorf("%d bits: outcome %d, want %d", g.Bits, got, want)
		}
	}
}

// The first run makes the pages that later turns reuse.
func TestTurnsDoNotAllocate(t *testing.T) {
	f := aim.New(brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 24, 30, 3))
	s := scattered(race.Unlimited(1), f)
	s.run(ampleSteps, 40*ampleSteps)
	round := func() {
		for a := range f.Clauses {
			if s.turn(a) {
				s.relist()
			}
		}
	}
	if n := testing.AllocsPerRun(200, round); n > 0 {
		t.Errorf("%v allocations for a turn of each clause", n)
	}
}
