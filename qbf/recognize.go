package qbf

import "slices"

// Recognize finds the clause graph that a valid formula encodes, in either Encoding, under any
// renaming, polarity and order, and with or without one negation of each bit fixed. It reports
// false for any other formula, and for one in which no universal occurs. It takes linear time.
func Recognize(f *Formula) (*Encoded, bool) {
	m, ok := newMatrix(f)
	if !ok {
		return nil, false
	}
	for _, read := range []func(*matrix) ([][]occurrence, bool){readDirect, readGates} {
		if clauses, ok := read(m); ok {
			return m.assemble(f, clauses)
		}
	}
	return nil, false
}

// matrix holds the clauses of a forall-exists formula. Its variables are numbered in prefix
// order, so the universals come first, and none is twice in a clause.
type matrix struct {
	clauses    [][]int32
	names      []int32 // the formula's name of each variable
	universals int32
	// plain lists the clauses without a universal, and groups[v] those whose lowest variable is
	// the universal v.
	plain  []int32
	groups [][]int32
	degree []int32
}

// occurrence is a literal of an existential, negated when the universal literal selector holds.
// Without a selector it is fixed.
type occurrence struct{ literal, selector int32 }

func newMatrix(f *Formula) (*matrix, bool) {
	m := &matrix{names: []int32{0}}
	for _, block := range f.Prefix {
		if block.Universal && len(block.Vars) > 0 {
			if len(m.names) > int(m.universals)+1 {
				return nil, false
			}
			m.universals += int32(len(block.Vars))
		}
		m.names = append(m.names, block.Vars...)
	}
	if m.universals == 0 || !m.number(f.Clauses) {
		return nil, false
	}
	return m, m.group() && len(m.plain) < len(m.clauses)
}

// number sets m.clauses, and reports whether all their variables are bound.
func (m *matrix) number(clauses [][]int32) bool {
	top := int32(len(m.names) - 1)
	numbers := map[int32]int32{} // of the variables that change
	for v, name := range m.names {
		if name != int32(v) {
			numbers[name] = int32(v)
		}
	}
	m.clauses = clauses
	if len(numbers) > 0 {
		m.clauses = splitLike(slices.Concat(clauses...), clauses)
	}
	for _, clause := range m.clauses {
		for i, literal := range clause {
			if v := variable(literal); v > top || m.names[v] != v {
				if numbers[v] == 0 {
					return false
				}
				clause[i] = negateIf(literal < 0, numbers[v])
			}
		}
	}
	return true
}

// group sorts the clauses by their lowest variable, and reports whether none repeats a variable.
func (m *matrix) group() bool {
	m.groups = make([][]int32, m.universals+1)
	m.degree = make([]int32, len(m.names))
	lastClause := make([]int, len(m.names))
	for i, clause := range m.clauses {
		lowest := m.universals + 1
		for _, literal := range clause {
			v := variable(literal)
			if lastClause[v] == i+1 {
				return false
			}
			lastClause[v] = i + 1
			m.degree[v]++
			lowest = min(lowest, v)
		}
		if m.isUniversal(lowest) {
			m.groups[lowest] = append(m.groups[lowest], int32(i))
		} else {
			m.plain = append(m.plain, int32(i))
		}
	}
	return true
}

func (m *matrix) isUniversal(literal int32) bool { return variable(literal) <= m.universals }

// assemble builds the graph, unless a bit is twice in a clause or fixed in two places.
func (m *matrix) assemble(f *Formula, clauses [][]occurrence) (*Encoded, bool) {
	occurrences := slices.Concat(clauses...)
	anchors := slices.Repeat([]int32{noAnchor}, len(m.names))
	for i, o := range occurrences {
		if v := variable(o.literal); o.selector == 0 {
			if anchors[v] != noAnchor {
				return nil, false
			}
			anchors[v] = int32(i)
		}
	}
	e := &Encoded{Graph: &Graph{}, Formula: f}
	bits := make([]int32, len(m.names))
	for _, clause := range clauses {
		row := make([]int32, len(clause))
		for i, o := range clause {
			v := variable(o.literal)
			if bits[v] == 0 {
				e.Graph.Bits++
				bits[v] = int32(e.Graph.Bits)
			}
			row[i] = bits[v]
			// The bit stands for the literal at its anchor, which is thereby plain.
			flipped := anchors[v] != noAnchor && occurrences[anchors[v]].literal < 0
			selector := negateIf(o.selector < 0, m.names[variable(o.selector)])
			e.positions = append(e.positions, position{negateIf((o.literal < 0) != flipped, selector), anchors[v]})
		}
		e.Graph.Clauses = append(e.Graph.Clauses, row)
	}
	if e.Graph.Validate() != nil {
		return nil, false
	}
	return e, true
}
