package certificate

// The steps of a proof.
const (
	lightStep = iota
	takeStep
	mergeStep
	partStep
	searchStep
	trioStep
)

// Light ends a proof: the clauses that are left weigh less than 1.
func (w *Writer) Light() { w.put(lightStep) }

// Take spends a bit on satisfying one of its clauses.
func (w *Writer) Take(bit, clause int32) { w.put(takeStep, uint64(bit), uint64(clause)+1) }

// Merge spends a bit on replacing two of its clauses by their resolvent, under the first one's number.
func (w *Writer) Merge(bit, kept, merged int32) {
	w.put(mergeStep, uint64(bit), uint64(kept)+1, uint64(merged)+1)
}

// Part spends some bits on some clauses, and numbers both anew in the order given. The proof for
// that graph must follow.
func (w *Writer) Part(clauses, bits []int32) {
	w.put(partStep)
	for _, clause := range clauses {
		w.put(uint64(clause) + 1)
	}
	w.End()
	w.list(bits)
}

// Rename is Part for all of a graph's clauses, in their order.
func (w *Writer) Rename(clauses int, bits []int32) {
	w.put(partStep)
	for clause := range clauses {
		w.put(uint64(clause) + 1)
	}
	w.End()
	w.list(bits)
}

func (w *Writer) list(bits []int32) {
	for _, bit := range bits {
		w.put(uint64(bit))
	}
	w.End()
}

// Trio ends a proof with three cases, which must follow. In each the bit is spent on two of the
// clauses, and the first, the second or the third stays.
func (w *Writer) Trio(bit int32, clauses [3]int32) {
	w.put(trioStep, uint64(bit), uint64(clauses[0])+1, uint64(clauses[1])+1, uint64(clauses[2])+1)
}

// Search ends a proof with lemmas, End and a tree, which must follow.
func (w *Writer) Search() { w.put(searchStep) }

// Lemma states a graph whose clauses are sets of bits, bit 1 lowest. Its tree must follow.
func (w *Writer) Lemma(clauses []uint32) {
	for _, clause := range clauses {
		w.put(uint64(clause))
	}
	w.End()
}

// Fork begins a tree with a bit. Each case of it is a Group and a tree, and End follows the last.
func (w *Writer) Fork(bit int32) { w.put(uint64(bit)) }

// Group begins a case with some of the bit's clauses, the first of them lowest.
func (w *Writer) Group(members uint64) { w.put(members + 1) }

// Choice says what the player does with the bit of a fork.
type Choice = uint64

// The choices. They are the digits of a leaf, whose lowest stands for the root.
const (
	LeaveFree Choice = iota
	SatisfyGroup
	SatisfyRest
	Choices
)

// Leaf is a tree that ends in the player's choices for the forks above it.
func (w *Writer) Leaf(choices uint64) { w.put(0, choices) }

// exhaust stands where a fork has its bit.
const exhaust = 65

// Exhaust is a tree that the checker searches itself. It commits the bits in the order given, and its
// bound is the online game on the stages, which are sets of spent bits. Bits count from 0 here.
func (w *Writer) Exhaust(bits, clauses []int, stages []uint64) {
	w.put(exhaust)
	for _, list := range [][]int{bits, clauses} {
		for _, number := range list {
			w.put(uint64(number) + 1)
		}
		w.End()
	}
	w.put(stages...)
	w.End()
}

// End closes a list.
func (w *Writer) End() { w.put(0) }
