// Package pairs decides graphs with at most two bits a clause, in linear time.
//
// Such a graph is a multigraph, and eliminating bits keeps it one. A component that remains has
// no node of degree below three. It is Sat only as three edges between two nodes, which weigh
// less than 1; any other has three independent cycles, and those are enough for the adversary.
package pairs

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Applies reports whether no clause has more than two bits.
func Applies(g *qbf.Graph) bool {
	return !slices.ContainsFunc(g.Clauses, func(clause []int32) bool { return len(clause) > 2 })
}

// Solve decides a graph to which the engine applies.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer {
	if !Applies(g) {
		return engine.Answer{}
	}
	core := reduce.Whole(g).Eliminate(t)
	parts := core.Components(t)
	if len(parts) == 0 {
		return core.Join(t, nil)
	}
	kernel := parts[0]
	if kernel.Graph.Bits > 0 {
		// Three cycles contract to at most four nodes and six edges.
		kernel = kernel.Select(t, threeCycles(t, kernel.Graph)).Eliminate(t)
	}
	negations := cnf.CloneClauses(kernel.Graph.Clauses)
	if !forbid(negations, 1<<(1<<kernel.Graph.Bits)-1) {
		return engine.Answer{}
	}
	return kernel.Stack.Lift(t, engine.Answer{Verdict: qbf.Unsat, Negations: negations})
}

// threeCycles returns the edges of a breadth-first search up to the third that closes a cycle.
func threeCycles(t *race.Task, g *qbf.Graph) (edges []int32) {
	incidence := reduce.NewIncidence(t, g)
	reached, taken := make([]bool, g.Bits+1), make([]bool, len(g.Clauses))
	reached[1] = true
	for queue, cycles := []int32{1}, 0; cycles < 3; queue = queue[1:] {
		for _, edge := range incidence.Of(queue[0]) {
			if taken[edge] || cycles == 3 {
				continue
			}
			taken[edge] = true
			edges = append(edges, edge)
			if other := g.Clauses[edge][0] ^ g.Clauses[edge][1] ^ queue[0]; reached[other] {
				cycles++
			} else {
				reached[other] = true
				queue = append(queue, other)
			}
		}
	}
	return edges
}

// whereTrue[bit] is the set of assignments to four bits in which the bit is true.
var whereTrue = [...]uint16{1: 0xaaaa, 2: 0xcccc, 3: 0xf0f0, 4: 0xff00}

// forbid searches in place for signs that leave none of the given assignments alive.
func forbid(clauses [][]int32, alive uint16) bool {
	if len(clauses) == 0 {
		return alive == 0
	}
	clause := clauses[0]
	for pattern := range 1 << len(clause) {
		var satisfying uint16
		for i, literal := range clause {
			bit := cnf.Var(literal)
			if pattern>>i&1 == 0 {
				clause[i], satisfying = bit, satisfying|whereTrue[bit]
			} else {
				clause[i], satisfying = -bit, satisfying|^whereTrue[bit]
			}
		}
		if forbid(clauses[1:], alive&satisfying) {
			return true
		}
	}
	return false
}
