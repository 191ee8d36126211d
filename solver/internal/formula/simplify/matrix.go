package simplify

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// signature is a set of literals folded into a word. Opposite literals are neighbouring bits.
type signature uint64

func signatureOf(lits []cnf.Lit) (s signature) {
	for _, l := range lits {
		s |= 1 << (l & 63)
	}
	return s
}

func (s signature) negated() signature {
	const even = 0x5555555555555555
	return s&even<<1 | s>>1&even
}

// clauseID indexes matrix.clauses. It is valid until the next call of collect.
type clauseID = int32

// clause is a stretch of the arena. Only the order of its literals ever changes. A removed one has
// size 0.
type clause struct {
	signature   signature
	start, size int32
}

// anchor lists a clause under just one of its variables, which is enough to find the subsets of
// another clause.
type anchor struct {
	signature signature
	id        clauseID
}

// matrix stores the clauses, each of at least two literals, with their indexes. Indexes drop
// removed clauses lazily.
type matrix struct {
	arena   []cnf.Lit
	clauses []clause
	occurs  [][]clauseID // by literal
	count   []int32      // by literal: the live clauses in occurs
	anchors [][]anchor   // by variable

	liveClauses, liveLiterals int
	steps                     int // work since the last Tick, in visits to a literal or clause
}

func (m *matrix) literals(id clauseID) []cnf.Lit {
	c := &m.clauses[id]
	return m.arena[c.start : c.start+c.size]
}

func (m *matrix) removed(id clauseID) bool { return m.clauses[id].size == 0 }

// occurrences returns the live clauses that hold l. A later call for l may shift its entries.
func (m *matrix) occurrences(l cnf.Lit) []clauseID {
	if list := m.occurs[l]; len(list) != int(m.count[l]) {
		m.steps += len(list)
		kept := list[:0]
		for _, id := range list {
			if !m.removed(id) {
				kept = append(kept, id)
			}
		}
		m.occurs[l] = kept
	}
	return m.occurs[l]
}

// frequency returns the number of clauses that hold l or its negation.
func (m *matrix) frequency(l cnf.Lit) int32 { return m.count[l] + m.count[l.Not()] }

func (m *matrix) rarest(lits []cnf.Lit) cnf.Lit {
	best := lits[0]
	for _, l := range lits[1:] {
		if m.frequency(l) < m.frequency(best) {
			best = l
		}
	}
	return best
}

func (m *matrix) insert(lits []cnf.Lit) clauseID {
	id := clauseID(len(m.clauses))
	m.clauses = append(m.clauses, clause{signatureOf(lits), int32(len(m.arena)), int32(len(lits))})
	m.arena = append(m.arena, lits...)
	for _, l := range lits {
		m.count[l]++
	}
	m.index(id)
	m.liveClauses++
	m.liveLiterals += len(lits)
	return id
}

func (m *matrix) index(id clauseID) {
	const stepsPerAppend = 4
	lits := m.literals(id)
	for _, l := range lits {
		m.occurs[l] = append(m.occurs[l], id)
	}
	v := m.rarest(lits).Var()
	m.anchors[v] = append(m.anchors[v], anchor{m.clauses[id].signature, id})
	m.steps += stepsPerAppend * len(lits)
}

// erase removes a clause and returns its literals, which last until the next call of collect.
func (m *matrix) erase(id clauseID) []cnf.Lit {
	lits := m.literals(id)
	for _, l := range lits {
		m.count[l]--
	}
	m.clauses[id].size = 0
	m.liveClauses--
	m.liveLiterals -= len(lits)
	m.steps += len(lits)
	return lits
}

// reserve sizes the lists for the given clauses, in a few allocations.
func (m *matrix) reserve(clauses [][]int32) {
	sizes, total := make([]int, len(m.occurs)), 0
	for _, c := range clauses {
		total += len(c)
		for _, literal := range c {
			sizes[cnf.Pack(literal)]++
		}
	}
	const spare = 2
	occurs, anchors := make([]clauseID, total+spare*len(sizes)), make([]anchor, spare*len(m.anchors))
	for l, size := range sizes {
		m.occurs[l], occurs = occurs[:0:size+spare], occurs[size+spare:]
	}
	for v := range m.anchors {
		m.anchors[v], anchors = anchors[:0:spare], anchors[spare:]
	}
	m.steps += 2*total + 10*len(m.anchors)
	m.arena = slices.Grow(m.arena, total+total/2)
	m.clauses = slices.Grow(m.clauses, len(clauses)+len(clauses)/2)
}

// collect squeezes out the removed clauses once they fill most of the arena. It renumbers the
// others in order, and moves each mark along with the first clause at or after it.
func (m *matrix) collect(marks ...*clauseID) {
	if len(m.arena) < 2*m.liveLiterals+len(m.occurs) {
		return
	}
	for _, mark := range marks {
		for _, c := range m.clauses[:*mark] {
			if c.size == 0 {
				*mark--
			}
		}
	}
	for l := range m.occurs {
		m.occurs[l] = m.occurs[l][:0]
		m.anchors[l/2] = m.anchors[l/2][:0]
	}
	m.steps += len(m.occurs) + len(m.clauses)
	arena, clauses := m.arena, m.clauses
	m.arena, m.clauses = arena[:0], clauses[:0]
	for _, c := range clauses {
		if c.size == 0 {
			continue
		}
		m.clauses = append(m.clauses, clause{c.signature, int32(len(m.arena)), c.size})
		m.arena = append(m.arena, arena[c.start:c.start+c.size]...)
		m.index(clauseID(len(m.clauses) - 1))
	}
}

// batch is a list of clauses outside the matrix, each closed by a 0, which is no literal.
type batch []cnf.Lit

func (b batch) with(lits []cnf.Lit) batch { return append(append(b, lits...), 0) }

func (b batch) all(yield func([]cnf.Lit) bool) {
	for len(b) > 0 {
		end := slices.Index(b, 0)
		if !yield(b[:end]) {
			return
		}
		b = b[end+1:]
	}
}
