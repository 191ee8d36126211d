package tree

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// levels is a set of depths in the tree, which is therefore at most maxDepth deep.
type levels uint64

const maxDepth = 64

// builder makes attempts on one graph, which has clauses and no empty one.
type builder struct {
	board
	graph *qbf.Graph

	path   []decision
	leaves int
	bound  int // the cost at which the attempt gives up

	cone    []int32 // the unspent clauses behind the last conflict
	visited []bool  // by bit, during a trace
	traced  []int32
	chooser
}

type decision struct {
	cnf.Lit
	rationed bool // the opposite value is still to be refuted
}

// newBuilder returns a builder for g.
func newBuilder(t *race.Task, g *qbf.Graph) *builder {
	b := &builder{board: newBoard(t, g), graph: g, visited: make([]bool, g.Bits+1)}
	b.chooser = newChooser(t, g.Bits, len(b.positions))
	t.Hold(int64(12*len(b.positions) + 40*g.Bits))
	return b
}

// attempt tries to build a random tree whose cost, its leaves and spent clauses together, is below
// the bound. It returns the spent clauses with their signs, or nil.
func (b *builder) attempt(bound int) (spent [][]int32) {
	b.reopen()
	b.leaves, b.bound = 0, bound
	if _, refuted := b.refute(); !refuted {
		return nil
	}
	negations := b.negations()
	for _, c := range b.spent {
		spent = append(spent, negations[c])
	}
	return spent
}

// negations returns the signs of the last attempt. In clauses that it has not spent, each bit has
// its commoner sign, so that they distract a solver least.
func (b *builder) negations() qbf.Negations {
	negations := cnf.CloneClauses(b.graph.Clauses)
	for c, clause := range negations {
		for i, p := range b.clause(int32(c)) {
			if uses := b.uses[p.bit]; p.spent == negated || p.spent == open && uses[negated] > uses[plain] {
				clause[i] = -p.bit
			}
		}
	}
	return negations
}

// refute closes the present node, and returns the levels whose decisions that rests on.
func (b *builder) refute() (needed levels, refuted bool) {
	if conflict, _ := b.propagate(); conflict != none {
		return b.closeLeaf(conflict), len(b.spent)+b.leaves < b.bound
	}
	if len(b.path) == maxDepth {
		return 0, false
	}
	return b.branch(b.choose())
}

// branch refutes both values of the move's bit, or one if its refutation does not need the bit.
func (b *builder) branch(m move) (needed levels, refuted bool) {
	if m.Var() == 0 {
		return 0, false
	}
	if m.shared {
		b.share(m)
		defer b.unshare(m.Var())
	}
	depth, length := len(b.path), len(b.trail)
	for _, d := range [...]decision{{m.Lit, true}, {m.Not(), false}} {
		b.assign(d.Lit, none)
		b.path = append(b.path, d)
		b.ration()
		own, refuted := b.refute()
		b.path = b.path[:depth]
		b.undo(length)
		if !refuted || own&(1<<depth) == 0 {
			return own, refuted
		}
		needed |= own
	}
	return needed &^ (1 << depth), true
}

// ration keeps half of each decision's clauses for its second branch: once the first has spent
// the other half, open positions count as true.
func (b *builder) ration() {
	for _, d := range b.path {
		b.satisfies[d.Var()] = 1 << signOf(d.Lit)
		if d.rationed && 2*int(b.uses[d.Var()][signOf(d.Not())]) >= len(b.incidence.Of(d.Var())) {
			b.satisfies[d.Var()] |= 1 << open
		}
	}
}

func (b *builder) closeLeaf(conflict int32) (needed levels) {
	needed = b.trace(conflict)
	for _, c := range b.cone {
		b.spend(c)
	}
	if invariant.On {
		invariant.Check(b.closes(conflict), "the spent clauses do not refute a leaf")
	}
	b.leaves++
	b.ration()
	return needed
}

// closes reports whether the traced clauses' signs make the conflict false, and each of the others
// true in just the bit that it implied.
func (b *builder) closes(conflict int32) bool {
	for _, c := range b.traced {
		for _, p := range b.clause(c) {
			want := b.value(p.bit)
			if c == conflict || b.reasons[p.bit] != c {
				want = want.opposite()
			}
			if p.spent != want {
				return false
			}
		}
	}
	return true
}

// trace follows a conflict back to its decisions, and sets b.cone.
func (b *builder) trace(conflict int32) (needed levels) {
	b.cone = b.cone[:0]
	b.traced = append(b.traced[:0], conflict)
	for i := 0; i < len(b.traced); i++ {
		c := b.traced[i]
		if !b.isSpent(c) {
			b.cone = append(b.cone, c)
		}
		for _, p := range b.clause(c) {
			if reason := b.reasons[p.bit]; !b.visited[p.bit] && reason != none {
				b.traced = append(b.traced, reason)
			}
			b.visited[p.bit] = true
		}
	}
	for depth, d := range b.path {
		if b.visited[d.Var()] {
			needed |= 1 << depth
		}
	}
	for _, bit := range b.trail {
		b.visited[bit] = false
	}
	b.task.Tick(visitTicks * len(b.trail))
	return needed
}
