package aig

// Sink takes clauses, with literals signed as in DIMACS.
type Sink interface {
	NewVar() int32
	Add(clause ...int32)
}

const (
	pageSize  = 1 << 8
	pageBytes = 8 * pageSize
)

// code is what a node has been given in the sink.
type code struct {
	variable int32
	implies  [2]bool // by sign: the variable's literal of that sign implies the node's
	met      bool    // an earlier visit left it without a variable
}

// Encoder translates the parts of a circuit that are asked for into clauses, each part once and
// only in the directions that are needed (Plaisted and Greenbaum).
type Encoder struct {
	circuit *Circuit
	sink    Sink
	pages   []*[pageSize]code // by node; a solver often sees a small part of a large circuit
	stack   []int32
	leaves  []Lit
	held    int64
	spanned int // how many entries of pages are held
	// Open, unless it is nil, tells the gates to encode. The others are left free, like inputs.
	Open func(node int32) bool
}

// NewEncoder returns an encoder that writes to sink.
func NewEncoder(c *Circuit, sink Sink) *Encoder { return &Encoder{circuit: c, sink: sink} }

// Release tells the task that the encoder is no longer used.
func (e *Encoder) Release() {
	e.circuit.task.Hold(-e.held)
	e.held = 0
}

// Leaves returns the inputs and free gates that have a variable, in order of their first use.
func (e *Encoder) Leaves() []Lit { return e.leaves }

// Assert adds clauses that say that l holds.
func (e *Encoder) Assert(l Lit) { e.addClause([]Lit{l}, False) }

// Literal returns the sink's literal that equals l.
func (e *Encoder) Literal(l Lit) int32 {
	e.Implying(l.Not())
	return e.Implying(l)
}

func (e *Encoder) code(node int32) *code {
	page := int(node / pageSize)
	for page >= len(e.pages) {
		e.pages = append(e.pages, nil)
	}
	if e.pages[page] == nil {
		e.pages[page] = new([pageSize]code)
		size := int64(pageBytes + 8*(len(e.pages)-e.spanned))
		e.held, e.spanned = e.held+size, len(e.pages)
		e.circuit.task.Hold(size)
	}
	return &e.pages[page][node%pageSize]
}

// Implying returns a literal of the sink that implies l, and can be true whenever l is.
func (e *Encoder) Implying(l Lit) int32 {
	c := e.code(l.Var())
	if c.variable == 0 {
		c.variable = e.sink.NewVar()
		if e.isLeaf(l.Var()) {
			e.leaves, c.implies = append(e.leaves, l&^1), [2]bool{true, true}
		}
	}
	literal := c.variable
	if l.Negated() {
		literal = -literal
	}
	if !c.implies[l.Sign()] {
		c.implies[l.Sign()] = true
		e.define(l, literal)
	}
	return literal
}

func (e *Encoder) isLeaf(node int32) bool {
	return e.circuit.kinds[node] == Input || node != 0 && e.Open != nil && !e.Open(node)
}

// define adds clauses that say that the literal implies l.
func (e *Encoder) define(l Lit, literal int32) {
	fanins, sign := e.circuit.Fanins(l.Var()), l.Sign()
	switch kind := e.circuit.kinds[l.Var()]; {
	case l == False:
		e.addClause(nil, False, -literal)
	case kind == And && l.Negated():
		e.addClause(fanins, True, -literal)
	case kind == And:
		for _, fanin := range fanins {
			e.addImplication(literal, fanin)
		}
	case kind == Xor:
		e.addChoice(literal, fanins[0], fanins[1].Not()^sign, fanins[1]^sign)
	case kind == Ite:
		e.addChoice(literal, fanins[0], fanins[1]^sign, fanins[2]^sign)
	}
}

// addImplication says that the literal implies l. A disjunction gets a variable of its own only
// when it is met a second time.
func (e *Encoder) addImplication(literal int32, l Lit) {
	c := e.code(l.Var())
	if l.Negated() && e.circuit.kinds[l.Var()] == And && c.variable == 0 && !c.met && !e.isLeaf(l.Var()) {
		c.met = true
		e.addClause(e.circuit.Fanins(l.Var()), True, -literal)
		return
	}
	e.addClause([]Lit{l}, False, -literal)
}

func (e *Encoder) addChoice(literal int32, condition, then, otherwise Lit) {
	e.addClause([]Lit{condition.Not(), then}, False, -literal)
	e.addClause([]Lit{condition, otherwise}, False, -literal)
}

// addClause adds the disjunction of the extra literals and of lits, negated if sign is True.
func (e *Encoder) addClause(lits []Lit, sign Lit, extra ...int32) {
	base := len(e.stack)
	for _, l := range lits {
		literal := e.Implying(l ^ sign)
		e.stack = append(e.stack, literal)
	}
	e.stack = append(e.stack, extra...)
	e.sink.Add(e.stack[base:]...)
	e.stack = e.stack[:base]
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
				*c = code{implies: [2]bool{true, true}, met: true, variable: e.sink.NewVar()}
			default:
				c.met = true
				next = append(next, e.circuit.Fanins(l.Var())...)
			}
		}
		layer = next
	}
}
