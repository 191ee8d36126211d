package solver_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// Synthesis: state what a function must do, and take it from the certificate.
func ExampleSolve_synthesis() {
	// For all bits 1, 2 and 3 there is a bit 4 that agrees with any two that agree: their majority.
	specification := &qbf.Formula{
		Prefix:  []qbf.Block{{Universal: true, Vars: []int32{1, 2, 3}}, {Vars: []int32{4}}},
		Clauses: [][]int32{{-1, -2, 4}, {-1, -3, 4}, {-2, -3, 4}, {1, 2, -4}, {1, 3, -4}, {2, 3, -4}},
	}
	result, err := solver.Solve(context.Background(), specification, solver.Options{Check: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict)
	for _, play := range [][]int32{{1, -2, 3}, {-1, -2, 3}} {
		fmt.Println(play, "gives", result.Strategy.Reply(play))
	}
	// Output:
	// SAT
	// [1 -2 3] gives [4]
	// [-1 -2 3] gives [-4]
}

func ExampleProof_WriteLRAT() {
	f := &qbf.Formula{Clauses: [][]int32{{1, 2}, {-1, 2}, {1, -2}, {-1, -2}}}
	result, err := solver.Solve(context.Background(), f, solver.Options{Certify: true})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := result.Proof.WriteLRAT(&file); err != nil {
		log.Fatal(err)
	}
	fmt.Println(solver.Options{}.VerifyProof(context.Background(), f, &file))
	// Output: UNSAT <nil>
}
