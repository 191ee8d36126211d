package expand

import (
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// level is one block's solver. The block's variables come first in it; those of outer levels are
// imported as they turn up, and assumed in every call.
type level struct {
	*search
	depth  int
	block  block
	solver *sat.Solver
	known  int // lines in the solver

	imported map[int32]int32 // from the formula's variables to the solver's
	imports  []binding
	sources  map[int32]int32 // the inverse of imported

	// guarded levels pass their lines outwards, so they put each under a guard, and pass on only
	// those that a refutation used.
	guarded bool
	guards  []int32
	lineOf  map[int32]*line

	nodes     map[edge]*node
	selectors map[string]int32 // by the literals that they falsify
	selected  []int32          // by clause, for those with no inner universal

	assumptions, clause, options []int32
	key                          []byte
}

type binding struct{ source, image int32 }

func newLevel(s *search, depth int) *level {
	l := &level{
		search: s, depth: depth, block: s.matrix.blocks[depth], solver: sat.New(s.task), guarded: depth >= 2,
		imported: map[int32]int32{}, sources: map[int32]int32{}, lineOf: map[int32]*line{},
		nodes: map[edge]*node{}, selectors: map[string]int32{},
	}
	for range l.block.size() {
		l.solver.NewVar()
	}
	l.addClauses(depth, 0)
	return l
}

// move seeks a move that wins against all known lines, and plays it.
func (l *level) move() bool {
	l.assumptions = append(l.assumptions[:0], l.guards...)
	for _, b := range l.imports {
		l.assumptions = append(l.assumptions, cnf.WithSign(b.image, l.play.literal(b.source)))
	}
	l.task.Tick(scanTicks * (len(l.assumptions) + l.block.size()))
	if !l.solver.Solve(l.assumptions...) {
		return false
	}
	for v := l.block.first; v < l.block.end; v++ {
		l.play[v] = l.solver.Value(v - l.block.first + 1)
	}
	return true
}

// core returns the lines that left no move, and the player's deepest outer level that had a
// part in that, or -1.
func (l *level) core() (lines []*line, blamed int) {
	blamed = -1
	for _, literal := range l.solver.Core() {
		if used, found := l.lineOf[literal]; found {
			lines = append(lines, used)
		} else if source := l.sources[cnf.Var(literal)]; l.matrix.universal(source) == l.block.universal {
			blamed = max(blamed, l.matrix.level(source))
		}
	}
	return lines, blamed
}

// translate returns the solver's literal for one of the player's, or of an outer level.
func (l *level) translate(literal int32) int32 {
	v := cnf.Var(literal)
	if v >= l.block.end {
		return cnf.WithSign(l.image[v], literal)
	}
	if v >= l.block.first {
		return cnf.WithSign(v-l.block.first+1, literal)
	}
	image, found := l.imported[v]
	if !found {
		image = l.solver.NewVar()
		l.imported[v], l.sources[image] = image, v
		l.imports = append(l.imports, binding{v, image})
	}
	return cnf.WithSign(image, literal)
}

// newGuard returns a variable that switches a line on, or 0 at a level that needs none.
func (l *level) newGuard() int32 {
	if !l.guarded {
		return 0
	}
	return l.solver.NewVar()
}

// addUnder adds a clause that holds under a guard, and returns its buffer.
func (l *level) addUnder(guard int32, clause []int32) []int32 {
	if guard != 0 {
		clause = append(clause, -guard)
	}
	l.solver.Add(clause...)
	return clause
}
