package ground

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// Definitions leave constraints that always hold, and gates that ask again whether the play so far
// was legal. Either would tie a learnt cube to the whole position. So an edge becomes a constant if
// it has one value wherever it matters: a fanin of an AND matters only if those before it hold.

const edgeCheckTicks = 200_000 // for one SAT call

// context is a conjunction, in a tree of them. Context 0 is empty.
type context struct {
	parent, depth int32
	last          aig.Lit
}

// edge is one use of a literal.
type edge struct {
	aig.Lit
	context int32
	seen    [2]bool // the values that it is known to take in its context
}

type pruner struct {
	*grounder
	cone     []int32
	contexts []context
	edges    [][]edge // by node
	solver   *sat.Solver
	encoder  *aig.Encoder
	words    []uint64 // by node, its values in 64 plays
	inSecond aig.Table
	inFirst  []aig.Lit
	open     []*edge  // those that may have only one value
	holds    []uint64 // likewise by context
}

// prune drops needless edges until a round gains little.
func (g *grounder) prune() {
	for before := 2 * g.Nodes(); 20*g.Nodes() < 19*before; {
		before = g.Nodes()
		p := &pruner{grounder: g, cone: g.Cone(g.Root), solver: sat.New(g.task), words: make([]uint64, g.Nodes())}
		p.encoder = aig.NewEncoder(g.Circuit, p.solver)
		p.findContexts()
		p.fixEdges()
		g.Root = p.rebuild()
		p.solver.Release()
		p.encoder.Release()
		g.Compact()
	}
}

// findContexts gives each edge what holds on every path to it. Earlier moves come first in an AND.
func (p *pruner) findContexts() {
	innermost := p.deepest(p.cone, anyLevel)[p.Root.Var()]
	levels := p.deepest(p.cone, innermost)
	contextOf := slices.Repeat([]int32{-1}, p.Nodes())
	contextOf[p.Root.Var()], p.contexts, p.edges = 0, []context{{}}, make([][]edge, p.Nodes())
	for _, node := range slices.Backward(p.cone) {
		fanins, kind, at := slices.Clone(p.Fanins(node)), p.Kind(node), contextOf[node]
		if kind == aig.And {
			slices.SortStableFunc(fanins, func(a, b aig.Lit) int { return cmp.Compare(levels[a.Var()], levels[b.Var()]) })
		}
		for i, fanin := range fanins {
			switch {
			case i > 0 && kind == aig.And:
				at = p.extend(at, fanins[i-1])
			case i > 0 && kind == aig.Ite:
				at = p.extend(contextOf[node], fanins[0]^aig.Constant(i == 2))
			}
			// A fanin that is always false shows as a constant further up.
			p.edges[node] = append(p.edges[node], edge{fanin, at, [2]bool{aig.True: kind == aig.And}})
			contextOf[fanin.Var()] = p.common(contextOf[fanin.Var()], at)
		}
	}
	p.holds = make([]uint64, len(p.contexts))
}

func (p *pruner) extend(parent int32, l aig.Lit) int32 {
	p.contexts = append(p.contexts, context{parent, p.contexts[parent].depth + 1, l})
	return int32(len(p.contexts) - 1)
}

// common returns what two contexts share. The first may be -1, for none.
func (p *pruner) common(a, b int32) int32 {
	if a < 0 {
		return b
	}
	p.inSecond.Clear()
	p.inFirst = p.inFirst[:0]
	for a != b {
		if p.contexts[a].depth > p.contexts[b].depth {
			p.inFirst, a = append(p.inFirst, p.contexts[a].last), p.contexts[a].parent
		} else {
			p.inSecond.Set(p.contexts[b].last, aig.True)
			b = p.contexts[b].parent
		}
		p.task.Tick(edgeTicks)
	}
	for _, l := range slices.Backward(p.inFirst) {
		if value, found := p.inSecond.Get(l); found && value == aig.True {
			a = p.extend(a, l)
		}
	}
	return a
}

// inOrder returns the edges so that those whose contexts start alike are together, which lets the
// solver keep its trail.
func (p *pruner) inOrder() (edges []*edge) {
	sizes, places := make([]int32, len(p.contexts)), make([]int32, len(p.contexts))
	for i := len(sizes) - 1; i > 0; i-- {
		sizes[i]++
		sizes[p.contexts[i].parent] += sizes[i]
	}
	next := make([]int32, len(sizes)) // the first free place below each context
	for i := 1; i < len(sizes); i++ {
		parent := p.contexts[i].parent
		places[i] = next[parent] + 1
		next[i], next[parent] = places[i], next[parent]+sizes[i]
	}
	for _, node := range p.cone {
		for i := range p.edges[node] {
			edges = append(edges, &p.edges[node][i])
		}
	}
	slices.SortStableFunc(edges, func(a, b *edge) int { return cmp.Compare(places[a.context], places[b.context]) })
	return edges
}

// fixEdges makes constants of the edges that have only one value.
func (p *pruner) fixEdges() {
	for p.open = p.inOrder(); len(p.open) > 0; {
		e := p.open[0]
		p.open = p.open[1:]
		if p.never(e, aig.False) {
			e.Lit = aig.True
		} else if p.never(e, aig.True) {
			e.Lit = aig.False
		}
	}
}

// rebuild returns the root as the edges now have it.
func (p *pruner) rebuild() aig.Lit {
	images := make([]aig.Lit, len(p.edges))
	for _, node := range p.cone {
		if p.Kind(node) == aig.Input {
			images[node] = cnf.Plain(node)
			continue
		}
		fanins := make([]aig.Lit, len(p.edges[node]))
		for i, e := range p.edges[node] {
			fanins[i] = images[e.Var()] ^ e.Sign()
		}
		images[node] = p.Gate(p.Kind(node), fanins)
	}
	return images[p.Root.Var()] ^ p.Root.Sign()
}

// never reports whether an edge is known not to take a value in its context.
func (p *pruner) never(e *edge, value aig.Lit) bool {
	if e.seen[value] {
		return false
	}
	assumptions := make([]int32, p.contexts[e.context].depth, p.contexts[e.context].depth+1)
	for at := e.context; at != 0; at = p.contexts[at].parent {
		assumptions[p.contexts[at].depth-1] = p.encoder.Implying(p.contexts[at].last)
	}
	p.task.Tick(edgeTicks * len(assumptions))
	verdict := p.solver.SolveWithin(edgeCheckTicks, append(assumptions, p.encoder.Implying(e.Lit^value.Not()))...)
	if verdict == qbf.Sat {
		p.simulate()
	}
	return verdict == qbf.Unsat
}

// simulate notes the values of all edges in the solver's model, and in plays near it.
func (p *pruner) simulate() {
	random := p.task.Rand()
	for node := range len(p.Levels) {
		p.words[node] = random.Uint64()
	}
	for _, input := range p.encoder.Leaves() {
		flips := random.Uint64() & random.Uint64() & random.Uint64() & random.Uint64() & random.Uint64() &^ 1
		p.words[input.Var()] = flips ^ -uint64(aig.Constant(p.solver.Value(p.encoder.Literal(input))))
	}
	p.Simulate(p.cone, p.words)
	p.holds[0] = ^uint64(0)
	for i, c := range p.contexts[1:] {
		p.holds[i+1] = p.holds[c.parent] & aig.Word(p.words, c.last)
	}
	p.task.Tick(2*len(p.contexts) + 4*len(p.open))
	p.open = slices.DeleteFunc(p.open, func(e *edge) bool {
		word, holds := aig.Word(p.words, e.Lit), p.holds[e.context]
		e.seen = [2]bool{e.seen[0] || holds&^word != 0, e.seen[1] || holds&word != 0}
		return e.seen[0] && e.seen[1]
	})
}
