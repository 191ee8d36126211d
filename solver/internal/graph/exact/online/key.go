package online

import (
	"math/bits"
	"math/rand/v2"
)

const keyWords = 4

// keyFactors holds two odd multipliers for each word of a key, and one that the words share.
type keyFactors = [2*keyWords + 1]uint32

// drawKeyFactors draws the shared multiplier, which renames every clause before it is mixed: two
// positions that collide under one seed have no reason to under another. The others are known to mix well.
func drawKeyFactors(r *rand.Rand) keyFactors {
	return keyFactors{
		0x7feb352d, 0x846ca68b, 0x21f0aaad, 0x735a2d97, 0x85ebca6b, 0xc2b2ae35, 0xac4c1b51, 0x31848bab, r.Uint32() | 1,
	}
}

// key is a 128-bit fingerprint of a position that ignores the order of its clauses.
type key struct{ high, low uint64 }

func joinKey(a, b, c, d uint32) key {
	return key{uint64(a)<<32 | uint64(b), uint64(c)<<32 | uint64(d)}
}

func scramble(x, factor uint32, shift int) uint32 {
	x *= factor
	return x ^ x>>shift
}

// hashLanesGo sums four scramblings of the clauses of each wanted lane. Each
// maps 0, which stands for no clause, to 0.
func hashLanesGo(l *lanes, r *reduction, wanted uint32, factors *keyFactors) {
	for ; wanted != 0; wanted &= wanted - 1 {
		lane := bits.TrailingZeros32(wanted) % Lanes
		var sums [keyWords]uint32
		for i := range l.clauses[:r.rows[0]] {
			clause := l.clauses[i][lane]
			if clause == 0 {
				continue
			}
			mixed := scramble(clause^clause>>16, factors[2*keyWords], 15)
			for word := range sums {
				sums[word] += scramble(scramble(mixed, factors[2*word], 15), factors[2*word+1], 16)
			}
		}
		for word, sum := range sums {
			l.keys[word][lane] = sum
		}
	}
}
