package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

func ExampleSolve() {
	// Six two-bit clauses on four bits are enough for the adversary.
	k4 := &qbf.Graph{Bits: 4, Clauses: [][]int32{{1, 2}, {1, 3}, {1, 4}, {2, 3}, {2, 4}, {3, 4}}}
	result, err := solver.Solve(context.Background(), k4, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, len(result.Negations), solver.Verify(context.Background(), k4, result))
	// Output: UNSAT 6 <nil>
}

func ExampleSolve_formula() {
	// For all 1 there is a 2 such that (¬1 ∨ 2) ∧ ¬2.
	f := &qbf.Formula{
		Prefix:  []qbf.Block{{Universal: true, Vars: []int32{1}}, {Vars: []int32{2}}},
		Clauses: [][]int32{{-1, 2}, {-2}},
	}
	result, err := solver.Solve(context.Background(), f, solver.Options{Engine: "cegar"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Assignment)
	// Output: UNSAT [1]
}
