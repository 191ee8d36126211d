package count

import (
	"math"
	"math/big"
	"math/bits"
)

const wordBits = 64

// Number is a count of any size. It allocates only from 2^64 on.
type Number struct {
	word uint64
	wide *big.Int // nil when the value fits in word; never modified
}

// IsZero reports whether there is no model.
func (n Number) IsZero() bool { return n.word == 0 && n.wide == nil }

// Int returns the value, which the caller must not modify.
func (n Number) Int() *big.Int {
	if n.wide != nil {
		return n.wide
	}
	return new(big.Int).SetUint64(n.word)
}

// Complexity returns the paper's cost, log2(n+1)/vars. It is zero only when n is.
func (n Number) Complexity(vars int) float64 {
	scale := float64(max(vars, 1))
	if n.wide == nil {
		return math.Log(float64(n.word)+1) / (math.Ln2 * scale)
	}
	dropped := n.wide.BitLen() - wordBits
	leading := new(big.Int).Rsh(n.wide, uint(dropped)).Uint64()
	return (math.Log2(float64(leading)) + float64(dropped)) / scale
}

func fromInt(value *big.Int) Number {
	if value.IsUint64() {
		return Number{word: value.Uint64()}
	}
	return Number{wide: value}
}

func powerOfTwo(exponent int) Number {
	if exponent < wordBits {
		return Number{word: 1 << exponent}
	}
	return Number{wide: new(big.Int).Lsh(big.NewInt(1), uint(exponent))}
}

// words returns the size of a wide value, and 0 for any other.
func (n Number) words() int {
	if n.wide == nil {
		return 0
	}
	return len(n.wide.Bits())
}

func (n Number) plus(m Number) Number {
	if sum, carry := bits.Add64(n.word, m.word, 0); carry == 0 && n.wide == nil && m.wide == nil {
		return Number{word: sum}
	}
	return fromInt(new(big.Int).Add(n.Int(), m.Int()))
}

// minus subtracts a number that is no greater than n.
func (n Number) minus(m Number) Number {
	if n.wide == nil {
		return Number{word: n.word - m.word}
	}
	return fromInt(new(big.Int).Sub(n.Int(), m.Int()))
}

func (n Number) times(m Number) Number {
	if high, low := bits.Mul64(n.word, m.word); high == 0 && n.wide == nil && m.wide == nil {
		return Number{word: low}
	}
	return fromInt(new(big.Int).Mul(n.Int(), m.Int()))
}
