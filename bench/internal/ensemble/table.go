package ensemble

import (
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/bench/internal/random"
)

// table holds m clauses of k bits in one array, and a chained hash set of those that have been
// admitted. An admitted clause is sorted, repeats no bit and equals no other.
type table struct {
	n, m, k int
	bits    []int32
	heads   []int32 // a bucket's first clause plus one, or 0
	next    []int32 // the clause that follows in its bucket, likewise
	rng     *random.Source
}

func newTable(n, m, k int, seed uint64) *table {
	return &table{
		n: n, m: m, k: k,
		bits:  make([]int32, m*k),
		heads: make([]int32, 1<<bits.Len(uint(m))),
		next:  make([]int32, m),
		rng:   random.New(seed),
	}
}

func (t *table) clause(i int) []int32 { return t.bits[i*t.k : (i+1)*t.k : (i+1)*t.k] }

func (t *table) clauses() [][]int32 {
	list := make([][]int32, t.m)
	for i := range list {
		list[i] = t.clause(i)
	}
	return list
}

func (t *table) bucket(i int) *int32 {
	return &t.heads[random.Hash(t.clause(i)...)&uint64(len(t.heads)-1)]
}

// admit adds sorted clause i to the set, unless an equal clause is there.
func (t *table) admit(i int) bool {
	head := t.bucket(i)
	for other := *head; other != 0; other = t.next[other-1] {
		if slices.Equal(t.clause(int(other-1)), t.clause(i)) {
			return false
		}
	}
	t.next[i], *head = *head, int32(i+1)
	return true
}

// withdraw takes clause i out of the set.
func (t *table) withdraw(i int) {
	link := t.bucket(i)
	for *link != int32(i+1) {
		link = &t.next[*link-1]
	}
	*link = t.next[i]
}

func (t *table) holds(i int, bit int32) bool { return slices.Contains(t.clause(i), bit) }

// replace puts one bit in another's place in clause i, which stays sorted.
func (t *table) replace(i int, old, bit int32) {
	clause := t.clause(i)
	clause[slices.Index(clause, old)] = bit
	slices.Sort(clause)
}

// drawFresh makes clause i a uniform choice among the clauses not yet admitted, and admits it.
func (t *table) drawFresh(i int) {
	for {
		// Floyd's sampling: when the pick is taken, its upper bound cannot be.
		clause := t.clause(i)[:0]
		for top := t.n - t.k + 1; top <= t.n; top++ {
			bit := int32(1 + t.rng.Below(top))
			if at, taken := slices.BinarySearch(clause, bit); taken {
				clause = append(clause, int32(top))
			} else {
				clause = slices.Insert(clause, at, bit)
			}
		}
		if t.admit(i) {
			return
		}
	}
}
