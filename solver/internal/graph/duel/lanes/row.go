// Package lanes works on 512 assignments of an aimed formula at once, one in each binary digit of
// a vector. Chains walks over whole assignments, and Lister searches through partial ones.
package lanes

import (
	"math/bits"
	"unsafe"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
)

// Width is the number of lanes.
const Width = 512

// row is a set of lanes. Assignments are kept as a row for each fact: the lanes in which it holds.
type row = [Width / 64]uint64

// rowBytes is the size of a row.
const rowBytes = Width / 8

const ones = ^uint64(0)

var fullRow = row{ones, ones, ones, ones, ones, ones, ones, ones}

// fact says that a bit has a value, and numbers its row: twice the bit, plus the value.
type fact int32

// is returns the fact that the bit has the lowest binary digit of value.
func is(bit int32, value aim.Pattern) fact { return fact(2*bit) | fact(value&1) }

// violating returns the j-th of the facts that together violate clause a.
func violating(f *aim.Formula, a, j int) fact { return is(f.Clauses[a][j], f.Patterns[a]>>j) }

// offset returns the name of a fact's row in a program.
func offset(f fact) uint32 { return uint32(f) * rowBytes }

// always returns a fact that holds in every lane, about a bit past the formula's last.
func always(f *aim.Formula) fact { return fact(2 * f.Bits) }

// workingRows returns the rows that a program runs on: those of f's facts, always and its opposite.
func workingRows(f *aim.Formula) []row {
	rows := alignedRows(2*f.Bits + 2)
	rows[always(f)] = fullRow
	return rows
}

// alignedRows returns rows that each fill one cache line.
func alignedRows(n int) []row {
	words := make([]uint64, (n+1)*len(row{}))
	skip := -uintptr(unsafe.Pointer(&words[0])) % rowBytes / 8
	return unsafe.Slice((*row)(unsafe.Pointer(&words[skip])), n)
}

// intersect keeps the lanes of r that are in other, or with invert all ones those that are not.
func intersect(r, other *row, invert uint64) {
	for i := range r {
		r[i] &= other[i] ^ invert
	}
}

func size(r *row) (n int) {
	for _, word := range r {
		n += bits.OnesCount64(word)
	}
	return n
}
