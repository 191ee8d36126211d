package qbf

import (
	"slices"
	"strconv"
)

// Formula returns clauses with the circuit's verdict. Their variables are those of c.Prenex, under
// the same numbers, and then one innermost existential for each gate that needs one. The gates of
// a conjunction of disjunctions at the output need none. An error is one of Prenex.
func (c *Circuit) Formula() (*Formula, error) {
	c, err := c.Prenex()
	if err != nil {
		return nil, err
	}
	clauses := c.outputClauses()
	needed := make([]bool, c.Vars+len(c.Gates)+1)
	for _, literal := range slices.Concat(clauses...) {
		needed[variable(literal)] = true
	}
	for i, gate := range slices.Backward(c.Gates) {
		if needed[c.Vars+1+i] {
			for _, literal := range gate.Inputs {
				needed[variable(literal)] = true
			}
		}
	}
	var gates Block
	var definitions [][]int32
	numbers := make([]int32, len(c.Gates))
	for i, gate := range c.Gates {
		if needed[c.Vars+1+i] {
			numbers[i] = int32(c.Vars + 1 + len(gates.Vars))
			gates.Vars = append(gates.Vars, numbers[i])
			definitions = gate.appendClauses(definitions, int32(c.Vars+1+i))
		}
	}
	clauses = append(definitions, clauses...)
	for _, clause := range clauses {
		for i, literal := range clause {
			if gate := c.gateIndex(literal); gate >= 0 {
				clause[i] = negateIf(literal < 0, numbers[gate])
			}
		}
	}
	return &Formula{Prefix: appendBlock(c.Prefix, gates), Clauses: clauses}, nil
}

// outputClauses returns clauses over variables and gates that say that the output is true.
func (c *Circuit) outputClauses() (clauses [][]int32) {
	asserted := map[int32]bool{}
	for pending := []int32{c.Output}; len(pending) > 0; pending = pending[1:] {
		literal := pending[0]
		if asserted[literal] {
			continue
		}
		asserted[literal] = true
		i := c.gateIndex(literal)
		switch {
		case i < 0 || c.Gates[i].Op != And && c.Gates[i].Op != Or:
			clauses = append(clauses, []int32{literal})
		case (c.Gates[i].Op == And) == (literal > 0):
			pending = append(pending, negatedIf(literal < 0, c.Gates[i].Inputs)...)
		default:
			clauses = append(clauses, negatedIf(literal < 0, c.Gates[i].Inputs))
		}
	}
	return clauses
}

// appendClauses adds the clauses that make g the value of a gate that is no quantifier.
func (gate Gate) appendClauses(clauses [][]int32, g int32) [][]int32 {
	in := gate.Inputs
	switch gate.Op {
	case Xor:
		return append(clauses, []int32{-g, in[0], in[1]}, []int32{-g, -in[0], -in[1]}, []int32{g, -in[0], in[1]}, []int32{g, in[0], -in[1]})
	case Ite:
		return append(clauses, []int32{-g, -in[0], in[1]}, []int32{-g, in[0], in[2]}, []int32{g, -in[0], -in[1]}, []int32{g, in[0], -in[2]})
	}
	// A conjunction is the negated disjunction of its inputs' negations.
	g, in = negateIf(gate.Op == And, g), negatedIf(gate.Op == And, in)
	for _, literal := range in {
		clauses = append(clauses, []int32{g, -literal})
	}
	return append(clauses, append(in, -g))
}

// Circuit returns the formula as a conjunction of disjunctions. The variables that occur become 1,
// 2, ... in ascending order, and their names are their numbers in f. An error means an invalid f.
func (f *Formula) Circuit() (*Circuit, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	lists := slices.Clone(f.Clauses)
	for _, block := range f.Prefix {
		lists = append(lists, block.Vars)
	}
	literals := slices.Concat(lists...)
	vars := make([]int32, len(literals))
	for i, literal := range literals {
		vars[i] = variable(literal)
	}
	slices.Sort(vars)
	vars = slices.Compact(vars)
	for i, literal := range literals {
		rank, _ := slices.BinarySearch(vars, variable(literal))
		literals[i] = negateIf(literal < 0, int32(rank+1))
	}
	lists = splitLike(literals, lists)

	c := &Circuit{Vars: len(vars)}
	for _, v := range vars {
		c.Names = append(c.Names, strconv.Itoa(int(v)))
	}
	for i, block := range f.Prefix {
		c.Prefix = append(c.Prefix, Block{Universal: block.Universal, Vars: lists[len(f.Clauses)+i]})
	}
	c.conjoin(lists[:len(f.Clauses)])
	return c, nil
}

// Circuit returns the graph as a forall-exists circuit, with an exclusive or for each negation. Its
// variables are those of the Direct encoding. An error means an invalid graph.
func (g *Graph) Circuit() (*Circuit, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	e := newEncoder(g)
	bits := slices.Concat(e.clauses...)
	c := &Circuit{Vars: len(bits)} // each position is a bit's anchor, or has a selector
	for i, bit := range bits {
		if selector := e.place(bit); selector != 0 {
			bits[i] = c.addGate(Xor, bit, selector)
		}
	}
	c.Prefix = appendBlock(appendBlock(nil, Block{Universal: true, Vars: e.universals}), Block{Vars: e.existentials})
	c.conjoin(splitLike(bits, e.clauses))
	return c, nil
}

// conjoin makes the output the conjunction of the clauses.
func (c *Circuit) conjoin(clauses [][]int32) {
	conjuncts := make([]int32, len(clauses))
	for i, clause := range clauses {
		conjuncts[i] = c.addGate(Or, clause...)
	}
	c.Output = c.addGate(And, conjuncts...)
}

// negatedIf returns a copy of the literals, or their negations.
func negatedIf(negate bool, literals []int32) []int32 {
	copied := make([]int32, len(literals), len(literals)+1)
	for i, literal := range literals {
		copied[i] = negateIf(negate, literal)
	}
	return copied
}
