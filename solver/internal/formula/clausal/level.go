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
	depth  int
	solver *sat.Solver

	imported map[int32]int32 // from node to variable
	sources  map[int32]int32 // the inverse
	imports  []binding       // outermost first when sorted, since those change least
	sorted   int

	refinements, expansions int
	assumptions, stack      []int32
}

type binding struct{ node, variable int32 }

func newLevel(b *board, depth int) *level {
	return &level{board: b, depth: depth, solver: sat.New(b.task), imported: map[int32]int32{}, sources: map[int32]int32{}}
}

func signed(variable int32, negated bool) int32 {
	if negated {
		return -variable
	}
	return variable
}

// move seeks a move that meets all that the level has learnt, and plays it.
func (l *level) move() bool {
	if l.sorted < len(l.imports) {
		slices.SortStableFunc(l.imports, func(a, b binding) int { return cmp.Compare(l.nodes[a.node].level, l.nodes[b.node].level) })
		l.sorted = len(l.imports)
	}
	l.assumptions = l.assumptions[:0]
	for _, b := range l.imports {
		l.assumptions = append(l.assumptions, signed(b.variable, !l.holds(cnf.Plain(b.node))))
	}
	l.task.Tick(edgeTicks * (len(l.imports) + len(l.blocks[l.depth])))
	if !l.solver.Solve(l.assumptions...) {
		return false
	}
	for _, input := range l.blocks[l.depth] {
		if n := &l.nodes[input.Var()]; n.variable != 0 {
			n.value = l.solver.Value(n.variable)
		}
	}
	l.moved(l.depth)
	return true
}

// refutation appends the outer literals that left no move.
func (l *level) refutation(cube []aig.Lit) []aig.Lit {
	for _, literal := range l.solver.Core() {
		cube = append(cube, cnf.Plain(l.sources[max(literal, -literal)])^aig.Constant(literal < 0))
	}
	return cube
}
