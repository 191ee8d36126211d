package online

import (
	"math/rand/v2"
)

// randomPosition draws clauses of the given sizes over bits scattered through the word.
func randomPosition(r *rand.Rand, bitCount, clauses, smallest, largest int) *Position {
	names := r.Perm(MaxBits)[:bitCount]
	p := &Position{Size: clauses}
	for i := range clauses {
		for _, bit := range r.Perm(bitCount)[:min(smallest+r.IntN(largest-smallest+1), bitCount)] {
			p.Clauses[i] |= 1 << names[bit]
		}
	}
	return p
}
