package circuit

// Sink takes clauses, with literals signed as in DIMACS.
type Sink interface {
	NewVar() int32
	Add(clause ...int32)
}

const pageSize = 1 << 8

// Encoder translates the parts of a circuit that are asked for into clauses, each part once.
type Encoder struct {
	circuit *Circuit
	sink    Sink
	// pages holds each node's variable. A solver often sees a small part of a large circuit.
	pages  []*[pageSize]int32
	stack  []int32
	inputs []Lit
}

// NewEncoder returns an encoder that writes to sink.
func NewEncoder(c *Circuit, sink Sink) *Encoder { return &Encoder{circuit: c, sink: sink} }

// Inputs returns the inputs that have a variable, in order of their first use.
func (e *Encoder) Inputs() []Lit { return e.inputs }

// Assert adds clauses that say that l holds.
func (e *Encoder) Assert(l Lit) {
	node := l.Node()
	switch {
	case l == True:
	case l == False:
		e.sink.Add()
	case e.circuit.kinds[node] != And || *e.variable(node) != 0:
		e.sink.Add(e.Literal(l))
	case l.Negated():
		e.addNegations(e.circuit.Fanins(node))
	default:
		e.sink.Add(e.Literal(l))
	}
}

// addNegations adds the clause of the literals' negations and the extra literals.
func (e *Encoder) addNegations(lits []Lit, extra ...int32) {
	base := len(e.stack)
	for _, l := range lits {
		literal := e.Literal(l)
		e.stack = append(e.stack, -literal)
	}
	e.stack = append(e.stack, extra...)
	e.sink.Add(e.stack[base:]...)
	e.stack = e.stack[:base]
}

// Literal returns the sink's literal that equals l.
func (e *Encoder) Literal(l Lit) int32 {
	v := e.variable(l.Node())
	if *v == 0 {
		*v = e.define(l.Node())
	}
	if l.Negated() {
		return -*v
	}
	return *v
}

func (e *Encoder) variable(node int32) *int32 {
	page := int(node / pageSize)
	for page >= len(e.pages) {
		e.pages = append(e.pages, nil)
	}
	if e.pages[page] == nil {
		e.pages[page] = new([pageSize]int32)
	}
	return &e.pages[page][node%pageSize]
}

func (e *Encoder) define(node int32) int32 {
	fanins := e.circuit.Fanins(node)
	for _, fanin := range fanins {
		e.Literal(fanin)
	}
	out := e.sink.NewVar()
	switch e.circuit.kinds[node] {
	case Const:
		e.add(-out)
	case Input:
		e.inputs = append(e.inputs, Plain(node))
	case And:
		for _, fanin := range fanins {
			e.add(-out, e.Literal(fanin))
		}
		e.addNegations(fanins, out)
	case Xor:
		b := e.Literal(fanins[1])
		e.addChoice(out, e.Literal(fanins[0]), -b, b)
	case Ite:
		e.addChoice(out, e.Literal(fanins[0]), e.Literal(fanins[1]), e.Literal(fanins[2]))
	}
	return out
}

func (e *Encoder) addChoice(out, condition, then, otherwise int32) {
	e.add(-out, -condition, then)
	e.add(out, -condition, -then)
	e.add(-out, condition, otherwise)
	e.add(out, condition, -otherwise)
}

// add copies the clause to the stack, so that it does not escape to the heap.
func (e *Encoder) add(clause ...int32) { e.addNegations(nil, clause...) }

// Window leaves the gates at the given depth below the roots unconstrained, so that encoding the
// roots stops there. What the window refutes, the whole circuit does. It must precede other use.
func (e *Encoder) Window(roots []Lit, depth int) {
	const inside = -1
	var visited []int32
	layer := roots
	for ; len(layer) > 0; depth-- {
		var next []Lit
		for _, l := range layer {
			switch v := e.variable(l.Node()); {
			case *v != 0 || l.Node() == 0:
			case depth == 0:
				*v = e.sink.NewVar()
			default:
				*v, visited = inside, append(visited, l.Node())
				next = append(next, e.circuit.Fanins(l.Node())...)
			}
		}
		layer = next
	}
	for _, node := range visited {
		*e.variable(node) = 0
	}
}
