package exact

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
)

// step is what one level of the search knows in advance about the bit that it commits.
type step struct {
	bit       int
	free      uint32     // bits not committed once this one is
	exhausted uint64     // clauses without a free bit
	star      uint64     // clauses that hold the bit
	inner     uint64     // the part of the star whose splits fit in one Family
	innerSets [64]uint64 // the subsets of inner, by their number in a Family
}

// plan lays out the search for an order of the bits.
func plan(graph *online.Position, order []int) []step {
	steps := make([]step, len(order))
	free := ^uint32(0)
	for i, bit := range order {
		free &^= 1 << bit
		s := &steps[i]
		s.bit, s.free = bit, free
		s.star, s.exhausted = graph.Star(1<<bit), graph.All()&^graph.Star(free)
		left := s.star
		for element := range online.Width {
			clause := left & -left
			left ^= clause
			s.inner |= clause
			for set := range 1 << element {
				s.innerSets[set|1<<element] = s.innerSets[set] | clause
			}
		}
	}
	return steps
}

// absent returns the elements of the step's families that stand for no clause of the set.
func (s *step) absent(clauses uint64) uint {
	var absent uint
	for element := range online.Width {
		if clauses&s.innerSets[1<<element] == 0 {
			absent |= 1 << element
		}
	}
	return absent
}

// pull is what a clause adds to the score of each of its free bits, by their number.
var pull = [...]int{1: 4, 2: 7, 3: 10, 4: 7}

// greedyOrder puts first the bits that take most from the graph.
func greedyOrder(graph *online.Position) []int {
	var order []int
	for free := ^uint32(0); graph.Star(free) != 0; {
		var score [online.MaxBits]int
		for _, clause := range graph.Clauses[:graph.Size] {
			clause &= free
			weight := pull[min(bits.OnesCount32(clause), len(pull)-1)]
			for ; clause != 0; clause &= clause - 1 {
				score[bits.TrailingZeros32(clause)] += weight
			}
		}
		best := 0
		for bit, value := range score {
			if value > score[best] {
				best = bit
			}
		}
		order = append(order, best)
		free &^= 1 << best
	}
	return order
}
