// Package reduce shrinks clause graphs without changing their verdict, in near-linear time.
//
// Each step takes a Part to smaller ones and remembers how to lift their witnesses. The clauses
// that a witness does not use are left plain, so that pure literals dispose of them.
package reduce

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// positionTicks is the cost of visiting one bit of one clause.
const positionTicks = 10

// Part is a graph that is Unsat only if its source is.
type Part struct {
	Graph *qbf.Graph
	// Lift turns a witness for Graph into one for the source. Calls may overlap.
	Lift func(qbf.Negations) qbf.Negations
}

// Whole returns any valid graph as a part whose Bits is small enough to size arrays by.
func Whole(g *qbf.Graph) Part {
	index := cnf.NewIndex(nil, g.Clauses)
	return Part{
		Graph: &qbf.Graph{Bits: index.Slots() - 1, Clauses: index.Compact(g.Clauses)},
		Lift: func(negations qbf.Negations) qbf.Negations {
			lifted := cnf.CloneClauses(g.Clauses)
			for i, clause := range negations {
				copySigns(lifted[i], clause)
			}
			return lifted
		},
	}
}

// Reduce applies every reduction. The part is Unsat exactly when one of the results is. They are
// connected and sorted by size; in each, every bit is in three clauses or more, and every clause
// has two bits or more, unless the part is a lone empty clause.
func (p Part) Reduce(t *race.Task) []Part {
	// Elimination keeps a surplus, so no second matching is needed.
	return p.Surplus(t).Eliminate(t).Components(t)
}

// Select returns the part that consists of the clauses with the given indices.
func (p Part) Select(t *race.Task, clauses []int32) Part {
	return p.selectNaming(t, clauses, make([]int32, p.Graph.Bits+1))
}

// selectNaming is Select with the table of new names given, in which the clauses' bits have 0.
func (p Part) selectNaming(t *race.Task, clauses, names []int32) Part {
	selected := make([][]int32, len(clauses))
	for i, c := range clauses {
		selected[i] = p.Graph.Clauses[c]
	}
	return p.derive(renumber(t, cnf.CloneClauses(selected), names), func(negations qbf.Negations) qbf.Negations {
		lifted := cnf.CloneClauses(p.Graph.Clauses)
		for i, c := range clauses {
			copySigns(lifted[c], negations[i])
		}
		return lifted
	})
}

// derive returns a part whose witnesses lift to p's graph by the given step.
func (p Part) derive(g *qbf.Graph, step func(qbf.Negations) qbf.Negations) Part {
	return Part{Graph: g, Lift: func(negations qbf.Negations) qbf.Negations { return p.Lift(step(negations)) }}
}

// renumber makes a graph of the clauses, naming their bits in place in the order of appearance.
func renumber(t *race.Task, clauses [][]int32, names []int32) *qbf.Graph {
	g := &qbf.Graph{Clauses: clauses}
	for _, clause := range clauses {
		for i, bit := range clause {
			if names[bit] == 0 {
				g.Bits++
				names[bit] = int32(g.Bits)
			}
			clause[i] = names[bit]
		}
		t.Tick(positionTicks * len(clause))
	}
	return g
}

func copySigns(plain, signed []int32) {
	for i, literal := range signed {
		if literal < 0 {
			plain[i] = -plain[i]
		}
	}
}
