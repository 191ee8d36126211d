package clausal

import "github.com/adsat-solver/adsat/solver/internal/aig"

// A gate with one user needs no variable: its clauses are merged into that user's, unless that
// would repeat more literals than this.
const longestRepeat = 3

// forbid learns that a cube must not hold.
func (l *level) forbid(cube []aig.Lit) {
	l.refinements++
	for _, lit := range cube {
		l.push(lit.Not())
	}
	l.solver.Add(l.stack...)
	l.stack = l.stack[:0]
}

// assert adds clauses that make a literal hold.
func (l *level) assert(goal aig.Lit) {
	n := &l.nodes[goal.Var()]
	switch {
	case goal == aig.True:
	case goal == aig.False:
		l.solver.Add()
	case int(n.level) < l.depth || l.circuit.Kind(goal.Var()) == aig.Input:
		l.solver.Add(l.literal(goal))
	case n.asserted>>goal.Sign()&1 == 1:
	case l.isConjunction(goal):
		n.asserted |= 1 << goal.Sign()
		for _, conjunct := range l.circuit.Fanins(goal.Var()) {
			l.assert(conjunct)
		}
	case n.users > 1:
		l.solver.Add(l.literal(goal))
	default:
		n.asserted |= 1 << goal.Sign()
		l.unfold(0, goal)
	}
}

func (b *board) isConjunction(lit aig.Lit) bool {
	return !lit.Negated() && b.circuit.Kind(lit.Var()) == aig.And
}

// literal returns a literal of the solver that implies the circuit's.
func (l *level) literal(lit aig.Lit) int32 {
	n := &l.nodes[lit.Var()]
	if int(n.level) < l.depth {
		return signed(l.importNode(lit.Var()), lit.Negated())
	}
	isGate := l.circuit.Kind(lit.Var()) != aig.Input
	if n.variable == 0 {
		n.variable = l.solver.NewVar()
		if isGate {
			l.solver.SetPhase(signed(n.variable, !lit.Negated())) // the value that demands nothing
		}
	}
	literal := signed(n.variable, lit.Negated())
	if isGate && n.encoded>>lit.Sign()&1 == 0 {
		n.encoded |= 1 << lit.Sign()
		base := len(l.stack)
		l.stack = append(l.stack, -literal)
		l.unfold(base, lit)
		l.stack = l.stack[:base]
	}
	return literal
}

func (l *level) importNode(id int32) int32 {
	variable, found := l.imported[id]
	if !found {
		variable = l.solver.NewVar()
		l.imported[id], l.sources[variable] = variable, id
		l.imports = append(l.imports, binding{id, variable})
	}
	return variable
}

func (l *level) push(lit aig.Lit) {
	literal := l.literal(lit)
	l.stack = append(l.stack, literal)
}

// mergeable reports whether a literal is a gate of this level that can do without a variable.
func (l *level) mergeable(lit aig.Lit) bool {
	n := &l.nodes[lit.Var()]
	return n.users <= 1 && n.variable == 0 && int(n.level) == l.depth && l.circuit.Kind(lit.Var()) != aig.Input
}

// addEither adds clauses that say that lit holds, or one of the literals on the stack from base on.
func (l *level) addEither(base int, lit aig.Lit) {
	if l.mergeable(lit) && len(l.stack)-base <= longestRepeat {
		l.unfold(base, lit)
		return
	}
	l.push(lit)
	l.solver.Add(l.stack[base:]...)
	l.stack = l.stack[:len(l.stack)-1]
}

// unfold is addEither in terms of a gate's fanins.
func (l *level) unfold(base int, gate aig.Lit) {
	fanins, sign, top := l.circuit.Fanins(gate.Var()), gate.Sign(), len(l.stack)
	switch kind := l.circuit.Kind(gate.Var()); {
	case kind == aig.Xor:
		l.push(fanins[0])
		l.push(fanins[1] ^ sign)
		l.solver.Add(l.stack[base:]...)
		l.stack = l.stack[:top]
		l.push(fanins[0].Not())
		l.push(fanins[1].Not() ^ sign)
		l.solver.Add(l.stack[base:]...)
	case kind == aig.Ite:
		l.push(fanins[0].Not())
		l.addEither(base, fanins[1]^sign)
		l.stack = l.stack[:top]
		l.push(fanins[0])
		l.addEither(base, fanins[2]^sign)
	case gate.Negated():
		if held := l.pushDisjuncts(fanins, aig.False); held != aig.False {
			l.addEither(base, held)
		} else {
			l.solver.Add(l.stack[base:]...)
		}
	default:
		for _, fanin := range fanins {
			l.addEither(base, fanin)
		}
	}
	l.stack = l.stack[:top]
}

// pushDisjuncts pushes the negations of an AND's fanins. It holds back one that could be merged,
// unless one is held already.
func (l *level) pushDisjuncts(fanins []aig.Lit, held aig.Lit) aig.Lit {
	for _, fanin := range fanins {
		switch mergeable := l.mergeable(fanin); {
		case mergeable && l.isConjunction(fanin):
			held = l.pushDisjuncts(l.circuit.Fanins(fanin.Var()), held)
		case mergeable && held == aig.False:
			held = fanin.Not()
		default:
			l.push(fanin.Not())
		}
	}
	return held
}
