package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/aimtest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func newChains(g *qbf.Graph, k kernels, seed uint64, sweeps int, tolerance float64) *Chains {
	t, f := race.Unlimited(seed), aim.New(g)
	f.Scatter(t.Rand())
	c := NewChains(t, f, sweeps)
	c.kernels = k
	c.Reset()
	c.SetTolerance(tolerance)
	return c
}

func TestChainKernelsMatchTheirTwins(t *testing.T) {
	for _, k := range available() {
		for seed := range uint64(30) {
			r := rand.New(rand.NewPCG(seed, 0))
			g, sweeps, tolerance := aimtest.Mixed(r, 1+r.IntN(30), 1+r.IntN(50), 8), []int{1, 7, MaxSweeps}[seed%3], r.Float64()
			got, want := newChains(g, k, seed, sweeps, tolerance), newChains(g, portable, seed, sweeps, tolerance)
			got.Run()
			want.Run()
			if !slices.Equal(got.rows, want.rows) || !slices.Equal(got.history, want.history) || got.dice != want.dice {
				t.Fatalf("%s, seed %d: the sweeps differ", k.name, seed)
			}
			for a, clause := range got.formula.Clauses {
				frame, pattern := aim.Frame{Start: r.IntN(len(clause)), Size: len(clause)}, aim.Pattern(r.Uint32())
				if x, y := got.Tally(a, frame, pattern), want.Tally(a, frame, pattern); *x != *y {
					t.Fatalf("%s, seed %d, clause %d: counted %v, want %v", k.name, seed, a, *x, *y)
				}
			}
		}
	}
}

func TestVisitsFollowTheTolerance(t *testing.T) {
	const tolerance = 0.25
	g := &qbf.Graph{Bits: 5, Clauses: [][]int32{{1, 2, 3, 4, 5}, {1, 2, 3}, {4, 5}, {2}}}
	c := newChains(g, available()[0], 1, MaxSweeps, tolerance)
	c.Run()
	c.Run()
	f := c.formula
	var weights [1 << 5]float64
	total := 0.0
	for point := range weights {
		weights[point] = math.Pow(tolerance, float64(len(aimtest.Violated(f, point))))
		total += weights[point]
	}
	for point, weight := range weights {
		frame, pattern := aim.Frame{Start: point % 5, Size: 5}, aimtest.Seen(f.Clauses[0], point)
		visits := c.Tally(0, frame, pattern)[frame.Read(pattern)]
		if got, want := float64(visits)/(Width*MaxSweeps), weight/total; math.Abs(got-want) > 0.002+0.1*want {
			t.Errorf("point %05b has %.4f of the visits, want %.4f", point, got, want)
		}
	}
}

func BenchmarkChainKernels(b *testing.B) {
	g := brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 100, 250, 3)
	for _, k := range available() {
		c := newChains(g, k, 1, 63, 0.02)
		b.Run("sweep/"+k.name, func(b *testing.B) {
			for b.Loop() {
				c.Run()
			}
		})
		b.Run("moments/"+k.name, func(b *testing.B) {
			for b.Loop() {
				c.Tally(0, aim.Frame{Size: 3}, 0)
			}
		})
	}
}
