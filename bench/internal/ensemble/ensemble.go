// Package ensemble draws random clause graphs in which no clause repeats. Stored seeds must give
// the same graphs for ever, so the order and the use of every random number are fixed.
package ensemble

import "math/bits"

// Uniform returns m distinct clauses of k bits out of n, every such list being equally likely.
// It needs m <= Choose(n, k).
func Uniform(n, m, k int, seed uint64) [][]int32 {
	t := newTable(n, m, k, seed)
	for i := range m {
		t.drawFresh(i)
	}
	return t.clauses()
}

// Choose returns the binomial coefficient for 0 <= k <= n, or ceiling if that is less.
func Choose(n, k, ceiling int) int {
	count := uint64(1)
	for i := range min(k, n-k) {
		high, low := bits.Mul64(count, uint64(n-i))
		count = low / uint64(i+1)
		if high != 0 || count >= uint64(ceiling) {
			return ceiling
		}
	}
	return int(count)
}
