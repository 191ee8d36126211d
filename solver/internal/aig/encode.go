package aig

import (
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Sink takes clauses, with literals signed as in DIMACS.
type Sink interface {
	NewVar() int32
	Add(clause ...int32)
	SetPhase(literal int32)
}

const (
	pageSize  = 1 << 8
	pageBytes = 8 * pageSize
)

// longestRepeat is the most literals that merging a gate into its user's clause may repeat.
const longestRepeat = 3

// code is what a node has been given in the sink.
type code struct {
	variable int32
	implies  uint8 // a bit for each sign: the variable's literal of that sign implies the node's
	asserted uint8 // likewise
	met      bool  // an earlier visit left it without a variable
}

const bothSigns = 0b11

// Encoder translates the parts of a circuit that are asked for into clauses, each part once and
// only in the directions that are needed (Plaisted and Greenbaum).
type Encoder struct {
	circuit *Circuit
	sink    Sink
	pages   []*[pageSize]code // by node; a solver often sees a small part of a large circuit
	filled  int               // pages that are not nil
	nodes   []int32           // by variable
	stack   []int32           // the clauses under construction
	leaves  []Lit
	memory  race.Account
	// Open, unless it is nil, tells the gates to encode. The others are left free, like inputs.
	Open func(node int32) bool
	// Private, unless it is nil, tells the gates that have one user. They need no variable, as their
	// clauses are merged into that user's. Otherwise only a disjunction is merged, at its first use.
	Private func(node int32) bool
}

// NewEncoder returns an encoder that writes to sink.
func NewEncoder(c *Circuit, sink Sink) *Encoder {
	return &Encoder{circuit: c, sink: sink, memory: c.task.NewAccount()}
}

// Release tells the task that the encoder is no longer used.
func (e *Encoder) Release() { e.memory.Set(0) }

// Leaves returns the inputs and free gates that have a variable, in order of their first use.
func (e *Encoder) Leaves() []Lit { return e.leaves }

// Source returns the circuit's literal for one that the encoder has given out.
func (e *Encoder) Source(literal int32) Lit {
	return cnf.Plain(e.nodes[cnf.Var(literal)]) ^ Constant(literal < 0)
}

// Assert adds clauses that say that l holds.
func (e *Encoder) Assert(l Lit) {
	c, sign := e.code(l.Var()), uint8(1)<<l.Sign()
	if l == True || c.asserted&sign != 0 {
		return
	}
	c.asserted |= sign
	if !e.circuit.IsConjunction(l) || e.isLeaf(l.Var()) || c.variable != 0 {
		e.addEither(len(e.stack), l)
		return
	}
	for _, conjunct := range e.circuit.Fanins(l.Var()) {
		e.Assert(conjunct)
	}
}

// Forbid adds a clause that says that the literals do not all hold.
func (e *Encoder) Forbid(cube []Lit) {
	for _, l := range cube {
		e.push(l.Not())
	}
	e.sink.Add(e.stack...)
	e.stack = e.stack[:0]
}

// Literal returns the sink's literal that equals l.
func (e *Encoder) Literal(l Lit) int32 {
	e.Implying(l.Not())
	return e.Implying(l)
}

// Implying returns a literal of the sink that implies l, and can be true whenever l is.
func (e *Encoder) Implying(l Lit) int32 {
	c := e.code(l.Var())
	fresh := c.variable == 0
	if fresh {
		c.variable = e.newVariable(l.Var())
	}
	literal := cnf.WithSign(c.variable, 1-2*int32(l.Sign()))
	switch {
	case fresh && e.isLeaf(l.Var()):
		e.leaves, c.implies = append(e.leaves, l&^1), bothSigns
	case fresh && l.Negated():
		e.sink.SetPhase(-literal) // the value that demands nothing
	}
	if sign := uint8(1) << l.Sign(); c.implies&sign == 0 {
		c.implies |= sign
		base := len(e.stack)
		e.stack = append(e.stack, -literal)
		e.unfold(base, l)
		e.stack = e.stack[:base]
	}
	return literal
}

func (e *Encoder) newVariable(node int32) int32 {
	variable := e.sink.NewVar()
	for len(e.nodes) < int(variable) {
		e.nodes = append(e.nodes, 0)
	}
	e.nodes = append(e.nodes, node)
	return variable
}

func (e *Encoder) code(node int32) *code {
	page := int(node / pageSize)
	for page >= len(e.pages) {
		e.pages = append(e.pages, nil)
	}
	if e.pages[page] == nil {
		e.pages[page] = new([pageSize]code)
		e.filled++
		e.memory.Set(int64(pageBytes*e.filled + 8*len(e.pages) + 4*len(e.nodes)))
	}
	return &e.pages[page][node%pageSize]
}

func (e *Encoder) isLeaf(node int32) bool {
	return e.circuit.kinds[node] == Input || node != 0 && e.Open != nil && !e.Open(node)
}

func (e *Encoder) push(l Lit) {
	literal := e.Implying(l)
	e.stack = append(e.stack, literal)
}

// mergeable reports whether a literal is a private gate that has no variable.
func (e *Encoder) mergeable(l Lit) bool {
	return e.Private != nil && e.Private(l.Var()) && !e.isLeaf(l.Var()) && e.code(l.Var()).variable == 0
}

// firstUse reports, once, that a literal is a disjunction without a variable.
func (e *Encoder) firstUse(l Lit) bool {
	if e.Private != nil || !e.circuit.IsConjunction(l.Not()) || e.isLeaf(l.Var()) {
		return false
	}
	c := e.code(l.Var())
	first := c.variable == 0 && !c.met
	c.met = true
	return first
}

// addEither adds clauses that say that l holds, or one of the literals on the stack from base on.
func (e *Encoder) addEither(base int, l Lit) {
	if others := len(e.stack) - base; others <= longestRepeat && e.mergeable(l) || others <= 1 && e.firstUse(l) {
		e.unfold(base, l)
	} else {
		e.addClause(base, l)
	}
}

// addClause adds the disjunction of the given literals and those on the stack from base on.
func (e *Encoder) addClause(base int, lits ...Lit) {
	top := len(e.stack)
	for _, l := range lits {
		e.push(l)
	}
	e.sink.Add(e.stack[base:]...)
	e.stack = e.stack[:top]
}

// unfold is addEither in terms of a gate's fanins.
func (e *Encoder) unfold(base int, gate Lit) {
	fanins, sign, top := e.circuit.Fanins(gate.Var()), gate.Sign(), len(e.stack)
	switch kind := e.circuit.kinds[gate.Var()]; {
	case gate == False:
		e.addClause(base)
	case kind == Xor:
		e.addClause(base, fanins[0], fanins[1]^sign)
		e.addClause(base, fanins[0].Not(), fanins[1].Not()^sign)
	case kind == Ite:
		e.push(fanins[0].Not())
		e.addEither(base, fanins[1]^sign)
		e.stack = e.stack[:top]
		e.push(fanins[0])
		e.addEither(base, fanins[2]^sign)
	case kind == And && gate.Negated():
		if held := e.pushDisjuncts(fanins, False); held != False {
			e.addEither(base, held)
		} else {
			e.addClause(base)
		}
	default:
		for _, fanin := range fanins {
			e.addEither(base, fanin)
		}
	}
	e.stack = e.stack[:top]
}

// pushDisjuncts pushes the negations of an AND's fanins. It holds back one that could be merged,
// unless one is held already.
func (e *Encoder) pushDisjuncts(fanins []Lit, held Lit) Lit {
	for _, fanin := range fanins {
		switch mergeable := e.mergeable(fanin); {
		case mergeable && e.circuit.IsConjunction(fanin):
			held = e.pushDisjuncts(e.circuit.Fanins(fanin.Var()), held)
		case mergeable && held == False:
			held = fanin.Not()
		default:
			e.push(fanin.Not())
		}
	}
	return held
}

// Window leaves the gates at the given depth below the roots free, so that encoding the roots
// stops there. What the window refutes, the whole circuit does. It must precede other use.
func (e *Encoder) Window(roots []Lit, depth int) {
	for layer := roots; len(layer) > 0; depth-- {
		var next []Lit
		for _, l := range layer {
			switch c := e.code(l.Var()); {
			case c.met || l.Var() == 0:
			case depth == 0:
				*c = code{implies: bothSigns, met: true, variable: e.newVariable(l.Var())}
			default:
				c.met = true
				next = append(next, e.circuit.Fanins(l.Var())...)
			}
		}
		layer = next
	}
}
