package qbf

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Circuit is a quantified circuit, as in QCIR. Variables and gates share one numbering: the
// variables are 1 to Vars, and Gates[i] is Vars+1+i. A gate reads only lower numbers.
//
// A quantifier gate hides any outer binding of its variables. A variable that is read where
// nothing binds it is an outermost existential.
type Circuit struct {
	Vars   int
	Names  []string // of variables 1, 2, ...; nil if they go by their numbers
	Prefix []Block  // outermost first
	Gates  []Gate
	Output int32 // a literal
}

// Gate applies an operation to literals.
type Gate struct {
	Op     Op
	Inputs []int32
	Bound  []int32 // the variables of an Exists or Forall gate
}

// Op is a gate's operation.
type Op uint8

// The operations.
const (
	And    Op = iota // of any number of inputs; true if there is none
	Or               // of any number of inputs; false if there is none
	Xor              // of two inputs
	Ite              // if the first input then the second, else the third
	Exists           // over one input
	Forall           // over one input
)

// String returns the operation's keyword in QCIR.
func (op Op) String() string {
	if op > Forall {
		return "Op(" + strconv.Itoa(int(op)) + ")"
	}
	return [...]string{"and", "or", "xor", "ite", "exists", "forall"}[op]
}

func (op Op) quantifies() bool { return op == Exists || op == Forall }

func (*Circuit) sealed() {}

// Name returns the name of a variable.
func (c *Circuit) Name(v int32) string {
	if c.Names == nil {
		return strconv.Itoa(int(v))
	}
	return c.Names[v-1]
}

// Validate checks the numbering and each gate's number of inputs, that the prefix binds no variable
// twice, and that names are distinct and hold no blank, control character or any of "-(),;=#".
func (c *Circuit) Validate() error {
	if c.Vars < 0 || c.Vars > math.MaxInt32-len(c.Gates) {
		return fmt.Errorf("%d variables and %d gates cannot be numbered", c.Vars, len(c.Gates))
	}
	prefix := Formula{Prefix: c.Prefix}
	if err := errors.Join(c.validateNames(), prefix.Validate()); err != nil {
		return err
	}
	if top := prefix.MaxVar(); top > c.Vars {
		return fmt.Errorf("the prefix binds %d, but there are %d variables", top, c.Vars)
	}
	for i, gate := range c.Gates {
		if err := c.validateGate(gate, c.Vars+1+i); err != nil {
			return fmt.Errorf("gate %d %w", c.Vars+1+i, err)
		}
	}
	if v := variable(c.Output); v < 1 || int(v) > c.Vars+len(c.Gates) {
		return fmt.Errorf("the output %d is no variable or gate", c.Output)
	}
	return nil
}

func (c *Circuit) validateGate(gate Gate, number int) error {
	if gate.Op > Forall {
		return fmt.Errorf("has the unknown operation %v", gate.Op)
	}
	if want := [...]int{Xor: 2, Ite: 3, Exists: 1, Forall: 1}[gate.Op]; want != 0 && len(gate.Inputs) != want {
		return fmt.Errorf("has %d inputs, but %v takes %d", len(gate.Inputs), gate.Op, want)
	}
	for _, literal := range gate.Inputs {
		if v := variable(literal); v < 1 || int(v) >= number {
			return fmt.Errorf("reads %d, which is no variable or earlier gate", literal)
		}
	}
	for _, v := range gate.Bound {
		if !gate.Op.quantifies() || v < 1 || int(v) > c.Vars {
			return fmt.Errorf("cannot bind %d", v)
		}
	}
	return nil
}

func (c *Circuit) validateNames() error {
	if c.Names != nil && len(c.Names) != c.Vars {
		return fmt.Errorf("%d names for %d variables", len(c.Names), c.Vars)
	}
	taken := make(map[string]bool, len(c.Names))
	for _, name := range c.Names {
		if name == "" || strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || strings.ContainsRune("-(),;=#\x7f", r) }) {
			return fmt.Errorf("%q is not a name", name)
		}
		if taken[name] {
			return fmt.Errorf("two variables are named %q", name)
		}
		taken[name] = true
	}
	return nil
}

// gateIndex returns the index of a literal's gate, which is negative for a variable.
func (c *Circuit) gateIndex(literal int32) int { return int(variable(literal)) - c.Vars - 1 }

// addGate appends a gate and returns its number.
func (c *Circuit) addGate(op Op, inputs ...int32) int32 {
	c.Gates = append(c.Gates, Gate{Op: op, Inputs: inputs})
	return int32(c.Vars + len(c.Gates))
}
