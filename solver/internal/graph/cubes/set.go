// Package cubes lists the solutions of an aimed formula as disjoint cubes, by DPLL.
package cubes

import (
	"math"

	"github.com/adsat-solver/adsat/solver/internal/graph/aim"
)

// Set is a list of disjoint cubes. A cube is a set of facts, and stands for the assignments in
// which they all hold.
type Set struct {
	Count float64 // of assignments; infinite past the range of a float

	stride int      // words to a cube: its count as a float, then a binary digit for each fact
	words  []uint64 // cube after cube
}

// NewSet returns an empty set for a formula of the given bits.
func NewSet(bits int) Set { return Set{stride: 1 + (2*bits+63)/64} }

// Len returns the number of cubes.
func (s *Set) Len() int { return len(s.words) / s.stride }

// Bytes returns the memory that the set holds.
func (s *Set) Bytes() int64 { return 8 * int64(cap(s.words)) }

// Clear empties the set.
func (s *Set) Clear() { s.words, s.Count = s.words[:0], 0 }

// Cube returns the i-th cube, which is valid until the set changes.
func (s *Set) Cube(i int) Cube { return s.words[i*s.stride : (i+1)*s.stride] }

// Join adds the cubes of a set that is disjoint from s.
func (s *Set) Join(other *Set) {
	s.words = append(s.words, other.words...)
	s.Count += other.Count
}

// add appends a copy of c and returns it.
func (s *Set) add(c Cube) Cube {
	s.words = append(s.words, c...)
	return s.words[len(s.words)-s.stride:]
}

// Cube is one member of a Set.
type Cube []uint64

// Has reports whether the fact holds throughout the cube.
func (c Cube) Has(f aim.Fact) bool { return c[1+f>>6]>>(f&63)&1 != 0 }

// Count returns the number of assignments in the cube.
func (c Cube) Count() float64 { return math.Float64frombits(c[0]) }

// halve adds a fact about a free bit.
func (c Cube) halve(f aim.Fact) {
	c[0] = math.Float64bits(c.Count() / 2)
	c[1+f>>6] |= 1 << (f & 63)
}

// avoids reports whether the cube contradicts any of the facts.
func (c Cube) avoids(facts []aim.Fact) bool {
	var found uint64
	for _, f := range facts {
		found |= c[1+f>>6] >> (f.Not() & 63)
	}
	return found&1 != 0
}

// Carve moves the assignments in which all the facts hold from s to the set removed.
func (s *Set) Carve(facts []aim.Fact, removed *Set) {
	removed.Clear()
	s.Count = 0
	kept := 0
	for at, stride := 0, s.stride; at < len(s.words); at += stride {
		if c := Cube(s.words[at : at+stride]); c.avoids(facts) {
			s.Count += c.Count()
			kept += copy(s.words[kept:], c)
		} else {
			removed.add(c)
		}
	}
	s.words = s.words[:kept]
	for i := range removed.Len() {
		c := removed.Cube(i)
		for _, f := range facts {
			if !c.Has(f) {
				s.add(c).halve(f.Not())
				c.halve(f)
				s.Count += c.Count()
			}
		}
		removed.Count += c.Count()
	}
}

// Trim drops the assignments in which all the facts hold. So that the set never grows, a cube
// that they cut keeps only a half.
func (s *Set) Trim(facts []aim.Fact) {
	words, stride := s.words, s.stride
	count := 0.0
cubes:
	for at := 0; at < len(words); {
		c := Cube(words[at : at+stride])
		if c.avoids(facts) {
			count += c.Count()
			at += stride
			continue
		}
		for _, f := range facts {
			if !c.Has(f) {
				c.halve(f.Not())
				continue cubes
			}
		}
		copy(c, words[len(words)-stride:])
		words = words[:len(words)-stride]
	}
	s.words, s.Count = words, count
}

// Tally counts the assignments in which the held facts hold, by the pattern of up to aim.Window
// other bits.
func (s *Set) Tally(bits []int32, held []aim.Fact, counts *[aim.Choices]float64) {
	// A bit's two binary digits in a cube read 0 when it is free, or else 1 plus its value.
	var word, shift, mask [aim.Window]uint
	for j, bit := range bits {
		word[j], shift[j], mask[j] = 1+uint(bit)>>5, 2*uint(bit), 3
	}
	var sums [4 * 4 * 4]float64
	for at, stride := 0, s.stride; at < len(s.words); at += stride {
		c := Cube(s.words[at : at+stride])
		count := c.Count()
		for _, f := range held {
			count *= shareOf[c[1+f>>6]>>(f&62)&3][f&1]
		}
		digits := uint(c[word[0]]>>(shift[0]&63))&mask[0] | uint(c[word[1]]>>(shift[1]&63))&mask[1]<<2 | uint(c[word[2]]>>(shift[2]&63))&mask[2]<<4
		sums[digits&63] += count
	}
	spread(&sums, counts)
	for width := aim.Window; width > len(bits); width-- {
		for i, half := 0, 1<<(width-1); i < half; i++ {
			counts[i] += counts[i+half]
		}
	}
}

// shareOf[digits][value] is the part of a cube in which a bit with these digits has the value.
var shareOf = [4][2]float64{{0.5, 0.5}, {1, 0}, {0, 1}}

// spread shares each sum among the patterns that its free bits allow.
func spread(sums *[64]float64, counts *[aim.Choices]float64) {
	var plane [3][4]float64
	for z := range plane {
		s := (*[16]float64)(sums[16*z:])
		free0, free1 := s[0]/2+s[1], s[0]/2+s[2]
		plane[z] = [4]float64{
			free0/2 + s[4]/2 + s[5], free1/2 + s[4]/2 + s[6],
			free0/2 + s[8]/2 + s[9], free1/2 + s[8]/2 + s[10],
		}
	}
	for i, free := range plane[0] {
		counts[i], counts[4+i] = free/2+plane[1][i], free/2+plane[2][i]
	}
}
