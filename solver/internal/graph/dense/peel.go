package dense

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const positionTicks = 30

// peeling is the order in which a graph's clauses go when the bit of least degree is removed, again
// and again. Dense regions go last.
type peeling struct {
	clauses []int32
	// cuts holds the graph that is left before each removal that takes a clause.
	cuts []cut
}

type cut struct {
	from   int32 // the graph's first clause in the order
	bits   int32
	weight float64
}

func peel(t *race.Task, g *qbf.Graph, incidence reduce.Incidence) (p peeling) {
	queue := newDegreeQueue(g.Bits, incidence)
	weight := weightOf(g)
	removed := make([]bool, len(g.Clauses))
	for bit := queue.pop(); bit != 0; bit = queue.pop() {
		p.cuts = append(p.cuts, cut{int32(len(p.clauses)), queue.occurring, weight})
		for _, c := range incidence.Of(bit) {
			if removed[c] {
				continue
			}
			removed[c] = true
			p.clauses = append(p.clauses, c)
			weight -= clauseWeight(g.Clauses[c])
			for _, other := range g.Clauses[c] {
				queue.lower(other)
			}
			t.Tick(2 * positionTicks * len(g.Clauses[c]))
		}
	}
	return p
}

// degreeQueue yields the bits that still occur, least degree first.
type degreeQueue struct {
	degrees   []int32
	buckets   [][]int32 // by degree; entries whose degree has fallen since are stale
	lowest    int32     // no bucket below holds a fresh entry
	occurring int32
}

func newDegreeQueue(bits int, incidence reduce.Incidence) *degreeQueue {
	q := &degreeQueue{degrees: make([]int32, bits+1), lowest: 1}
	for bit := range int32(len(q.degrees)) {
		degree := len(incidence.Of(bit))
		if degree == 0 {
			continue
		}
		for len(q.buckets) <= degree {
			q.buckets = append(q.buckets, nil)
		}
		q.degrees[bit], q.buckets[degree] = int32(degree), append(q.buckets[degree], bit)
		q.occurring++
	}
	return q
}

func (q *degreeQueue) lower(bit int32) {
	q.degrees[bit]--
	if degree := q.degrees[bit]; degree == 0 {
		q.occurring--
	} else {
		q.buckets[degree] = append(q.buckets[degree], bit)
		q.lowest = min(q.lowest, degree)
	}
}

// pop returns 0 when no bit is left.
func (q *degreeQueue) pop() int32 {
	for q.occurring > 0 {
		bucket := q.buckets[q.lowest]
		if len(bucket) == 0 {
			q.lowest++
			continue
		}
		bit := bucket[len(bucket)-1]
		q.buckets[q.lowest] = bucket[:len(bucket)-1]
		if q.degrees[bit] == q.lowest {
			return bit
		}
	}
	return 0
}
