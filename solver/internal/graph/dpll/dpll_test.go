package dpll

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/aimtest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := aimtest.Random(t)
		f := aimtest.SmallFormula(r)
		s := New(race.Unlimited(r.Uint64()), f)
		for range 3 {
			f.Scatter(r)
			verdict := s.Solve(math.MaxInt64)
			for point := range 1 << f.Bits {
				solves, allowed := len(aimtest.Violated(f, point)) == 0, verdict == qbf.Sat
				for bit := range int32(f.Bits) {
					allowed = allowed && !s.Holds(aim.Is(bit, ^aim.Pattern(point>>bit)))
				}
				if solves && verdict != qbf.Sat || allowed && !solves {
					t.Fatalf("verdict %v, but point %b violates %v", verdict, point, aimtest.Violated(f, point))
				}
			}
		}
	})
}

func TestGivesUpPastItsBudget(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	f := aim.New(brute.UniformGraph(r, 50, 400, 3))
	f.Scatter(r)
	s := New(race.Unlimited(1), f)
	if short, long := s.Solve(100), s.Solve(math.MaxInt64); short != qbf.Unknown || long != qbf.Unsat {
		t.Errorf("got %v and then %v, want Unknown and then Unsat", short, long)
	}
}
