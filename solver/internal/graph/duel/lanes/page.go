package lanes

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
)

// page holds a partial assignment in each of some lanes. The other lanes hold rubbish.
type page struct {
	rows []row // by fact
	used row
}

// forbidden returns the lanes in use that violate clause a.
func (p *page) forbidden(f *aim.Formula, a int) row {
	hit := p.used
	for j := range f.Clauses[a] {
		intersect(&hit, &p.rows[violating(f, a, j)], 0)
	}
	return hit
}

// mover moves partial assignments between pages, and keeps the pages that are out of use.
type mover struct {
	kernels kernels
	facts   int
	spare   []*page
	pages   int // made so far
	route   route
	trips   uint64
}

// newPage returns a page with no lane in use.
func (m *mover) newPage() *page {
	if len(m.spare) == 0 {
		m.pages++
		return &page{rows: alignedRows(m.facts)}
	}
	p := m.spare[len(m.spare)-1]
	m.spare = m.spare[:len(m.spare)-1]
	p.used = row{}
	return p
}

// move copies as many of the given lanes as one trip can into unused lanes of a page, and takes
// them out of the given ones. Trips vary, so that in the end any lane can reach any other.
func (m *mover) move(to *page, from []row, lanes *row) {
	m.trips++
	var waiting row
	for i := range waiting {
		source := (uint64(i) ^ m.trips) % uint64(len(lanes))
		m.route[0][i], waiting[i] = 2*source|(2*source+1)<<32, lanes[source]
	}
	used := to.used
	for at := 1; at < len(m.route); at += legRows {
		places, left, right := &m.route[at], &m.route[at+1], &m.route[at+2]
		for i, word := range &waiting {
			// Each leg places at least the first waiting lane, unless the word is full.
			turn := (bits.TrailingZeros64(^used[i]) - bits.TrailingZeros64(word)) & 63
			filled := bits.RotateLeft64(word, turn) &^ used[i]
			places[i], left[i], right[i] = filled, uint64(turn), uint64(64-turn)
			used[i] |= filled
			waiting[i] = word &^ bits.RotateLeft64(filled, -turn)
		}
	}
	to.used = used
	for i, word := range &waiting {
		lanes[(uint64(i)^m.trips)%uint64(len(lanes))] = word
	}
	m.kernels.transfer(to.rows[:m.facts], from, &m.route)
}
