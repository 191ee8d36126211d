package brute

// Pigeonhole returns the unsatisfiable CNF that puts one pigeon too many into the holes.
func Pigeonhole(holes int32) (clauses [][]int32) {
	in := func(pigeon, hole int32) int32 { return 1 + pigeon*holes + hole }
	for pigeon := range holes + 1 {
		var somewhere []int32
		for hole := range holes {
			somewhere = append(somewhere, in(pigeon, hole))
			for other := range pigeon {
				clauses = append(clauses, []int32{-in(pigeon, hole), -in(other, hole)})
			}
		}
		clauses = append(clauses, somewhere)
	}
	return clauses
}
