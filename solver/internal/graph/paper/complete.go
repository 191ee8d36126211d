package paper

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Truth tables serve up to this many bits and edges; there is one table for each edge.
const (
	maxTableBits  = 12
	maxTableEdges = 1 << 15
)

// edge is one occurrence of a bit.
type edge struct {
	literal *int32 // in the current negations
	clause  int
	fixed   bool // the bit's first occurrence
}

// Complete is Algorithm 1: it goes through every configuration of negations in which each bit's
// first occurrence is plain, until one is unsatisfiable. It uses none of the reductions or game
// bounds of the other engines, so it can check them.
func Complete(t *race.Task, g *qbf.Graph) engine.Answer {
	if g.Bits <= maxTableBits && cnf.Literals(g.Clauses) <= maxTableEdges {
		return decide(t, g, refuteByTables)
	}
	return decide(t, g, refuteByCalls)
}

// A refuter goes through the configurations of clauses that are all plain and not empty. It stops
// at the first unsatisfiable one, and reports whether there was any.
type refuter func(t *race.Task, bits int, clauses [][]int32, edges []edge) bool

func decide(t *race.Task, g *qbf.Graph, refute refuter) engine.Answer {
	negations := cnf.CloneClauses(g.Clauses)
	witness := engine.Answer{Verdict: qbf.Unsat, Negations: negations}
	var edges []edge
	occurred := make([]bool, g.Bits+1)
	for i, clause := range negations {
		if len(clause) == 0 {
			return witness
		}
		for j, bit := range clause {
			edges = append(edges, edge{&clause[j], i, !occurred[bit]})
			occurred[bit] = true
		}
		t.Tick(edgeTicks * len(clause))
	}
	if refute(t, g.Bits, negations, edges) {
		return witness
	}
	return engine.Answer{Verdict: qbf.Sat}
}
