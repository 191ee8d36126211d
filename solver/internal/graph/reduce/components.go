package reduce

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A clause's weight is the fraction of assignments that it forbids, in fixed point, rounded up.
const (
	weightPrecision = 62
	fullWeight      = 1 << weightPrecision
)

// Components returns the part's connected components, smallest first. It leaves out those that
// are Sat because their clauses together weigh less than 1.
func (p Part) Components(t *race.Task) []Part {
	// Bit 0 stands for the empty clauses.
	forest := cnf.NewForest(p.Graph.Bits + 1)
	for _, clause := range p.Graph.Clauses {
		for _, bit := range clause {
			forest.Join(bit, clause[0])
		}
		t.Tick(positionTicks * len(clause))
	}
	type component struct {
		clauses []int32
		weight  uint64
	}
	var components []component
	number := make([]int32, len(forest))
	for i, clause := range p.Graph.Clauses {
		var r int32
		if len(clause) > 0 {
			r = forest.Root(clause[0])
		}
		if number[r] == 0 {
			components = append(components, component{})
			number[r] = int32(len(components))
		}
		c := &components[number[r]-1]
		c.clauses = append(c.clauses, int32(i))
		c.weight = min(fullWeight, c.weight+fullWeight>>min(len(clause), weightPrecision))
	}
	components = slices.DeleteFunc(components, func(c component) bool { return c.weight < fullWeight })
	slices.SortStableFunc(components, func(a, b component) int { return len(a.clauses) - len(b.clauses) })
	parts, names := make([]Part, len(components)), number
	clear(names)
	for i, c := range components {
		s := selection{p.Graph, c.clauses}
		parts[i] = p.derive(s.graph(t, names), s)
	}
	return parts
}

// Solved is one of a part's components with its answer.
type Solved struct {
	Part   Part
	Answer engine.Answer
}

// Join returns the answer for the part's source once all its Components, in any order, are Sat.
func (p Part) Join(t *race.Task, _ []Solved) engine.Answer {
	return p.Stack.Lift(t, engine.Answer{Verdict: qbf.Sat})
}
