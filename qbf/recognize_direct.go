package qbf

import "math/bits"

// readDirect reads the Direct encoding. A graph clause with n free negations is a group of 2^n
// clauses over the same variables: one for each value of n universals that occur nowhere else,
// each of which changes sign together with an existential of its own.
func readDirect(m *matrix) (clauses [][]occurrence, ok bool) {
	r := directReader{matrix: m, inFirst: make([]int32, len(m.names)), mask: make([]int, len(m.names))}
	for _, group := range m.groups {
		if len(group) > 0 {
			clause, ok := r.read(group)
			if !ok {
				return nil, false
			}
			clauses = append(clauses, clause)
		}
	}
	for _, i := range m.plain {
		clause := make([]occurrence, len(m.clauses[i]))
		for j, literal := range m.clauses[i] {
			clause[j].literal = literal
		}
		clauses = append(clauses, clause)
	}
	return clauses, true
}

// directReader compares the clauses of a group with its first one.
type directReader struct {
	*matrix
	inFirst []int32 // the variable's literal in the first clause, or 0
	mask    []int   // the bit of the universal with which the variable changes sign, or 0
}

func (r *directReader) read(group []int32) ([]occurrence, bool) {
	first := r.clauses[group[0]]
	var universals []int32
	for _, literal := range first {
		v := variable(literal)
		r.inFirst[v] = literal
		if r.isUniversal(v) {
			if int(r.degree[v]) != len(group) || 2<<len(universals) > len(group) {
				return nil, false
			}
			r.mask[v] = 1 << len(universals)
			universals = append(universals, literal)
		}
	}
	if len(group) != 1<<len(universals) || !r.pairUp(group) || !r.isProduct(group) {
		return nil, false
	}
	var clause []occurrence
	for _, literal := range first {
		v := variable(literal)
		if !r.isUniversal(v) {
			o := occurrence{literal: literal}
			if r.mask[v] != 0 {
				// The first clause is in force when all its universal literals are false.
				o.selector = universals[bits.TrailingZeros(uint(r.mask[v]))]
			}
			clause = append(clause, o)
		}
		r.inFirst[v], r.mask[v] = 0, 0
	}
	return clause, true
}

// changed returns the universals whose sign in the clause is not that in the first one.
func (r *directReader) changed(clause []int32) (set int) {
	for _, literal := range clause {
		if v := variable(literal); r.isUniversal(v) && r.inFirst[v] != literal {
			set |= r.mask[v]
		}
	}
	return set
}

// pairUp finds each universal's existential in the clause where it is the only one to change.
func (r *directReader) pairUp(group []int32) bool {
	for _, i := range group {
		set := r.changed(r.clauses[i])
		if bits.OnesCount(uint(set)) != 1 {
			continue
		}
		partners := 0
		for _, literal := range r.clauses[i] {
			if v := variable(literal); !r.isUniversal(v) && r.inFirst[v] == -literal {
				r.mask[v] = set
				partners++
			}
		}
		if partners != 1 {
			return false
		}
	}
	return true
}

// isProduct reports whether the group is the first clause with each set of pairs negated once.
func (r *directReader) isProduct(group []int32) bool {
	seen := make([]bool, len(group))
	for _, i := range group {
		set := r.changed(r.clauses[i])
		if seen[set] || len(r.clauses[i]) != len(r.clauses[group[0]]) {
			return false
		}
		seen[set] = true
		for _, literal := range r.clauses[i] {
			if v := variable(literal); literal != negateIf(set&r.mask[v] != 0, r.inFirst[v]) {
				return false
			}
		}
	}
	return true
}
