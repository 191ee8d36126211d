package duel

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/lanes"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// correlation returns the sum of the gains, signed by the parity of a subset of the bits.
func correlation(gains []float64, subset uint) (sum float64) {
	for pattern, gain := range gains {
		sum += gain * float64(1-2*(bits.OnesCount(uint(pattern)&subset)%2))
	}
	return sum
}

func TestDiscountTouchesOnlySingleBits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for width := 1; width <= maxWhole; width++ {
		before, kept := make([]float64, 1<<width), r.Float64()
		for pattern := range before {
			before[pattern] = r.Float64()
		}
		after := slices.Clone(before)
		discountLeans(after, kept)
		for subset := range uint(1) << width {
			want := correlation(before, subset)
			if bits.OnesCount(subset) == 1 {
				want *= kept
			}
			if got := correlation(after, subset); math.Abs(got-want) > 1e-9 {
				t.Errorf("%d bits, subset %b: got %v, want %v", width, subset, got, want)
			}
		}
	}
}

func TestDiscountLeavesFewerSolutions(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a long search")
	}
	const runs = 8
	f := aim.New(brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 60, 125, 3))
	logCubes := func(leans float64) (mean float64) {
		task := race.Unlimited(1)
		settings, err := task.Settings().With("duel.leans", leans)
		if err != nil {
			t.Fatal(err)
		}
		task.Configure(settings)
		d := newDuel(task, f, roundSweeps)
		for range runs {
			d.run(&plan{task: task, stepTicks: 1, rounds: 600})
			d.lister.Solutions(&d.found, lanes.Limits{Open: 10, Cubes: maxCubes, Steps: 1e4})
			mean += math.Log(float64(d.found.Len()+1)) / runs
		}
		return mean
	}
	if with, without := logCubes(0.2), logCubes(1); with > without-0.3 {
		t.Errorf("ln(cubes) is %.2f with the discount, and %.2f without", with, without)
	}
}
