package native

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

type span struct{ start, size, capacity uint32 }

// lists holds a list for each literal, all in one slice that the garbage collector need not scan.
type lists[T any] struct {
	spans []span
	pool  []T
}

func newLists[T any](literals int) lists[T] { return lists[T]{spans: make([]span, literals)} }

// of returns a literal's list. A push may move it.
func (t *lists[T]) of(l cnf.Lit) []T {
	list := t.spans[l]
	return t.pool[list.start : list.start+list.size]
}

func (t *lists[T]) truncate(l cnf.Lit, size int) { t.spans[l].size = uint32(size) }

func (t *lists[T]) push(l cnf.Lit, entry T) {
	list := &t.spans[l]
	if list.size == list.capacity {
		t.enlarge(list)
	}
	t.pool[list.start+list.size] = entry
	list.size++
}

func (t *lists[T]) enlarge(list *span) {
	start, capacity := len(t.pool), max(4, 2*int(list.capacity))
	t.resize(start + capacity)
	copy(t.pool[start:], t.pool[list.start:list.start+list.size])
	list.start, list.capacity = uint32(start), uint32(capacity)
}

func (t *lists[T]) resize(size int) {
	if uint64(size) > math.MaxUint32 {
		panic("the SAT solver's lists have outgrown their offsets")
	}
	if size > cap(t.pool) {
		t.pool = slices.Grow(t.pool, max(size-len(t.pool), len(t.pool)))
	}
	t.pool = t.pool[:size]
}

// expect announces a push to a list that has been cleared, for layOut.
func (t *lists[T]) expect(l cnf.Lit) { t.spans[l].capacity++ }

// layOut places the empty lists side by side, with room for what is expected and some more.
func (t *lists[T]) layOut() {
	end := 0
	for i := range t.spans {
		list := &t.spans[i]
		if list.capacity > 0 {
			list.capacity += list.capacity/2 + 1
		}
		list.start, end = uint32(end), end+int(list.capacity)
	}
	t.resize(end + 1) // so that even an empty list starts within the pool
}
