package lanes

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
)

const (
	coinDigits = 11
	coinPlaces = 1 << coinDigits
)

// coin is a pool of biased binary digits. A toss for all chains is the row that starts at a
// random byte, so the pool's first row is repeated at its end.
type coin [coinPlaces + rowBytes]byte

// splitCoins returns the two coins of a sweep: whether a chain tries a flip, and whether it puts
// up with a broken clause.
func splitCoins(coins []byte) (attempt, tolerate *coin) {
	return (*coin)(coins), (*coin)(coins[len(coin{}):])
}

// word returns the i-th word of the toss at a place, of which only the low digits count.
func (c *coin) word(place uint64, i int) uint64 {
	return binary.LittleEndian.Uint64(c[int(place%coinPlaces)+8*i:])
}

// bias refills the pool so that every chain sees a 1 equally often: with about the given chance,
// and not never. It returns the exact chance.
func (c *coin) bias(chance float64, random *rand.Rand) float64 {
	heads := max(1, int(math.Round(chance*coinPlaces)))
	var common byte
	rare := heads
	if heads > coinPlaces/2 {
		common, rare = 0xff, coinPlaces-heads
	}
	for i := range c {
		c[i] = common
	}
	for digit := byte(1); digit != 0; digit <<= 1 {
		for left := rare; left > 0; {
			if place := random.Uint32() % coinPlaces; (c[place]^common)&digit == 0 {
				c[place] ^= digit
				left--
			}
		}
	}
	copy(c[coinPlaces:], c[:])
	return float64(heads) / coinPlaces
}
