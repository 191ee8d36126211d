package cnf

// Literals returns the total size of the clauses.
func Literals(clauses [][]int32) int {
	total := 0
	for _, clause := range clauses {
		total += len(clause)
	}
	return total
}

// CloneClauses copies clauses into one allocation.
func CloneClauses(clauses [][]int32) [][]int32 {
	arena := make([]int32, 0, Literals(clauses))
	copies := make([][]int32, len(clauses))
	for i, clause := range clauses {
		start := len(arena)
		arena = append(arena, clause...)
		copies[i] = arena[start:len(arena):len(arena)]
	}
	return copies
}

// Negations returns each literal's negation: the clause that forbids a cube, or the cube that
// falsifies a clause.
func Negations(literals []int32) []int32 {
	negations := make([]int32, len(literals))
	for i, literal := range literals {
		negations[i] = -literal
	}
	return negations
}
