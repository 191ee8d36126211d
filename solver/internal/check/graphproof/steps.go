package graphproof

import (
	"maps"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
)

const (
	lightStep = iota
	takeStep
	mergeStep
	partStep
	searchStep
	trioStep
)

const (
	gone = 0
	// Rough costs of one bit or one clause of a graph.
	entryBytes, entryTicks = 48, 50
)

// graph is what is left of a clause graph. It never lists the bits of a clause, so that a merge
// takes constant time.
type graph struct {
	// stars holds, for each bit that is not spent, the clauses in which it stood at first.
	stars map[int32][]int32
	// heirs holds, for each clause from 1, itself, the one into which it was merged, or gone.
	heirs []int32
}

func newGraph(input *qbf.Graph) *graph {
	g := &graph{stars: map[int32][]int32{}, heirs: make([]int32, 1, len(input.Clauses)+1)}
	for _, bits := range input.Clauses {
		clause := g.addClause()
		for _, bit := range bits {
			g.stars[bit] = append(g.stars[bit], clause)
		}
	}
	return g
}

func (g *graph) addClause() int32 {
	clause := int32(len(g.heirs))
	g.heirs = append(g.heirs, clause)
	return clause
}

func (g *graph) has(clause int32) bool {
	return clause != gone && int(clause) < len(g.heirs) && g.heirs[clause] == clause
}

// left returns the clauses that are left, in ascending order.
func (g *graph) left() (clauses []int32) {
	for clause := range int32(len(g.heirs)) {
		if g.has(clause) {
			clauses = append(clauses, clause)
		}
	}
	return clauses
}

// spend takes a bit out of the graph, and returns the clauses that held it, in ascending order.
func (c *checker) spend(g *graph, bit int32) (star []int32) {
	for _, clause := range g.stars[bit] {
		for g.heirs[clause] != clause {
			g.heirs[clause] = g.heirs[g.heirs[clause]]
			clause = g.heirs[clause]
		}
		if clause != gone {
			star = append(star, clause)
		}
	}
	c.task.Tick(entryTicks * len(g.stars[bit]))
	delete(g.stars, bit)
	slices.Sort(star)
	return slices.Compact(star)
}

// proof checks that the steps which follow show g to be Sat.
func (c *checker) proof(g *graph, depth int) {
	if depth > deepestNesting {
		c.failf("proofs are nested more than %d deep", deepestNesting)
	}
	bytes := entryBytes * int64(len(g.stars)+len(g.heirs))
	c.hold(bytes)
	defer c.hold(-bytes)
	for {
		switch step := c.number(); step {
		case takeStep:
			star := c.spend(g, c.name())
			g.heirs[c.member(star)] = gone
		case mergeStep:
			c.merge(g)
		case partStep:
			c.proof(c.part(g), depth+1)
		case lightStep:
			c.light(g)
			return
		case trioStep:
			c.trio(g, depth)
			return
		case searchStep:
			c.search(g)
			return
		default:
			c.failf("there is no step %d", step)
		}
	}
}

// member reads a clause that must be in the star. If it is not, member fails and returns gone.
func (c *checker) member(star []int32) int32 {
	clause := c.name()
	if !slices.Contains(star, clause) {
		c.failf("clause %d is gone, or does not hold the bit", clause)
		return gone
	}
	return clause
}

func (c *checker) merge(g *graph) {
	star := c.spend(g, c.name())
	kept, merged := c.member(star), c.member(star)
	if c.err == nil {
		g.heirs[merged] = kept
	}
}

// trio checks a proof for each pair of three clauses, since some pair agrees on the bit's sign.
func (c *checker) trio(g *graph, depth int) {
	star := c.spend(g, c.name())
	three := [3]int32{c.member(star), c.member(star), c.member(star)}
	for i := 0; i < len(three) && c.err == nil; i++ {
		c.task.Tick(entryTicks * len(g.heirs))
		rest := &graph{maps.Clone(g.stars), slices.Clone(g.heirs)}
		rest.heirs[three[(i+1)%3]], rest.heirs[three[(i+2)%3]] = gone, gone
		c.proof(rest, depth+1)
	}
}

// part moves the listed clauses and bits to a graph of their own.
func (c *checker) part(g *graph) *graph {
	part := newGraph(&qbf.Graph{})
	renamed := map[int32]int32{}
	for clause := c.name(); clause != 0; clause = c.name() {
		if !g.has(clause) || renamed[clause] != 0 {
			c.failf("clause %d is gone, or is listed twice", clause)
			return part
		}
		renamed[clause] = part.addClause()
	}
	for bit, name := c.name(), int32(1); bit != 0; bit, name = c.name(), name+1 {
		if _, unspent := g.stars[bit]; !unspent {
			c.failf("bit %d is spent, or is in no clause", bit)
		}
		for _, clause := range c.spend(g, bit) {
			if renamed[clause] != 0 {
				part.stars[name] = append(part.stars[name], renamed[clause])
			}
		}
	}
	for clause := range renamed {
		g.heirs[clause] = gone
	}
	return part
}

func (c *checker) light(g *graph) {
	sizes := make([]int, len(g.heirs))
	for bit := range g.stars {
		for _, clause := range c.spend(g, bit) {
			sizes[clause]++
		}
	}
	var total weight
	for _, clause := range g.left() {
		total.add(sizes[clause])
	}
	if !total.light() {
		c.failf("the clauses that are left weigh 1 or more")
	}
}

// weight is the fraction of all assignments that some clauses can forbid, in fixed point.
type weight uint64

const precision = 62

func (w *weight) add(size int) { *w = min(*w+1<<(precision-min(size, precision)), 1<<precision) }

func (w *weight) light() bool { return *w < 1<<precision }
