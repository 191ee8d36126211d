package chart

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
)

// The fields of a Key, from its lowest bit: the bit's clauses, the index into the head, those into
// the rows, and a guess at the branch's strength.
const (
	// WidestStar is the number of clauses that a bit may be in.
	WidestStar    = 19
	headShift     = WidestStar
	rowShift      = headShift + widestHead
	strengthShift = 56
	deepestTable  = (strengthShift - rowShift) / stride
)

// What a clause with one, two or more free bits adds to the strength of a branch.
const unitStrength, pairStrength, longStrength = 6, 3, 2

// Key spells a branch for one table. Each of its bits stands for one clause, so the key of a
// branch's child is the branch's own under a mask.
type Key uint64

// Strength guesses how safe the branch is for the adversary. It means nothing after masking.
func (k Key) Strength() int { return int(k >> strengthShift) }

// Layout makes the keys for the tables of one bit, from the branches before the previous bit.
type Layout struct {
	bytes     [8][256]Key
	ranks     []uint32 // that the table asks about, descending
	headWidth int
	inner     uint64
	gone      uint64 // clauses that no open branch has
}

// Key spells a set of clauses.
func (l *Layout) Key(clauses uint64) Key {
	b := &l.bytes
	return b[0][uint8(clauses)] + b[1][uint8(clauses>>8)] + b[2][uint8(clauses>>16)] + b[3][uint8(clauses>>24)] +
		b[4][uint8(clauses>>32)] + b[5][uint8(clauses>>40)] + b[6][uint8(clauses>>48)] + b[7][clauses>>56]
}

// Keys spells each branch, and returns the sum of their strengths. It is quicker than Key.
func (l *Layout) Keys(keys []Key, branches []uint64) (total int) {
	b := &l.bytes
	for i, clauses := range branches {
		k := b[0][uint8(clauses)] + b[1][uint8(clauses>>8)] + b[2][uint8(clauses>>16)] + b[3][uint8(clauses>>24)] + b[4][uint8(clauses>>32)]
		if clauses>>40 != 0 {
			k = l.Key(clauses)
		}
		keys[i], total = k, total+k.Strength()
	}
	return total
}

// set lays out the keys for a bit, and reports whether they fit.
func (l *Layout) set(graph *online.Position, bit int) bool {
	var fields [online.MaxClauses]Key
	degree, parent := 0, max(bit-1, 0)
	for i, clause := range graph.Clauses[:graph.Size] {
		strength := [...]Key{0, unitStrength, pairStrength, longStrength}[min(bits.OnesCount32(clause>>parent), 3)]
		fields[i] = strength << strengthShift
		if strength == 0 {
			l.gone |= 1 << i
		} else if clause>>bit&1 != 0 {
			fields[i] |= 1 << degree
			if degree++; degree <= online.Width {
				l.inner |= 1 << i
			}
		}
	}
	asked := graph.Star(2<<bit-1) &^ (l.gone | l.inner)
	depth := max(bits.OnesCount64(asked)-widestHead+stride-1, 0) / stride
	if degree > WidestStar || depth > deepestTable {
		return false
	}
	l.headWidth = bits.OnesCount64(asked) - depth*stride
	for asked != 0 {
		i, shift := bits.Len64(asked)-1, headShift+len(l.ranks)
		if len(l.ranks) >= l.headWidth {
			shift += widestHead - l.headWidth
		}
		fields[i] |= 1 << shift
		asked, l.ranks = asked&^(1<<i), append(l.ranks, uint32(i+1))
	}
	for i, field := range fields[:graph.Size] {
		row, digit := &l.bytes[i/8], 1<<(i%8)
		for set, key := range row[:digit] {
			row[set|digit] = key + field
		}
	}
	return true
}
