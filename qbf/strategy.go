package qbf

import (
	"fmt"
	"slices"
)

// Strategy gives the variables of a formula's winner as functions of the loser's: Skolem functions
// for a true formula, Herbrand functions for a false one.
//
// It is an and-inverter graph, numbered as in AIGER. Node 0 is false, the inputs follow, and then
// the gates. A literal is twice a node, plus one if negated.
type Strategy struct {
	Inputs  []int32     // the loser's variables
	Gates   [][2]uint32 // each is the AND of two literals of earlier nodes
	Outputs []Output
}

// Output is the function of one of the winner's variables.
type Output struct {
	Var     int32
	Literal uint32
}

// Validate checks that no variable is named twice, and that every literal's node comes before its use.
func (s *Strategy) Validate() error {
	nodes := uint32(1 + len(s.Inputs))
	for i, gate := range s.Gates {
		if max(gate[0], gate[1])/2 >= nodes {
			return fmt.Errorf("gate %d reads a node that does not come before it", i+1)
		}
		nodes++
	}
	vars := slices.Clone(s.Inputs)
	for _, output := range s.Outputs {
		if output.Literal/2 >= nodes {
			return fmt.Errorf("the function of variable %d is no node of the circuit", output.Var)
		}
		vars = append(vars, output.Var)
	}
	slices.Sort(vars)
	for i, v := range vars {
		if v <= 0 {
			return fmt.Errorf("the strategy names %d, which is not a variable", v)
		}
		if i > 0 && v == vars[i-1] {
			return fmt.Errorf("the strategy names variable %d twice", v)
		}
	}
	return nil
}

// Reply returns a literal for each output of a valid strategy, given the loser's literals.
// Inputs that those leave out are false.
func (s *Strategy) Reply(play []int32) []int32 {
	isTrue := map[int32]bool{}
	for _, literal := range play {
		isTrue[variable(literal)] = literal > 0
	}
	values := make([]bool, 1, 1+len(s.Inputs)+len(s.Gates))
	holds := func(literal uint32) bool { return values[literal/2] != (literal%2 == 1) }
	for _, v := range s.Inputs {
		values = append(values, isTrue[v])
	}
	for _, gate := range s.Gates {
		values = append(values, holds(gate[0]) && holds(gate[1]))
	}
	reply := make([]int32, len(s.Outputs))
	for i, output := range s.Outputs {
		if reply[i] = output.Var; !holds(output.Literal) {
			reply[i] = -output.Var
		}
	}
	return reply
}
