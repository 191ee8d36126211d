// Package reduce shrinks clause graphs without changing their verdict, in near-linear time.
//
// Each step takes a Part to smaller ones, and leaves on their stacks the value that lifts their
// answers. The clauses that a witness does not use are left plain, so that pure literals dispose of
// them.
package reduce

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// positionTicks is the cost of visiting one bit of one clause.
const positionTicks = 10

// Part is a graph that is Unsat only if its source is.
type Part struct {
	Graph *qbf.Graph
	// Stack lifts an answer for Graph to one for the source. Sat does not pass Select or Components.
	Stack engine.Stack
}

// Lift turns a witness for Graph into one for the source.
func (p Part) Lift(negations qbf.Negations) qbf.Negations {
	return p.Stack.Lift(nil, engine.Answer{Verdict: qbf.Unsat, Negations: negations}).Negations
}

// Whole returns any valid graph as a part whose Bits is small enough to size arrays by.
func Whole(g *qbf.Graph) Part {
	index := cnf.NewIndex(nil, g.Clauses)
	return Part{&qbf.Graph{Bits: index.Slots() - 1, Clauses: index.Compact(g.Clauses)}, engine.Stack{renaming{g}}}
}

// renaming keeps the source's clauses, and the order of the bits in each.
type renaming struct{ source *qbf.Graph }

func (r renaming) Lift(_ *race.Task, answer engine.Answer) engine.Answer {
	if answer.Verdict == qbf.Unsat {
		lifted := cnf.CloneClauses(r.source.Clauses)
		for i, clause := range answer.Negations {
			copySigns(lifted[i], clause)
		}
		answer.Negations = lifted
	}
	return answer
}

// Core applies the reductions that leave one graph with the part's verdict. Each of its bits is in
// three clauses or more, and each clause has two bits or more, unless it is a lone empty clause.
func (p Part) Core(t *race.Task) Part {
	// Elimination keeps a surplus, so no second matching is needed.
	return p.Surplus(t).Eliminate(t)
}

// Reduce returns the components of the part's core.
func (p Part) Reduce(t *race.Task) []Part { return p.Core(t).Components(t) }

// Select returns the part that consists of the clauses with the given indices.
func (p Part) Select(t *race.Task, clauses []int32) Part {
	s := selection{p.Graph, clauses}
	return p.derive(s.graph(t, make([]int32, p.Graph.Bits+1)), s)
}

// selection keeps some of the source's clauses.
type selection struct {
	source  *qbf.Graph
	clauses []int32
}

// graph copies the clauses, and notes their bits' new names in a table where those have 0.
func (s selection) graph(t *race.Task, names []int32) *qbf.Graph {
	selected := make([][]int32, len(s.clauses))
	for i, c := range s.clauses {
		selected[i] = s.source.Clauses[c]
	}
	return renumber(t, cnf.CloneClauses(selected), names)
}

func (s selection) Lift(_ *race.Task, answer engine.Answer) engine.Answer {
	if answer.Verdict != qbf.Unsat {
		return engine.Answer{}
	}
	lifted := cnf.CloneClauses(s.source.Clauses)
	for i, c := range s.clauses {
		copySigns(lifted[c], answer.Negations[i])
	}
	answer.Negations = lifted
	return answer
}

func (p Part) derive(g *qbf.Graph, step engine.Reduction) Part { return Part{g, p.Stack.Push(step)} }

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
