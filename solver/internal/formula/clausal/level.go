package clausal

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// level is one block's solver. It holds the gates of that level which its clauses need. Nodes of
// outer levels are imported as free variables, and assumed at their values.
type level struct {
	*board
	depth   int
	solver  *sat.Solver
	encoder *aig.Encoder

	sorted  int       // how many of the encoder's leaves have been sorted into the next two
	imports []binding // outermost first, since those change least
	inputs  []binding

	refinements, expansions int
	goals                   []aig.Lit // the conjuncts of the player's goal that it decides
	assumptions             []int32
}

type binding struct{ node, variable int32 }

func newLevel(b *board, depth int) *level {
	l := &level{board: b, depth: depth, solver: sat.New(b.task)}
	l.encoder = aig.NewEncoder(b.circuit, l.solver)
	l.encoder.Open = func(n int32) bool { return int(b.nodes[n].level) == depth }
	l.encoder.Private = func(n int32) bool { return b.nodes[n].users < manyUsers }
	return l
}

func (l *level) release() {
	l.solver.Release()
	l.encoder.Release()
}

// bindLeaves takes note of the encoder's new leaves.
func (l *level) bindLeaves() {
	known := len(l.imports)
	for _, leaf := range l.encoder.Leaves()[l.sorted:] {
		if b := (binding{leaf.Var(), l.encoder.Implying(leaf)}); l.levelOf(leaf) < l.depth {
			l.imports = append(l.imports, b)
		} else if int(leaf.Var()) < l.originals {
			l.inputs = append(l.inputs, b)
		}
	}
	if l.sorted = len(l.encoder.Leaves()); len(l.imports) > known {
		slices.SortStableFunc(l.imports, func(a, b binding) int { return cmp.Compare(l.nodes[a.node].level, l.nodes[b.node].level) })
	}
}

// move seeks a move that meets all that the level has learnt, and plays it.
func (l *level) move() bool {
	l.bindLeaves()
	l.assumptions = l.assumptions[:0]
	for _, b := range l.imports {
		l.assumptions = append(l.assumptions, cnf.WithSign(b.variable, l.actual(cnf.Plain(b.node)).Signed()))
	}
	l.task.Tick(edgeTicks * (len(l.imports) + len(l.blocks[l.depth])))
	if !l.solver.Solve(l.assumptions...) {
		return false
	}
	for _, b := range l.inputs {
		l.nodes[b.node].value = l.solver.Value(b.variable)
	}
	l.moved(l.depth)
	return true
}

// refutation appends the outer literals that left no move.
func (l *level) refutation(cube []aig.Lit) []aig.Lit {
	for _, literal := range l.solver.Core() {
		cube = append(cube, l.encoder.Source(literal))
	}
	return cube
}
