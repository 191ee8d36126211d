package determinize

import "math/bits"

const patternCount = 256

// signal holds a node's value under each of the stored assignments of the universals. It is a
// struct so that the compiler keeps it in registers.
type signal struct{ a, b, c, d uint64 }

var always = signal{}.not()

func (s signal) and(t signal) signal { return signal{s.a & t.a, s.b & t.b, s.c & t.c, s.d & t.d} }
func (s signal) or(t signal) signal  { return signal{s.a | t.a, s.b | t.b, s.c | t.c, s.d | t.d} }
func (s signal) xor(t signal) signal { return signal{s.a ^ t.a, s.b ^ t.b, s.c ^ t.c, s.d ^ t.d} }
func (s signal) not() signal         { return s.flip(1) }

// flip negates the signal if the bit is 1.
func (s signal) flip(bit uint64) signal { return s.xor(signal{-bit, -bit, -bit, -bit}) }

func (s signal) has(pattern int) bool { return s.and(only(pattern)) != signal{} }

// first returns the lowest pattern of a signal that has one.
func (s signal) first() (pattern int) {
	for _, word := range [...]uint64{s.a, s.b, s.c, s.d} {
		if pattern += bits.TrailingZeros64(word); word != 0 {
			break
		}
	}
	return pattern
}

func only(pattern int) signal {
	var words [4]uint64
	words[pattern/64] = 1 << (pattern % 64)
	return signal{words[0], words[1], words[2], words[3]}
}
