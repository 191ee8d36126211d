package online

import "math/bits"

// The word sizes: a clause is a set of bits, and a set of clauses is a word too.
const (
	MaxBits    = 32
	MaxClauses = 64
)

// Position is a clause graph without negations.
type Position struct {
	Clauses [MaxClauses]uint32 // each a set of bits
	Size    int
}

// All returns the set of all the position's clauses.
func (p *Position) All() uint64 { return 1<<uint(p.Size) - 1 }

// Star returns the set of clauses that hold one of the given bits.
func (p *Position) Star(of uint32) uint64 {
	var star uint64
	for i, clause := range p.Clauses[:p.Size] {
		star |= (uint64(clause&of) + 1<<32 - 1) >> 32 << (i & 63)
	}
	return star
}

// reduce sets p to the kept clauses of from, cut down to the free bits, and applies the
// reductions until each clause has two bits or more and each bit three clauses or more.
// It stops early when that leaves an empty clause.
func (p *Position) reduce(from *Position, kept uint64, free uint32) (refuted bool) {
	size := 0
	for ; kept != 0; kept &= kept - 1 {
		p.Clauses[size&63] = from.Clauses[bits.TrailingZeros64(kept)&63] & free
		size++
	}
	for clauses := p.Clauses[:size]; len(clauses) > 0; {
		var once, twice, thrice, units, clash uint32
		for _, clause := range clauses {
			thrice |= twice & clause
			twice |= once & clause
			once |= clause
			if clause == 0 {
				return true
			}
			unit := clause
			if clause&(clause-1) != 0 {
				unit = 0
			}
			clash |= units & unit
			units |= unit
		}
		switch lone, pairs := once&^twice, twice&^thrice; {
		case clash != 0:
			return true
		case lone|units != 0:
			clauses = dropForced(clauses, lone, units)
		case pairs != 0:
			for ; pairs != 0; pairs &= pairs - 1 {
				clauses = resolve(clauses, pairs&-pairs)
			}
		default:
			p.Size = len(clauses)
			return false
		}
	}
	p.Size = 0
	return false
}

// dropForced drops the clauses that hold a lone bit, and the one-bit clauses with their bits.
func dropForced(clauses []uint32, lone, units uint32) []uint32 {
	size := 0
	for _, clause := range clauses {
		clauses[size] = clause &^ units
		if min(clause&(clause-1), uint32((uint64(clause&lone)-1)>>32)) != 0 {
			size++
		}
	}
	return clauses[:size]
}

// resolve replaces the clauses that hold the bit, which are at most two, by the union of their
// other bits. It drops a clause that holds the bit alone.
func resolve(clauses []uint32, bit uint32) []uint32 {
	var union uint32
	size := 0
	for _, clause := range clauses {
		clauses[size] = clause
		lacks := uint32(int32(clause&bit-1) >> 31)
		union |= clause &^ lacks
		size += int(lacks & 1)
	}
	if len(clauses)-size < 2 {
		return clauses[:size]
	}
	clauses[size] = union &^ bit
	return clauses[:size+1]
}
