package cnf

// Worklist is a first-in, first-out set of variables or literals. The zero value is empty, and has
// no room until Extend is called.
type Worklist[T ~int32 | ~uint32] struct {
	items  []T
	head   int
	queued []bool
}

// Extend makes room for the next n values, from 0 up.
func (w *Worklist[T]) Extend(n int) { w.queued = append(w.queued, make([]bool, n)...) }

// Push adds an item unless it is waiting already.
func (w *Worklist[T]) Push(item T) {
	if !w.queued[item] {
		w.queued[item] = true
		w.items = append(w.items, item)
	}
}

// Empty reports whether no item is waiting.
func (w *Worklist[T]) Empty() bool { return w.head == len(w.items) }

// Pop removes the item that has waited longest.
func (w *Worklist[T]) Pop() T {
	item := w.items[w.head]
	w.queued[item] = false
	if w.head++; w.Empty() {
		w.items, w.head = w.items[:0], 0
	}
	return item
}
