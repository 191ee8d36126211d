package qbf

import "slices"

// gateClauses is the number of clauses that define an exclusive or.
const gateClauses = 4

// readGates reads the Gates encoding. Each universal occurs only in the definition of an
// exclusive or with two existentials. One of them, the gate, occurs once more, in a clause
// without universals; the other is the bit. Where both could be the gate, either will do.
func readGates(m *matrix) (clauses [][]occurrence, ok bool) {
	plainDegree := make([]int32, len(m.names))
	for _, i := range m.plain {
		for _, literal := range m.clauses[i] {
			plainDegree[variable(literal)]++
		}
	}
	isGate := func(v int32) bool { return plainDegree[v] == 1 && m.degree[v] == gateClauses+1 }
	definitions := make([]occurrence, len(m.names))
	for selector, group := range m.groups {
		if m.degree[selector] == 0 {
			continue
		}
		bit, gate, differ, ok := m.readXor(int32(selector), group)
		if !isGate(gate) {
			bit, gate = gate, bit
		}
		if !ok || !isGate(gate) {
			return nil, false
		}
		definitions[gate] = occurrence{bit, differ}
	}
	for _, i := range m.plain {
		clause := make([]occurrence, len(m.clauses[i]))
		for j, literal := range m.clauses[i] {
			clause[j].literal = literal
			if gate := definitions[variable(literal)]; gate.selector != 0 {
				clause[j] = occurrence{negateIf(literal < 0, gate.literal), gate.selector}
			}
		}
		clauses = append(clauses, clause)
	}
	return clauses, true
}

// readXor reads a group that says: the existentials a and b differ exactly when the selector's
// literal differ holds.
func (m *matrix) readXor(selector int32, group []int32) (a, b, differ int32, ok bool) {
	const (
		evenPatterns = 1<<0b000 | 1<<0b011 | 1<<0b101 | 1<<0b110
		oddPatterns  = 0xff ^ evenPatterns
	)
	if len(group) != gateClauses {
		return 0, 0, 0, false
	}
	vars := make([]int32, 0, 3)
	patterns := 0
	for _, i := range group {
		pattern := 0
		if len(m.clauses[i]) != 3 {
			return 0, 0, 0, false
		}
		for _, literal := range m.clauses[i] {
			if !slices.Contains(vars, variable(literal)) {
				vars = append(vars, variable(literal))
			}
			if literal < 0 {
				pattern |= 1 << slices.Index(vars, variable(literal))
			}
		}
		patterns |= 1 << pattern
	}
	slices.Sort(vars)
	ok = len(vars) == 3 && !m.isUniversal(vars[1]) && (patterns == evenPatterns || patterns == oddPatterns)
	// A clause forbids the values that are true at its negative literals.
	return vars[1], vars[2], negateIf(patterns == evenPatterns, selector), ok
}
