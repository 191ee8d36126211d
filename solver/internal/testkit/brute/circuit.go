package brute

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
)

// Circuit decides a circuit of up to about twenty variables as it is written, quantifier gates included.
func Circuit(c *qbf.Circuit) qbf.Verdict {
	e := evaluator{c, make([]bool, c.Vars+1)}
	return verdict(e.over(circuitOrder(c), c.Output))
}

// CheckCircuit returns an error unless the verdict is right and, where the player of the outermost
// block of the prenex form wins, the assignment wins for them. Variables left out count as false.
func CheckCircuit(c *qbf.Circuit, got qbf.Verdict, assignment []int32) error {
	if want := Circuit(c); got != want {
		return fmt.Errorf("verdict %v, want %v for %v", got, want, c)
	}
	prenex, err := c.Prenex()
	if err != nil || len(prenex.Prefix) == 0 || prenex.Prefix[0].Universal != (got == qbf.Unsat) {
		return err
	}
	e, outer := evaluator{prenex, make([]bool, prenex.Vars+1)}, prenex.Prefix[0].Vars
	for _, v := range outer {
		e.values[v] = slices.Contains(assignment, v)
	}
	if verdict(e.over(circuitOrder(prenex)[len(outer):], prenex.Output)) != got {
		return fmt.Errorf("assignment %v does not win %v", assignment, prenex)
	}
	return nil
}

// circuitOrder lists all of c's variables in prefix order, the unbound ones first.
func circuitOrder(c *qbf.Circuit) []binding {
	all := make([]int32, c.Vars)
	for i := range all {
		all[i] = int32(i + 1)
	}
	return closed(&qbf.Formula{Prefix: c.Prefix, Clauses: [][]int32{all}})
}

type evaluator struct {
	*qbf.Circuit
	values []bool
}

// over returns the value of a literal under quantifiers.
func (e evaluator) over(order []binding, literal int32) bool {
	if len(order) == 0 {
		return e.value(literal, make([]int8, len(e.Gates)))
	}
	next := order[0]
	defer func(outer bool) { e.values[next.variable] = outer }(e.values[next.variable])
	for _, e.values[next.variable] = range [...]bool{false, true} {
		if e.over(order[1:], literal) != next.universal {
			return !next.universal
		}
	}
	return next.universal
}

// value keeps in known, as 1 or -1, the values of gates under the present assignment.
func (e evaluator) value(literal int32, known []int8) bool {
	if literal < 0 {
		return !e.value(-literal, known)
	}
	i := int(literal) - e.Vars - 1
	if i < 0 {
		return e.values[literal]
	}
	if known[i] == 0 {
		known[i] = -1
		if e.gate(e.Gates[i], known) {
			known[i] = 1
		}
	}
	return known[i] > 0
}

func (e evaluator) gate(gate qbf.Gate, known []int8) bool {
	in := gate.Inputs
	switch gate.Op {
	case qbf.And:
		return !slices.ContainsFunc(in, func(l int32) bool { return e.value(-l, known) })
	case qbf.Or:
		return slices.ContainsFunc(in, func(l int32) bool { return e.value(l, known) })
	case qbf.Xor:
		return e.value(in[0], known) != e.value(in[1], known)
	case qbf.Ite:
		return e.value(in[0], known) && e.value(in[1], known) || e.value(-in[0], known) && e.value(in[2], known)
	default:
		var order []binding
		for _, v := range gate.Bound {
			order = append(order, binding{v, gate.Op == qbf.Forall})
		}
		return e.over(order, in[0])
	}
}

// RandomQCIR draws a circuit of up to maxVars variables with any prefix, and up to the given
// number of quantifier gates. Those bind any variables, so that some are bound twice or hidden.
// Each may double the copies in the prenex form: keep to three where brute force must decide that.
func RandomQCIR(r *rand.Rand, maxVars, quantifierGates int) *qbf.Circuit {
	c := &qbf.Circuit{Vars: max(1+r.IntN(maxVars), 1+r.IntN(maxVars))}
	for _, i := range r.Perm(c.Vars) {
		if r.IntN(8) == 0 {
			continue
		}
		if len(c.Prefix) == 0 || r.IntN(2) == 0 {
			c.Prefix = append(c.Prefix, qbf.Block{Universal: r.IntN(2) == 0})
		}
		last := &c.Prefix[len(c.Prefix)-1]
		last.Vars = append(last.Vars, int32(i+1))
	}
	// Most inputs are recent gates, so that the output reads most of the circuit.
	literal := func() int32 {
		number := 1 + r.IntN(c.Vars)
		if len(c.Gates) > 0 && r.IntN(3) > 0 {
			number = c.Vars + len(c.Gates) - min(r.IntN(len(c.Gates)), r.IntN(4))
		}
		return int32(number * (1 - 2*r.IntN(2)))
	}
	for left := 1 + quantifierGates + r.IntN(3*c.Vars); left > 0; left-- {
		gate := qbf.Gate{Op: qbf.Op(r.IntN(int(qbf.Exists)))}
		if r.IntN(left) < quantifierGates {
			quantifierGates--
			gate.Op = qbf.Exists + qbf.Op(r.IntN(2))
			for range 1 + r.IntN(2) {
				gate.Bound = append(gate.Bound, int32(1+r.IntN(c.Vars)))
			}
		}
		many := [...]int{0, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4}[r.IntN(14)]
		for range [...]int{many, many, 2, 3, 1, 1}[gate.Op] {
			gate.Inputs = append(gate.Inputs, literal())
		}
		c.Gates = append(c.Gates, gate)
	}
	c.Output = int32((c.Vars + len(c.Gates)) * (1 - 2*r.IntN(2)))
	return c
}
