package dimacs

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/adsat-solver/adsat/qbf"
)

// WriteAIGER writes a valid strategy for a problem as a combinational AIGER circuit, in ASCII or
// binary. Its symbol table gives each input and output the name of its variable.
func WriteAIGER(w io.Writer, problem qbf.Problem, s *qbf.Strategy, ascii bool) error {
	name, err := variableNames(problem)
	if err != nil {
		return err
	}
	out, kind := newWriter(w), "aig"
	if ascii {
		kind = "aag"
	}
	inputs := len(s.Inputs)
	fmt.Fprintf(out, "%s %d %d 0 %d %d\n", kind, inputs+len(s.Gates), inputs, len(s.Outputs), len(s.Gates))
	for i := 1; ascii && i <= inputs; i++ {
		fmt.Fprintln(out, 2*i)
	}
	for _, output := range s.Outputs {
		fmt.Fprintln(out, output.Literal)
	}
	for i, gate := range s.Gates {
		self, high, low := uint64(2*(inputs+1+i)), uint64(max(gate[0], gate[1])), uint64(min(gate[0], gate[1]))
		if ascii {
			fmt.Fprintln(out, self, high, low)
		} else {
			_, _ = out.Write(binary.AppendUvarint(binary.AppendUvarint(out.AvailableBuffer(), self-high), high-low)) // Flush reports a fault
		}
	}
	for i, v := range s.Inputs {
		fmt.Fprintf(out, "i%d %s\n", i, name(v))
	}
	for i, output := range s.Outputs {
		fmt.Fprintf(out, "o%d %s\n", i, name(output.Var))
	}
	return out.Flush()
}

// variableNames returns how a problem's file writes its variables.
func variableNames(problem qbf.Problem) (func(int32) string, error) {
	c, isCircuit := problem.(*qbf.Circuit)
	if !isCircuit {
		return func(v int32) string { return strconv.Itoa(int(v)) }, nil
	}
	c, err := withAllVariables(c)
	if err != nil {
		return nil, err
	}
	return c.Name, nil
}

// withAllVariables returns a circuit that has the variables of c's prenex form. Only a gate that
// binds some can add to c's own.
func withAllVariables(c *qbf.Circuit) (*qbf.Circuit, error) {
	allNamed := c.Vars >= 0 && (c.Names == nil || len(c.Names) == c.Vars)
	if allNamed && !slices.ContainsFunc(c.Gates, func(gate qbf.Gate) bool { return len(gate.Bound) > 0 }) {
		return c, nil
	}
	return c.Prenex()
}
