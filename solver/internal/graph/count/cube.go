package count

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

const (
	rowVars  = 9 // a row holds one bit for each assignment of this many variables
	rowWords = 1 << rowVars / wordBits
	rowBytes = 8 * rowWords

	cubeTicks = 25
)

type row [rowWords]uint64

// falsifying[v][0] marks the assignments in which a row's variable v is false, and
// falsifying[v][1] those in which its negation is.
var falsifying = func() (rows [rowVars][2]row) {
	inWord := [...]uint64{
		0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
		0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff,
	}
	for v := range rows {
		for w := range rowWords {
			word := uint64(0)
			if v < len(inWord) {
				word = inWord[v]
			} else if w>>(v-len(inWord))&1 == 0 {
				word = ^word
			}
			rows[v][0][w], rows[v][1][w] = word, ^word
		}
	}
	return rows
}()

var fullRow = row{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

// cube is a set of assignments: the bits of mask, in every block whose index is base plus some of
// the bits of free. The kernels rely on its layout.
type cube struct {
	mask       row
	base, free uint64
}

// blockCount returns the number of blocks in a truth table.
func blockCount(vars int) int { return 1 << max(vars-rowVars, 0) }

// fill makes c the set of all assignments.
func (c *cube) fill(vars int) { c.mask, c.base, c.free = fullRow, 0, uint64(blockCount(vars)-1) }

// falsify keeps the assignments in which a literal is false. Its variable has the given place in
// an assignment's index, and negated is 0 or 1.
func (c *cube) falsify(place int, negated cnf.Lit) {
	if place < rowVars {
		c.mask.intersect(&falsifying[place][negated])
		return
	}
	c.base |= uint64(negated) << (place - rowVars)
	c.free &^= 1 << (place - rowVars)
}

// blocks returns the number of blocks that c touches.
func (c *cube) blocks() int { return 1 << bits.OnesCount64(c.free) }

func (r *row) intersect(s *row) {
	r[0] &= s[0]
	r[1] &= s[1]
	r[2] &= s[2]
	r[3] &= s[3]
	r[4] &= s[4]
	r[5] &= s[5]
	r[6] &= s[6]
	r[7] &= s[7]
}

// fold keeps, of the assignments in which the variable in the given place is false, those that are
// in the row with it true as well. The others become meaningless.
func (r *row) fold(place int) {
	distance := 1 << place
	for w := range rowWords - distance/wordBits {
		r[w] &= r[w+distance/wordBits] >> (distance % wordBits)
	}
}

// keepFirst clears all but the first assignments.
func (r *row) keepFirst(count int) {
	for w := range r {
		r[w] &= 1<<max(count-w*wordBits, 0) - 1
	}
}
