// Package reduce shrinks clause graphs in near-linear time.
//
// Each step takes a Part to smaller ones, and leaves on their stacks the value that lifts their
// answers. The clauses that a witness does not use are left plain, so that pure literals dispose of
// them.
package reduce

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// positionTicks is the cost of visiting one bit of one clause.
const positionTicks = 10

// On a large graph nearly every step waits for memory. So the data of a batch of steps is first
// read in a loop without decisions, whose reads overlap. A field named fetched takes what they give,
// lest the compiler drop them.
const batch = 32

// Part is a graph that reductions have made of a source.
type Part struct {
	Graph *qbf.Graph
	// Stack lifts an answer for Graph to one for the source. Sat does not pass Select or Components,
	// and Unsat does not pass Relax.
	Stack engine.Stack
}

// Whole returns any valid graph as a part whose Bits is small enough to size arrays by.
func Whole(g *qbf.Graph) Part {
	index := cnf.NewIndex(nil, g.Clauses)
	whole := Part{Graph: &qbf.Graph{Bits: index.Slots() - 1, Clauses: index.Compact(g.Clauses)}}
	bits := index.Occurring()
	if len(bits) == 0 || int(bits[len(bits)-1]) == whole.Graph.Bits {
		return whole // the bits have kept their names
	}
	return whole.derive(whole.Graph, subgraph{selection: selection{g, allClauses(g), bits}})
}

func allClauses(g *qbf.Graph) []int32 {
	indices := make([]int32, len(g.Clauses))
	for i := range indices {
		indices[i] = int32(i)
	}
	return indices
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
	return p.derive(newSelection(t, p.Graph, clauses, make([]int32, p.Graph.Bits+1)))
}

func (p Part) derive(g *qbf.Graph, step engine.Reduction) Part { return Part{g, p.Stack.Push(step)} }

// selection keeps some of the source's clauses.
type selection struct {
	source *qbf.Graph
	// What the smaller graph's clauses and bits are in the source.
	clauses, bits []int32
}

// newSelection copies the clauses, and notes their bits' new names in a table where those have 0.
func newSelection(t *race.Task, source *qbf.Graph, clauses, names []int32) (*qbf.Graph, selection) {
	selected := make([][]int32, len(clauses))
	for i, c := range clauses {
		selected[i] = source.Clauses[c]
	}
	g, bits := renumber(t, cnf.CloneClauses(selected), names)
	return g, selection{source, clauses, bits}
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

// subgraph is a selection that keeps the verdict, since the player can satisfy the other clauses.
type subgraph struct {
	selection
	spent []spending
}

func (s subgraph) Lift(t *race.Task, answer engine.Answer) engine.Answer {
	if answer.Verdict == qbf.Unsat {
		return s.selection.Lift(t, answer)
	}
	return s.liftSat(t, s.spent, answer)
}

// spending is the player's use of a bit: to satisfy a clause, or to merge another into it.
type spending struct{ bit, clause, merged int32 }

// liftSat puts the steps that led to the selection before the answer's proof, if it has one.
func (s selection) liftSat(t *race.Task, spent []spending, answer engine.Answer) engine.Answer {
	if answer.Proof == nil {
		return answer
	}
	var w certificate.Writer
	for _, step := range spent {
		if step.merged == gone {
			w.Take(step.bit, step.clause)
		} else {
			w.Merge(step.bit, step.clause, step.merged)
		}
		t.Tick(4 * positionTicks)
	}
	w.Part(s.clauses, s.bits)
	w.Embed(answer.Proof)
	w.Light()
	answer.Proof = w.Finish(t, s.source)
	return answer
}

// renumber makes a graph of the clauses, naming their bits in place in the order of appearance. It
// returns the old names in that order.
func renumber(t *race.Task, clauses [][]int32, names []int32) (g *qbf.Graph, bits []int32) {
	bits = make([]int32, 0, min(len(names), len(clauses)))
	for _, clause := range clauses {
		for i, bit := range clause {
			if names[bit] == 0 {
				bits = append(bits, bit)
				names[bit] = int32(len(bits))
			}
			clause[i] = names[bit]
		}
		t.Tick(positionTicks * len(clause))
	}
	return &qbf.Graph{Bits: len(bits), Clauses: clauses}, bits
}

func copySigns(plain, signed []int32) {
	for i, literal := range signed {
		if literal < 0 {
			plain[i] = -plain[i]
		}
	}
}
