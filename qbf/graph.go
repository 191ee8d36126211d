package qbf

import (
	"fmt"
	"slices"
)

// Graph is a clause graph: a CNF whose negations an adversary has yet to place. It is Sat when
// every choice of negations leaves it satisfiable. Clauses may differ in size, be empty or repeat;
// each copy has negations of its own.
type Graph struct {
	Bits    int       // no clause holds a higher bit
	Clauses [][]int32 // distinct bits, from 1
}

// Negations is the adversary's move: the graph's clauses in order, with a sign on each bit.
type Negations [][]int32

func (*Graph) sealed() {}

// Validate checks that every clause holds distinct bits between 1 and g.Bits.
func (g *Graph) Validate() error {
	var sorted []int32
	for i, clause := range g.Clauses {
		sorted = append(sorted[:0], clause...)
		slices.Sort(sorted)
		for j, bit := range sorted {
			if bit < 1 || int(bit) > g.Bits {
				return fmt.Errorf("clause %d holds bit %d, outside 1 to %d", i+1, bit, g.Bits)
			}
			if j > 0 && bit == sorted[j-1] {
				return fmt.Errorf("clause %d holds bit %d twice", i+1, bit)
			}
		}
	}
	return nil
}

// Fits returns an error unless n is exactly g's clauses, in order, with signs.
func (n Negations) Fits(g *Graph) error {
	if len(n) != len(g.Clauses) {
		return fmt.Errorf("the witness has %d clauses and the graph has %d", len(n), len(g.Clauses))
	}
	for i, clause := range g.Clauses {
		if !slices.EqualFunc(n[i], clause, func(literal, bit int32) bool { return variable(literal) == bit }) {
			return fmt.Errorf("clause %d of the witness is %v, but the graph has %v", i+1, n[i], clause)
		}
	}
	return nil
}
