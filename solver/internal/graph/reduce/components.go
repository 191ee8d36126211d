package reduce

import (
	"slices"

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
	root := newForest(p.Graph.Bits + 1)
	for _, clause := range p.Graph.Clauses {
		for _, bit := range clause {
			root.join(clause[0], bit)
		}
		t.Tick(positionTicks * len(clause))
	}
	type component struct {
		clauses []int32
		weight  uint64
	}
	var components []component
	number := make([]int32, len(root))
	for i, clause := range p.Graph.Clauses {
		var r int32
		if len(clause) > 0 {
			r = root.find(clause[0])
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
		parts[i] = p.selectNaming(t, c.clauses, names)
	}
	return parts
}

// forest is a union-find structure. A root holds minus the size of its tree.
type forest []int32

func newForest(nodes int) forest { return slices.Repeat(forest{-1}, nodes) }

func (f forest) find(node int32) int32 {
	for f[node] >= 0 {
		if above := f[f[node]]; above >= 0 {
			f[node] = above
		}
		node = f[node]
	}
	return node
}

func (f forest) join(a, b int32) {
	if a, b = f.find(a), f.find(b); a == b {
		return
	}
	if f[a] > f[b] {
		a, b = b, a
	}
	f[a] += f[b]
	f[b] = a
}
