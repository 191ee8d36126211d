package solver_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

func ExampleCount() {
	f := &qbf.Formula{Clauses: [][]int32{{1, 2}, {-2, 2_000_000_000, -2}, {7, -7}}}
	models, vars, err := solver.Count(context.Background(), f, solver.Options{})
	fmt.Println(models, vars, err)
	// Output: 8 4 <nil>
}

func ExampleCountProjected() {
	f := &qbf.Formula{Clauses: [][]int32{{1, 2}, {3, 4}}}
	fmt.Println(solver.CountProjected(context.Background(), f, []int32{1, 2, 9}, solver.Options{}))
	// Output: 6 <nil>
}

func TestCountProjectedRefusesALiteral(t *testing.T) {
	if _, err := solver.CountProjected(t.Context(), &qbf.Formula{}, []int32{1, -2}, solver.Options{}); err == nil {
		t.Error("no error")
	}
}

func TestCountRefuses(t *testing.T) {
	for name, f := range map[string]*qbf.Formula{
		"no formula":  nil,
		"bad literal": {Clauses: [][]int32{{0}}},
		"quantifiers": {Prefix: []qbf.Block{{Vars: []int32{1}}}, Clauses: [][]int32{{1}}},
	} {
		if _, _, err := solver.Count(t.Context(), f, solver.Options{}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestCountStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := solver.Count(ctx, &qbf.Formula{}, solver.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}
