package reduce

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A range has 2^rangeBits bits.
const rangeBits = 15

// Incidence lists where each bit of a graph occurs.
type Incidence struct {
	starts, entries []int32
}

// NewIncidence lists the indices of each bit's clauses.
func NewIncidence(t *race.Task, g *qbf.Graph) Incidence {
	return newIncidence(t, g, func(clause, _ int32) int32 { return clause })
}

// newIncidence lists an entry for each position. Positions are numbered through all clauses.
//
// Entries are first dealt to ranges of bits, and then sorted within each range. So all scattered
// writes stay in the cache, however large the graph is.
func newIncidence(t *race.Task, g *qbf.Graph, entry func(clause, position int32) int32) Incidence {
	ends := make([]int32, g.Bits>>rangeBits+2) // of the ranges, once they are filled
	for _, clause := range g.Clauses {
		for _, bit := range clause {
			ends[bit>>rangeBits+1]++
		}
	}
	total := accumulate(ends)
	entries, lowBits := make([]int32, total), make([]uint16, total)
	var position int32
	for c, clause := range g.Clauses {
		for _, bit := range clause {
			at := &ends[bit>>rangeBits]
			entries[*at], lowBits[*at] = entry(int32(c), position), uint16(bit%(1<<rangeBits))
			*at++
			position++
		}
		t.Tick(2 * positionTicks * len(clause))
	}
	// Counts stand two places up, so that filling the lists moves each start to its own place.
	starts := make([]int32, g.Bits+3)
	var dealt []int32
	for r, begin := 0, int32(0); r+1 < len(ends); r, begin = r+1, ends[r] {
		next := starts[r<<rangeBits+1 : min((r+1)<<rangeBits+2, len(starts))]
		for _, low := range lowBits[begin:ends[r]] {
			next[low+1]++
		}
		accumulate(next)
		dealt = append(dealt[:0], entries[begin:ends[r]]...)
		for i, low := range lowBits[begin:ends[r]] {
			entries[next[low]] = dealt[i]
			next[low]++
		}
	}
	return Incidence{starts, entries}
}

// accumulate adds to each count those before it, and returns the last.
func accumulate(counts []int32) int32 {
	for i := range counts[1:] {
		counts[i+1] += counts[i]
	}
	return counts[len(counts)-1]
}

// Of returns the bit's list, in ascending order.
func (x Incidence) Of(bit int32) []int32 { return x.entries[x.starts[bit]:x.starts[bit+1]] }

// fetch brings the bits' lists into the cache.
func (x Incidence) fetch(bits []int32) (sum int32) {
	for _, bit := range bits {
		sum += x.entries[max(x.starts[bit+1]-1, 0)]
	}
	return sum
}
