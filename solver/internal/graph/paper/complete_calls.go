package paper

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// refuteByCalls counts through the configurations in binary, and asks the SAT solver about each
// one that the last model does not satisfy.
func refuteByCalls(t *race.Task, vars int, clauses [][]int32, edges []edge) bool {
	solver := sat.New(t)
	defer solver.Release()
	solver.Reserve(vars)
	switches := encode(solver, clauses)
	assumptions := make([]int32, len(edges))
	for {
		for i, e := range edges {
			assumptions[i] = switches[i]
			if *e.literal < 0 {
				assumptions[i] = -switches[i]
			}
		}
		if !solver.Solve(assumptions...) {
			return true
		}
		for satisfied := true; satisfied; {
			changed, more := advance(edges)
			if !more {
				return false
			}
			t.Tick(edgeTicks * (len(edges) - changed))
			satisfied = !slices.ContainsFunc(clauses[edges[changed].clause:], func(clause []int32) bool {
				return !slices.ContainsFunc(clause, solver.Value)
			})
		}
	}
}

// encode adds the clauses with a switch on each edge, which is true where the edge is plain.
func encode(solver *sat.Solver, clauses [][]int32) (switches []int32) {
	var holds []int32
	for _, clause := range clauses {
		holds = holds[:0]
		for _, bit := range clause {
			plain, literal := solver.NewVar(), solver.NewVar()
			solver.Add(-literal, -plain, bit)
			solver.Add(-literal, plain, -bit)
			switches, holds = append(switches, plain), append(holds, literal)
		}
		solver.Add(holds...)
	}
	return switches
}

// advance moves to the next configuration, and returns the first edge that changed.
func advance(edges []edge) (changed int, more bool) {
	for i, e := range slices.Backward(edges) {
		if e.fixed {
			continue
		}
		if *e.literal *= -1; *e.literal < 0 {
			return i, true
		}
	}
	return 0, false
}
