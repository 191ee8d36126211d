package exact

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
)

// star is a bit with its clauses. The first few are inner: a Family ranges over their subsets.
// The negations of the outer ones are gone through one by one.
type star struct {
	bit       int
	clauses   uint64
	inner     uint64
	innerSets [64]uint64 // the subsets of inner, by their number in a Family
}

func newStars(graph *online.Position, bitCount int) []star {
	stars := make([]star, bitCount)
	for bit := range stars {
		s := &stars[bit]
		s.bit, s.clauses = bit, graph.Star(1<<bit)
		left := s.clauses
		for element := range online.Width {
			clause := left & -left
			left ^= clause
			s.inner |= clause
			for set := range 1 << element {
				s.innerSets[set|1<<element] = s.innerSets[set] | clause
			}
		}
	}
	return stars
}

// absent returns the elements of the star's families that stand for no clause of the set.
func (s *star) absent(clauses uint64) uint {
	lacks := func(element uint) uint { return uint((clauses&s.innerSets[element]-1)>>63) * element }
	return lacks(1) | lacks(2) | lacks(4) | lacks(8) | lacks(16) | lacks(32)
}

// varying returns the live clauses whose negations are open to choice. Flipping the bit
// everywhere changes nothing, so the last one stays plain.
func (s *star) varying(live uint64) uint64 {
	live &= s.clauses
	return live &^ (1 << 63 >> bits.LeadingZeros64(live))
}

// sizes sorts the clauses by their number of free bits: sizes[k] has those with at most k.
type sizes [online.MaxBits + 1]uint64

func (z *sizes) fill(graph *online.Position) {
	for i, clause := range graph.Clauses[:graph.Size] {
		for size := bits.OnesCount32(clause); size < len(z); size++ {
			z[size] |= 1 << i
		}
	}
}

// atMost returns the clauses that have at most the given size once the star's bit is committed.
func (z *sizes) atMost(size int, s *star) uint64 { return z[size] | z[size+1]&s.clauses }
