package main

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// count returns " 1 2 ... n".
func count(n int) string {
	var list strings.Builder
	for v := range n {
		fmt.Fprint(&list, " ", v+1)
	}
	return list.String()
}

// These are the kinds of input on which solvers are known to fail. "|" ends a line.
func TestAwkwardInputs(t *testing.T) {
	const noWitness = -1
	for _, c := range []struct {
		name, text string
		want       qbf.Verdict
		witness    int // literals or clauses in it
	}{
		{"prefix without clauses", "p cnf 3 0|e 1 2 3 0", qbf.Sat, 3},
		{"universals without clauses", "p cnf 1 0|a 1 0", qbf.Sat, noWitness},
		{"nothing", "p cnf 0 0", qbf.Sat, 0},
		{"existential tautology", "p cnf 2 1|2 1 -2 0", qbf.Sat, 2},
		{"universal tautology", "p cnf 2 1|a 2 0|e 1 0|-2 2 0", qbf.Sat, noWitness},
		{"empty clause", "p cnf 3 2|a 1 2 0|e 3 0|0|3 1 0", qbf.Unsat, 2},
		{"no existential", "p cnf 2 1|a 1 2 0|1 -2 0", qbf.Unsat, 2},
		{"pure universals", "p cnf 3 2|a 1 2 0|e 3 0|-1 3 0|2 -3 0", qbf.Unsat, 2},
		{"three blocks", "p cnf 3 3|e 3 0|a 2 0|e 1 0|-3 0|1 -2 0|-1 2 0", qbf.Sat, 1},
		{"blocked outer clause", "p cnf 3 2|e 1 0|a 2 0|e 3 0|1 -2 3 0|-1 -3 0", qbf.Sat, 1},
		{"free variable", "p cnf 2 2|a 2 0|1 -2 0|-1 2 0", qbf.Unsat, noWitness},
		{"like blocks", "p cnf 3 2|a 3 0|e 0|a 2 0|e 1 0|3 1 0|-2 -1 0", qbf.Unsat, 2},
		{"empty outer block", "p cnf 1 1|a 0|e 1 0|-1 0", qbf.Sat, 1},
		{"unused outer block", "p cnf 2 2|a 1 0|e 2 0|2 0|-2 0", qbf.Unsat, 1},
		{"universals innermost", "p cnf 2 2|e 2 0|a 1 0|2 -1 0|-2 -1 0", qbf.Unsat, noWitness},
		{"opposite units", "p cnf 1 2|1 0|-1 0", qbf.Unsat, noWitness},
		{"long prefix line", "p cnf 40001 1|a" + count(40_000) + " 0|e 40001 0|-7 40001 0", qbf.Sat, noWitness},
		{"huge variable", "p cnf 2147483647 1|-2147483647 0", qbf.Sat, 1},
		{"huge universal", "p cnf 2147483647 1|a 2147483647 0|e 1 0|-2147483647 1 0|-1 0", qbf.Unsat, 1},
		{"huge bit", "p adsat 2147483647 2|2147483647 0|2147483647 0", qbf.Unsat, 2},
		{"graph without clauses", "p adsat 3 0", qbf.Sat, noWitness},
		{"graph with an empty clause", "p adsat 2 2|1 2 0|0", qbf.Unsat, 2},
		{"three paths", "p edge 4 5|e 1 2|e 1 3|e 3 2|e 1 4|e 4 2", qbf.Sat, noWitness},
		{"four paths", "p edge 5 7|e 1 2|e 1 3|e 3 2|e 1 4|e 4 2|e 1 5|e 5 2", qbf.Unsat, 7},
		{"a clause 15 times", "p adsat 4 15|" + strings.Repeat("4 1 3 2 0|", 15), qbf.Sat, noWitness},
		{"a clause 16 times", "p adsat 4 16|" + strings.Repeat("4 1 3 2 0|", 16), qbf.Unsat, 16},
	} {
		t.Run(c.name, func(t *testing.T) {
			file, err := dimacs.Read(strings.NewReader(strings.ReplaceAll(c.text, "|", "\n")), dimacs.Options{})
			if err != nil {
				t.Fatal(err)
			}
			result, err := solver.Solve(t.Context(), file.Problem, solver.Options{})
			if err != nil || result.Verdict != c.want || len(result.Assignment)+len(result.Negations) != max(c.witness, 0) {
				t.Fatalf("got %+v, %v", result, err)
			}
			var printed bytes.Buffer
			if err := dimacs.WriteResult(&printed, file, printable(result), dimacs.AutoStyle); err != nil {
				t.Fatal(err)
			}
			read, err := dimacs.ReadResult(&printed, "result", file.Problem)
			if err != nil {
				t.Fatal(err)
			}
			if err := solver.Verify(t.Context(), file.Problem, claimed(read)); (err == nil) != (c.witness != noWitness) {
				t.Errorf("Verify gave %v", err)
			}
		})
	}
}
