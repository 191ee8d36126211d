package count

import "math/bits"

// Arguments of the kernels, which XOR them with a row.
const (
	violatingOne, violatingNone = uint64(0), ^uint64(0)
	increment, decrement        = uint64(0), ^uint64(0)
)

// tallyPortable counts the assignments of a cube that violate no clause, or exactly one.
func tallyPortable(rows []row, stride int, c *cube, which uint64) int {
	total := 0
	for subset := uint64(0); ; {
		block := rows[int(c.base|subset)*stride:]
		odd, many := &block[0], &block[1]
		for w, mask := range &c.mask {
			total += bits.OnesCount64((odd[w] ^ which) & mask &^ many[w])
		}
		if subset = (subset - c.free) & c.free; subset == 0 {
			return total
		}
	}
}

// adjustPortable adds or subtracts one violation for each assignment of a cube.
func adjustPortable(rows []row, stride int, c *cube, direction uint64) {
	for subset := uint64(0); ; {
		block := rows[int(c.base|subset)*stride:][:stride]
		for w, mask := range &c.mask {
			carry, many := mask&(block[0][w]^direction), uint64(0)
			block[0][w] ^= mask
			for plane := 2; plane < len(block); plane++ {
				digit := block[plane][w]
				block[plane][w] = digit ^ carry
				many |= digit ^ carry
				carry &= digit ^ direction
			}
			block[1][w] = many
		}
		if subset = (subset - c.free) & c.free; subset == 0 {
			return
		}
	}
}

// unionPortable counts the assignments in at least one of the cubes, of which there must be some.
// Its blocks are single rows of scratch space, which it takes and leaves cleared.
func unionPortable(rows []row, cubes []cube) int {
	mark(rows, cubes)
	return drain(rows)
}

// mark sets the bits of the cubes' assignments.
func mark(rows []row, cubes []cube) {
	for i := range cubes {
		c := &cubes[i]
		for subset := uint64(0); ; {
			marked := &rows[c.base|subset]
			for w, mask := range &c.mask {
				marked[w] |= mask
			}
			if subset = (subset - c.free) & c.free; subset == 0 {
				break
			}
		}
	}
}

// drain counts the bits of the rows, and clears them.
func drain(rows []row) int {
	total := 0
	for i := range rows {
		for _, word := range &rows[i] {
			total += bits.OnesCount64(word)
		}
	}
	clear(rows)
	return total
}
