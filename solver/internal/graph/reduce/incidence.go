package reduce

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Incidence lists where each bit of a graph occurs.
type Incidence struct {
	starts, entries []int32
}

// NewIncidence lists the indices of each bit's clauses.
func NewIncidence(t *race.Task, g *qbf.Graph) Incidence {
	return newIncidence(t, g, func(clause, _ int32) int32 { return clause })
}

// newIncidence lists an entry for each position. Positions are numbered through all clauses.
func newIncidence(t *race.Task, g *qbf.Graph, entry func(clause, position int32) int32) Incidence {
	// Counts stand two places up, so that filling the lists moves each start to its own place.
	starts := make([]int32, g.Bits+3)
	for _, clause := range g.Clauses {
		for _, bit := range clause {
			starts[bit+2]++
		}
	}
	for i := range starts[1:] {
		starts[i+1] += starts[i]
	}
	entries := make([]int32, starts[g.Bits+2])
	var position int32
	for c, clause := range g.Clauses {
		for _, bit := range clause {
			entries[starts[bit+1]] = entry(int32(c), position)
			starts[bit+1]++
			position++
		}
		t.Tick(2 * positionTicks * len(clause))
	}
	return Incidence{starts, entries}
}

// Of returns the bit's list, in ascending order.
func (x Incidence) Of(bit int32) []int32 { return x.entries[x.starts[bit]:x.starts[bit+1]] }
