// Package random is the SplitMix64 generator. Stored seeds must give the same graphs for ever, so
// nothing here may change, and nothing rests on the standard library's algorithms.
package random

import "math/bits"

const increment = 0x9e3779b97f4a7c15

// Source is a stream of random numbers.
type Source struct{ state uint64 }

// New returns the stream of a seed. Nearby seeds give unrelated streams.
func New(seed uint64) *Source { return &Source{Hash(seed)} }

// Uint64 returns the next number.
func (s *Source) Uint64() uint64 {
	s.state += increment
	return scramble(s.state)
}

// Below returns a number from 0 to n-1, each equally likely.
func (s *Source) Below(n int) int {
	bound := uint64(n)
	for {
		high, low := bits.Mul64(s.Uint64(), bound)
		if low >= bound || low >= -bound%bound {
			return int(high)
		}
	}
}

// Hash folds a list of numbers into one.
func Hash[T ~int | ~int32 | ~uint64](values ...T) uint64 {
	var h uint64
	for _, v := range values {
		h = scramble(h + increment + uint64(v))
	}
	return h
}

func scramble(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
