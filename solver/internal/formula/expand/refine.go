package expand

import (
	"encoding/binary"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// node stands for the start of a line. Lines that start alike share the player's replies.
type node struct {
	first int32 // the solver's copy of the reply's first variable
	guard int32
}

type edge struct {
	from *node
	move string
}

// refine makes the level's moves win against one more line.
func (l *level) refine(opponent *line) {
	var at *node
	depth := l.depth + 1
	for rest := opponent; rest != nil; rest, depth = rest.rest, depth+2 {
		for i := range len(rest.move) {
			l.chosen[int(l.matrix.blocks[depth].first)+i] = rest.move[i] == 1
		}
		l.task.Tick(scanTicks * len(rest.move))
		if depth < l.matrix.innermost() {
			at = l.reply(edge{at, rest.move}, depth+1)
		}
	}
	var guard int32
	if l.block.universal {
		guard = l.newGuard()
		l.falsifySome(guard)
	} else {
		guard = at.guard
	}
	if l.guarded && l.lineOf[guard] == nil {
		l.guards, l.lineOf[guard] = append(l.guards, guard), opponent
	}
}

// reply maps the block at a depth to its copy at the end of an edge.
func (l *level) reply(e edge, depth int) *node {
	block := l.matrix.blocks[depth]
	n, known := l.nodes[e]
	if !known {
		n = &node{first: l.solver.NewVar()}
		for range block.size() - 1 {
			l.solver.NewVar()
		}
		l.nodes[e] = n
	}
	for v := block.first; v < block.end; v++ {
		l.image[v] = n.first + v - block.first
	}
	if !known && !block.universal {
		n.guard = l.newGuard()
		if l.guarded && e.from != nil {
			l.solver.Add(-n.guard, e.from.guard)
		}
		l.addClauses(depth, n.guard)
	}
	return n
}

// addClauses adds the clauses of a level as the current line leaves them.
func (l *level) addClauses(depth int, guard int32) {
	for _, clause := range l.matrix.clausesAt(depth) {
		if !l.satisfiedByLine(clause) {
			l.clause = l.addUnder(guard, l.remainder(clause))
		}
	}
}

// falsifySome demands that some clause be false against the current line. The clauses of outer
// levels are left out, as the moves made there satisfy them.
func (l *level) falsifySome(guard int32) {
	l.options = l.options[:0]
	if l.selected == nil {
		l.selected = make([]int32, len(l.matrix.clauses)-l.matrix.firstClause(l.depth))
	}
	final := l.depth+1 == l.matrix.innermost()
	for c, clause := range l.matrix.clauses[l.matrix.firstClause(l.depth):] {
		if l.satisfiedByLine(clause) {
			continue
		}
		if !final || l.selected[c] == 0 {
			l.clause = l.remainder(clause)
			l.selected[c] = l.selector(l.clause)
		}
		l.options = append(l.options, l.selected[c])
	}
	l.options = l.addUnder(guard, l.options)
}

// selector returns a literal that implies that all the given ones are false.
func (l *level) selector(literals []int32) int32 {
	if len(literals) == 1 {
		return -literals[0]
	}
	l.key = l.key[:0]
	for _, literal := range literals {
		l.key = binary.LittleEndian.AppendUint32(l.key, uint32(literal))
	}
	selector, found := l.selectors[string(l.key)]
	if !found {
		selector = l.solver.NewVar()
		l.selectors[string(l.key)] = selector
		for _, literal := range literals {
			l.solver.Add(-selector, -literal)
		}
	}
	return selector
}

func (l *level) setByLine(literal int32) bool {
	return cnf.Var(literal) >= l.block.end && l.matrix.universal(literal) != l.block.universal
}

func (l *level) satisfiedByLine(clause []int32) bool {
	l.task.Tick(scanTicks * len(clause))
	for _, literal := range clause {
		if l.chosen.holds(literal) && l.setByLine(literal) {
			return true
		}
	}
	return false
}

// remainder translates the literals that the current line leaves open, into l.clause's buffer.
func (l *level) remainder(clause []int32) []int32 {
	rest := l.clause[:0]
	for _, literal := range clause {
		if !l.setByLine(literal) {
			rest = append(rest, l.translate(literal))
		}
	}
	return rest
}
