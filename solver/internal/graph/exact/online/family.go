package online

import "math/bits"

// Width is the number of elements whose subsets a Family ranges over.
const Width = 6

// Family is a family of subsets of Width elements: bit s says whether subset s belongs to it.
type Family uint64

// holding[i] is the family of the subsets that hold element i.
var holding = [Width]Family{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
	0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

var supersets, subsets = func() (above, below [64]Family) {
	for set := range 64 {
		above[set], below[set] = ^Family(0), ^Family(0)
		for i, with := range holding {
			if set>>i&1 != 0 {
				above[set] &= with
			} else {
				below[set] &^= with
			}
		}
	}
	return above, below
}()

// Supersets returns the family of the supersets of the low Width elements of set.
func Supersets(set uint) Family { return supersets[set%64] }

// Subsets returns the family of the subsets of the low Width elements of set.
func Subsets(set uint) Family { return subsets[set%64] }

// Complements returns the family of the complements of f's members.
func (f Family) Complements() Family { return Family(bits.Reverse64(uint64(f))) }

// First returns the lowest member of a non-empty family.
func (f Family) First() uint { return uint(bits.TrailingZeros64(uint64(f))) % 64 }

// Without returns the family of f's members with the absent elements taken out.
func (f Family) Without(absent uint) Family {
	// Taking element i out of a set lowers its number by 1<<i.
	f |= f >> (absent & 1)
	f |= f >> (absent & 2)
	f |= f >> (absent & 4)
	f |= f >> (absent & 8)
	f |= f >> (absent & 16)
	f |= f >> (absent & 32)
	return f & Subsets(^absent)
}

var upTo = func() (families [Width + 1]Family) {
	for set := range uint(64) {
		for size := bits.OnesCount(set); size <= Width; size++ {
			families[size] |= 1 << set
		}
	}
	return families
}()

// UpTo returns the family of the sets of at most the given size.
func UpTo(size int) Family {
	if size < 0 {
		return 0
	}
	return upTo[min(size, Width)]
}

// Len returns the number of f's members.
func (f Family) Len() int { return bits.OnesCount64(uint64(f)) }
