package dimacs

import "github.com/adsat-solver/adsat/qbf"

// link resolves the names, and orders the gates so that each follows its inputs.
func (q *qcirParser) link() (*qbf.Circuit, error) {
	for i, s := range q.symbols.symbols {
		if i > 0 && s.variable == 0 && s.gate == 0 {
			return nil, q.errorAt(s.line, "%s is undefined: no line binds it or defines it as a gate, so the file may be cut short", q.symbols.name(int32(i)))
		}
	}
	order, err := q.orderGates()
	if err != nil {
		return nil, err
	}
	c := &qbf.Circuit{Vars: len(q.variables), Names: make([]string, len(q.variables)), Prefix: q.prefix, Gates: make([]qbf.Gate, len(order))}
	if len(q.free.Vars) > 0 {
		c.Prefix = append([]qbf.Block{q.free}, q.prefix...)
	}
	numbers := make([]int32, len(q.symbols.symbols))
	for i, symbol := range q.variables {
		numbers[symbol], c.Names[i] = int32(i+1), q.symbols.name(symbol)
	}
	for i, index := range order {
		d := q.gates[index]
		numbers[d.symbol], c.Gates[i] = int32(c.Vars+1+i), qbf.Gate{Op: d.op, Inputs: q.operands[d.inputs:d.end:d.end]}
		if d.start < d.inputs {
			c.Gates[i].Bound = q.operands[d.start:d.inputs:d.inputs]
		}
	}
	renumber := func(literal int32) int32 {
		if literal < 0 {
			return -numbers[-literal]
		}
		return numbers[literal]
	}
	for i, literal := range q.operands {
		q.operands[i] = renumber(literal)
	}
	c.Output = renumber(q.output)
	return c, nil
}

// orderGates returns the indices of the definitions, each after those that it reads, and in the
// file's order where that will do.
func (q *qcirParser) orderGates() ([]int32, error) {
	const unseen, onPath, placed = 0, 1, 2
	type step struct {
		gate int32
		next int // in q.operands
	}
	order, state := make([]int32, 0, len(q.gates)), make([]uint8, len(q.gates))
	var path []step
	enter := func(gate int32) {
		if state[gate] == unseen {
			state[gate], path = onPath, append(path, step{gate, q.gates[gate].inputs})
		}
	}
	for root := range int32(len(q.gates)) {
		for enter(root); len(path) > 0; {
			top := &path[len(path)-1]
			d := &q.gates[top.gate]
			if top.next == d.end {
				state[top.gate], order, path = placed, append(order, top.gate), path[:len(path)-1]
				continue
			}
			input := q.operands[top.next]
			top.next++
			gate := q.symbols.at(input).gate - 1
			if gate < 0 {
				continue
			}
			if state[gate] == onPath {
				return nil, q.errorAt(d.line, "a cycle: gate %s depends on itself, through its input %s", q.symbols.name(d.symbol), q.symbols.name(input))
			}
			enter(gate)
		}
	}
	return order, nil
}
