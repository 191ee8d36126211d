package chart

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// In hundredths, what is left of a clause's weight for each of its bits, and for each earlier one.
	sizeDecay, overlapDecay = 85, 62
	// The first few bits are spent in all large diagrams, and widen them less than the others.
	earlyBits = 4
	// The order of the clauses is annealed for movesAPair times the square of their number. At first
	// a move may add one part in firstHeat to the cost.
	movesAPair, firstHeat = 10, 7
	layoutTicks           = 4000
)

// Course is a graph with its bits numbered in the order of the search, and its clauses in that of
// the diagrams. It depends on the graph alone, so that separate processes agree on it.
type Course struct {
	Graph         *online.Position
	Bits, Clauses []int    // their former numbers
	Layouts       []Layout // by bit
}

// NewCourse returns nil if the graph, which has no empty clause, is too wide for keys.
func NewCourse(t *race.Task, graph *online.Position) *Course {
	c := &Course{Graph: &online.Position{Size: graph.Size}, Bits: Order(graph)}
	renamed := make([]uint32, graph.Size)
	for i := range renamed {
		for place, bit := range c.Bits {
			renamed[i] |= graph.Clauses[i] >> bit & 1 << place
		}
	}
	c.Clauses = arrange(t, renamed)
	for place, i := range c.Clauses {
		c.Graph.Clauses[place] = renamed[i]
	}
	c.Layouts = make([]Layout, len(c.Bits))
	for bit := range c.Layouts {
		if t.Tick(layoutTicks); !c.Layouts[bit].set(c.Graph, bit) {
			return nil
		}
	}
	return c
}

// Order returns a graph's bits as the search commits them: first those in many short clauses, which
// no earlier bit is in.
func Order(graph *online.Position) (order []int) {
	var free uint32
	weights := make([]int, graph.Size)
	for i, clause := range graph.Clauses[:graph.Size] {
		free |= clause
		weights[i] = 1 << 20
		for range bits.OnesCount32(clause) {
			weights[i] = weights[i] * sizeDecay / 100
		}
	}
	for free != 0 {
		best, most := 0, -1
		for left := free; left != 0; left &= left - 1 {
			merit := 0
			for star := graph.Star(left & -left); star != 0; star &= star - 1 {
				merit += weights[bits.TrailingZeros64(star)]
			}
			if merit > most {
				best, most = bits.TrailingZeros32(left), merit
			}
		}
		for star := graph.Star(1 << best); star != 0; star &= star - 1 {
			i := bits.TrailingZeros64(star)
			weights[i] = weights[i] * overlapDecay / 100
		}
		order, free = append(order, best), free&^(1<<best)
	}
	return order
}

// arrange returns the clauses' numbers in an order that keeps diagrams small: few bits have clauses
// on both sides of any cut.
func arrange(t *race.Task, clauses []uint32) []int {
	size := len(clauses)
	order, trial := make([]int, size), make([]int, size)
	for i := range order {
		order[i] = i
	}
	r, least, moves := rand.New(rand.NewPCG(1, 0)), breadth(clauses, order), int64(movesAPair*size*size)
	for left := moves; left > 0; left-- {
		t.Tick(4 * size)
		from, to := r.IntN(size), r.IntN(size)
		copy(trial, order)
		trial = slices.Insert(slices.Delete(trial, from, from+1), to, order[from])
		if cost := breadth(clauses, trial); cost < least+least/firstHeat*left/moves {
			order, trial, least = trial, order, cost
		}
	}
	return order
}

// breadth guesses the size of a diagram: each bit across a cut doubles the nodes there, or adds a
// fifth if it is early.
func breadth(clauses []uint32, order []int) (total int64) {
	var after [online.MaxClauses + 1]uint32
	for i, clause := range slices.Backward(order) {
		after[i] = after[i+1] | clauses[clause]
	}
	var before uint32
	for i, clause := range order {
		before |= clauses[clause]
		cut := before & after[i+1]
		total += int64(5+bits.OnesCount32(cut%(1<<earlyBits))) << bits.OnesCount32(cut>>earlyBits)
	}
	return total
}
