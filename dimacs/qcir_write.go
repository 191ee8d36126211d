package dimacs

import (
	"fmt"
	"strconv"

	"github.com/adsat-solver/adsat/qbf"
)

// qcirWriter writes variables by their names, and gates by numbers that are no variable's name.
type qcirWriter struct {
	writer
	*qbf.Circuit
	gateNumbers []int64
}

// circuit writes a valid circuit as QCIR-G14.
func (w writer) circuit(c *qbf.Circuit) {
	q := qcirWriter{writer: w, Circuit: c}
	if highest, cleansed := q.numberGates(); cleansed {
		fmt.Fprintf(w, "#QCIR-G14 %d\n", highest)
	} else {
		fmt.Fprintln(w, "#QCIR-G14")
	}
	q.declaration("free", q.neverBound())
	for _, block := range c.Prefix {
		if block.Universal {
			q.declaration("forall", block.Vars)
		} else {
			q.declaration("exists", block.Vars)
		}
	}
	q.declaration("output", []int32{c.Output})
	for i, gate := range c.Gates {
		line := append(strconv.AppendInt(w.AvailableBuffer(), q.gateNumbers[i], 10), " = "...)
		line = append(append(line, gate.Op.String()...), '(')
		if gate.Op == qbf.Exists || gate.Op == qbf.Forall {
			line = append(q.appendList(line, gate.Bound), "; "...)
		}
		_, _ = w.Write(append(q.appendList(line, gate.Inputs), ")\n"...))
	}
}

// numberGates returns the highest number in use, and whether the file is in the standard's cleansed
// form as far as its header tells: prenex, with numbers for all names.
func (q *qcirWriter) numberGates() (highest int64, cleansed bool) {
	taken, cleansed := map[int64]bool{}, true
	for v := range int32(q.Vars) {
		number, err := strconv.ParseUint(q.Name(v+1), 10, 63)
		highest, cleansed = max(highest, int64(number)), cleansed && err == nil && q.Name(v + 1)[0] != '0'
		if number > uint64(q.Vars) {
			taken[int64(number)] = true
		}
	}
	number := int64(q.Vars)
	for _, gate := range q.Gates {
		for number++; taken[number]; {
			number++
		}
		q.gateNumbers, cleansed = append(q.gateNumbers, number), cleansed && gate.Bound == nil
	}
	return max(highest, number), cleansed
}

func (q *qcirWriter) neverBound() (free []int32) {
	bound := make([]bool, q.Vars+1)
	mark := func(vars []int32) {
		for _, v := range vars {
			bound[v] = true
		}
	}
	for _, block := range q.Prefix {
		mark(block.Vars)
	}
	for _, gate := range q.Gates {
		mark(gate.Bound)
	}
	for v := range int32(q.Vars) {
		if !bound[v+1] {
			free = append(free, v+1)
		}
	}
	return free
}

func (q *qcirWriter) declaration(keyword string, literals []int32) {
	if len(literals) > 0 {
		line := append(append(q.AvailableBuffer(), keyword...), '(')
		_, _ = q.Write(append(q.appendList(line, literals), ")\n"...))
	}
}

func (q *qcirWriter) appendList(line []byte, literals []int32) []byte {
	for i, literal := range literals {
		if i > 0 {
			line = append(line, ", "...)
		}
		if literal < 0 {
			line, literal = append(line, '-'), -literal
		}
		if gate := int(literal) - q.Vars - 1; gate >= 0 {
			line = strconv.AppendInt(line, q.gateNumbers[gate], 10)
		} else {
			line = append(line, q.Name(literal)...)
		}
	}
	return line
}
