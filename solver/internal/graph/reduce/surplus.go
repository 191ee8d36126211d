package reduce

import (
	"math"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	nobody      = -1
	unreachable = math.MaxInt32 - 1
	// pushesPerRelabel, times the number of clauses, is the work between two exact labellings.
	pushesPerRelabel = 4
)

// Surplus returns the Dulmage-Mendelsohn part in which every set of bits lies in more clauses than
// it has members. Each other clause has a bit of its own outside that part, which satisfies it.
func (p Part) Surplus(t *race.Task) Part {
	m := newMatching(t, p.Graph)
	// Whatever the matching, no clause that this search leaves out holds a bit that it reaches.
	reached := m.complete()
	kept := make([]bool, len(p.Graph.Clauses))
	for i := 0; i < len(reached); i++ {
		kept[reached[i]] = true
		for _, bit := range p.Graph.Clauses[reached[i]] {
			if s := &m.seats[bit]; s.holder != nobody {
				reached = append(reached, s.holder)
				s.holder = nobody
			}
			t.Tick(positionTicks)
		}
	}
	if len(reached) == len(kept) {
		return p
	}
	reached = reached[:0]
	for c, keep := range kept {
		if keep {
			reached = append(reached, int32(c))
		}
	}
	g, s := newSelection(t, p.Graph, reached, make([]int32, p.Graph.Bits+1))
	if !t.Settings().Certify {
		return p.derive(g, subgraph{selection: s})
	}
	return p.derive(g, subgraph{s, m.seated()})
}

// matching seats clauses on their bits by push and relabel: a waiting clause takes the bit that
// seems nearest to a vacant one, and evicts its holder.
type matching struct {
	task      *race.Task
	graph     *qbf.Graph
	seats     []seat // by bit
	incidence Incidence
	fetched   int32
}

type seat struct {
	holder   int32
	distance int32 // at most the number of evictions that it takes to vacate the seat
}

func newMatching(t *race.Task, g *qbf.Graph) *matching {
	m := &matching{task: t, graph: g, seats: make([]seat, g.Bits+1)}
	for bit := range m.seats {
		m.seats[bit].holder = nobody
	}
	return m
}

// seated spends each bit on the clause that holds it.
func (m *matching) seated() (spent []spending) {
	for bit, s := range m.seats {
		if s.holder != nobody {
			spent = append(spent, spending{int32(bit), s.holder, gone})
		}
	}
	return spent
}

// complete makes the matching maximum, and returns the clauses that are left without a seat.
func (m *matching) complete() (unseated []int32) {
	waiting := make([]int32, len(m.graph.Clauses))
	for c := range waiting {
		waiting[c] = int32(c)
	}
	for pushes := 0; len(waiting) > 0; {
		if pushes >= pushesPerRelabel*len(m.graph.Clauses) {
			m.relabel()
			pushes = 0
		}
		pushes += len(waiting)
		evicted := waiting[:0]
		for i, c := range waiting {
			if i%batch == 0 {
				m.fetch(waiting[i:min(i+batch, len(waiting))])
			}
			if holder, seated := m.push(c); !seated {
				unseated = append(unseated, c)
			} else if holder != nobody {
				evicted = append(evicted, holder)
			}
		}
		waiting = evicted
	}
	return unseated
}

// fetch brings the clauses' seats into the cache.
func (m *matching) fetch(clauses []int32) {
	var sum int32
	for _, c := range clauses {
		for _, bit := range m.graph.Clauses[c] {
			sum += m.seats[bit].distance
		}
	}
	m.fetched = sum
}

func (m *matching) push(c int32) (evicted int32, seated bool) {
	var best int32
	nearest, second := int32(unreachable), int32(unreachable)
	for _, bit := range m.graph.Clauses[c] {
		distance := m.seats[bit].distance
		second = min(second, max(nearest, distance))
		if distance < nearest {
			best, nearest = bit, distance
		}
	}
	m.task.Tick(positionTicks * (1 + len(m.graph.Clauses[c])))
	if nearest == unreachable {
		return nobody, false
	}
	evicted = m.seats[best].holder
	m.seats[best] = seat{holder: c, distance: min(second+1, unreachable)}
	return evicted, true
}

// relabel makes the distances exact, by a breadth-first search from the vacant seats.
func (m *matching) relabel() {
	if m.incidence.starts == nil {
		m.incidence = NewIncidence(m.task, m.graph)
	}
	seatOf := make([]int32, len(m.graph.Clauses)) // 0 for none, and once visited
	queue := make([]int32, 0, len(m.seats))
	for bit, s := range m.seats {
		if s.holder == nobody {
			queue = append(queue, int32(bit))
		} else {
			seatOf[s.holder] = int32(bit)
			m.seats[bit].distance = unreachable
		}
	}
	var clauses []int32
	for i, distance, levelEnd := 0, int32(0), 0; i < len(queue); {
		if i == levelEnd {
			distance, levelEnd = distance+1, len(queue)
		}
		bits := queue[i:min(i+batch, levelEnd)]
		i += len(bits)
		m.fetched, clauses = m.incidence.fetch(bits), clauses[:0]
		for _, bit := range bits {
			clauses = append(clauses, m.incidence.Of(bit)...)
		}
		for _, c := range clauses {
			m.fetched += seatOf[c]
		}
		for _, c := range clauses {
			if bit := seatOf[c]; bit != 0 {
				seatOf[c] = 0
				m.seats[bit].distance = distance
				queue = append(queue, bit)
			}
		}
		m.task.Tick(2 * positionTicks * (len(bits) + len(clauses)))
	}
}
