package native

import "slices"

// sorter orders keys by radix, which beats comparing from a few dozen on.
type sorter struct{ keys, spare []uint64 }

// sort orders the keys by their bits from the given one up, and returns them. The others must not matter.
func (s *sorter) sort(lowestBit int) []uint64 {
	const fewest = 48
	if len(s.keys) < fewest {
		slices.Sort(s.keys)
		return s.keys
	}
	var varying uint64
	for _, key := range s.keys {
		varying |= key ^ s.keys[0]
	}
	s.spare = slices.Grow(s.spare[:0], len(s.keys))[:len(s.keys)]
	for shift := uint(lowestBit); shift < 64; shift += 8 {
		if uint8(varying>>shift) == 0 {
			continue
		}
		var places [256]uint32
		for _, key := range s.keys {
			places[uint8(key>>shift)]++
		}
		var total uint32
		for digit, count := range &places {
			places[digit], total = total, total+count
		}
		for _, key := range s.keys {
			place := &places[uint8(key>>shift)]
			*at(s.spare, *place) = key
			*place++
		}
		s.keys, s.spare = s.spare, s.keys
	}
	return s.keys
}
