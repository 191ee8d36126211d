package reduce

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A clause's weight is the fraction of assignments that it forbids, in fixed point, rounded up.
const (
	weightPrecision = 62
	fullWeight      = 1 << weightPrecision
)

// embedTicks is the cost of compressing the list of a small component's clauses.
const embedTicks = 2000

// component is a connected set of clauses.
type component struct {
	clauses []int32
	weight  uint64
}

// light reports whether the clauses together weigh less than 1, which makes them Sat.
func (c component) light() bool { return c.weight < fullWeight }

// Components returns the part's connected components, smallest first. It leaves out the light ones.
func (p Part) Components(t *race.Task) []Part {
	heavy := slices.DeleteFunc(components(t, p.Graph), component.light)
	slices.SortStableFunc(heavy, func(a, b component) int { return len(a.clauses) - len(b.clauses) })
	parts, names := make([]Part, len(heavy)), make([]int32, p.Graph.Bits+1)
	for i, c := range heavy {
		parts[i] = p.derive(newSelection(t, p.Graph, c.clauses, names))
	}
	return parts
}

func components(t *race.Task, g *qbf.Graph) (found []component) {
	// Bit 0 stands for the empty clauses.
	forest := cnf.NewForest(g.Bits + 1)
	for _, clause := range g.Clauses {
		for _, bit := range clause {
			forest.Join(bit, clause[0])
		}
		t.Tick(positionTicks * len(clause))
	}
	number := make([]int32, len(forest))
	for i, clause := range g.Clauses {
		var root int32
		if len(clause) > 0 {
			root = forest.Root(clause[0])
		}
		if number[root] == 0 {
			found = append(found, component{})
			number[root] = int32(len(found))
		}
		c := &found[number[root]-1]
		c.clauses = append(c.clauses, int32(i))
		c.weight = min(fullWeight, c.weight+fullWeight>>min(len(clause), weightPrecision))
	}
	return found
}

// Solved is one of a part's Components with its answer.
type Solved struct {
	Part   Part
	Answer engine.Answer
}

// Join returns the answer for the part's source once all its Components, in any order, are Sat.
// To certify, it needs a proof for each.
func (p Part) Join(t *race.Task, solved []Solved) engine.Answer {
	answer := engine.Answer{Verdict: qbf.Sat}
	if !t.Settings().Certify {
		return p.Stack.Lift(t, answer)
	}
	var w certificate.Writer
	names := make([]int32, p.Graph.Bits+1)
	for _, c := range components(t, p.Graph) {
		if c.light() {
			_, s := newSelection(t, p.Graph, c.clauses, names)
			w.Part(s.clauses, s.bits)
			w.Light()
		}
	}
	for _, c := range solved {
		s, isComponent := c.Part.Stack[len(p.Stack)].(selection)
		if !isComponent || c.Answer.Proof == nil {
			return engine.Answer{}
		}
		w.Part(s.clauses, s.bits)
		w.Embed(c.Answer.Proof)
		t.Tick(embedTicks)
	}
	w.Light()
	answer.Proof = w.Finish(t, p.Graph)
	return p.Stack.Lift(t, answer)
}
