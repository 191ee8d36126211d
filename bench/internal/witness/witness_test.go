package witness

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/solver"
)

func satisfiable(bits int, signed [][]int32) bool {
	for values := range 1 << bits {
		holds := func(literal int32) bool { return values>>(bitOf(literal)-1)&1 == 1 == (literal > 0) }
		if !slices.ContainsFunc(signed, func(clause []int32) bool { return !slices.ContainsFunc(clause, holds) }) {
			return true
		}
	}
	return false
}

func TestCoresAreMinimalByBruteForce(t *testing.T) {
	r, cores := rand.New(rand.NewPCG(1, 0)), 0
	for range 60 {
		bits := 3 + r.IntN(4)
		signed := make([][]int32, 4*bits)
		for i := range signed {
			for _, bit := range r.Perm(bits)[:2+r.IntN(2)] {
				signed[i] = append(signed[i], int32((bit+1)*(1-2*r.IntN(2))))
			}
		}
		core, err := Core(t.Context(), bits, signed)
		if (err != nil) != satisfiable(bits, signed) || err == nil && satisfiable(bits, core) {
			t.Fatalf("%v: got %v, %v", signed, core, err)
		}
		for i, clause := range core {
			given := slices.ContainsFunc(signed, func(other []int32) bool { return slices.Equal(clause, other) })
			if !given || !satisfiable(bits, slices.Concat(core[:i], core[i+1:])) {
				t.Fatalf("%v: the core %v must not hold %v", signed, core, clause)
			}
		}
		if err == nil {
			cores++
		}
	}
	if cores < 20 {
		t.Errorf("only %d formulas had a core", cores)
	}
}

func TestAStopGivesNoCore(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if core, err := Core(ctx, 1, [][]int32{{1}, {-1}}); core != nil || !errors.Is(err, solver.ErrUndecided) {
		t.Errorf("got %v, %v", core, err)
	}
}

func TestShape(t *testing.T) {
	// The surpluses are 3, 0, -1 and 2.
	got := ShapeOf([][]int32{{1, 2, 9}, {1, -2, 9}, {1, -3}})
	if want := (Shape{Bits: 4, Clauses: 3, Balanced: 0.5, Imbalance: 14.0 / 8}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if none := ShapeOf(nil); !math.IsNaN(none.Balanced) || !math.IsNaN(none.Imbalance) {
		t.Errorf("no clauses: got %+v", none)
	}
}
