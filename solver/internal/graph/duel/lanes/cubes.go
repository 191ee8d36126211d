package lanes

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
)

// Cubes is a set of partial assignments, which a Lister fills. The zero value is empty.
type Cubes struct {
	pages []*page
	count int
}

// Len returns the number of cubes.
func (c *Cubes) Len() int { return c.count }

// Pages returns a measure of the time that the set's methods take.
func (c *Cubes) Pages() int { return len(c.pages) }

// Sift keeps the cubes that clause a forbids outright, or else the others.
func (c *Cubes) Sift(f *aim.Formula, a int, forbidden bool) {
	invert := ones
	if forbidden {
		invert = 0
	}
	c.count = 0
	for _, p := range c.pages {
		hit := p.forbidden(f, a)
		intersect(&p.used, &hit, invert)
		c.count += size(&p.used)
	}
}

// anyForbidden reports whether some clause forbids some cube outright.
func (c *Cubes) anyForbidden(f *aim.Formula) bool {
	for _, p := range c.pages {
		for a := range f.Clauses {
			if p.forbidden(f, a) != (row{}) {
				return true
			}
		}
	}
	return false
}

// Sample returns values for some bits: those of the cube that the dice choose, and for its open
// bits those of the given pattern.
func (c *Cubes) Sample(clause []int32, pattern aim.Pattern, dice uint32) aim.Pattern {
	skip := int(dice % uint32(c.count))
	for _, p := range c.pages {
		for i, word := range &p.used {
			if n := bits.OnesCount64(word); skip >= n {
				skip -= n
				continue
			}
			for range skip {
				word &= word - 1
			}
			for j, bit := range clause {
				if p.rows[is(bit, ^pattern>>j)][i]&word&-word != 0 {
					pattern ^= 1 << j
				}
			}
			return pattern
		}
	}
	return pattern
}

// nearWeight is what a cube counts for when a clause would only cut it in two.
const nearWeight = 0.375

// Tally weighs what each pattern of a clause would forbid, among those that agree with the given
// one outside the frame. A cube counts in full when it fixes all of the clause's bits, in part
// when it leaves one open, and otherwise not at all.
func (c *Cubes) Tally(clause []int32, frame aim.Frame, pattern aim.Pattern) (weights [aim.Choices]float64) {
	var whole, near [aim.Choices]int
	for _, p := range c.pages {
		fixed, nearlyFixed := p.used, p.used
		var allows [aim.Window][2]row
		for i := range max(len(clause), aim.Window) {
			if i >= len(clause) {
				allows[i][0] = fullRow
				continue
			}
			j := frame.Position(i)
			values := (*[2]row)(p.rows[2*clause[j]:])
			for w := range fixed {
				set := values[0][w] | values[1][w]
				nearlyFixed[w], fixed[w] = nearlyFixed[w]&set|fixed[w], fixed[w]&set
			}
			if i < aim.Window {
				for w := range fixed {
					allows[i][0][w], allows[i][1][w] = ^values[1][w], ^values[0][w]
				}
			} else {
				intersect(&fixed, &values[^pattern>>j&1], ones)
				intersect(&nearlyFixed, &values[^pattern>>j&1], ones)
			}
		}
		for w, nearly := range &nearlyFixed {
			for choice := 0; nearly != 0 && choice < aim.Choices; choice++ {
				hit := nearly & allows[0][choice&1][w] & allows[1][choice>>1&1][w] & allows[2][choice>>2][w]
				near[choice] += bits.OnesCount64(hit)
				whole[choice] += bits.OnesCount64(hit & fixed[w])
			}
		}
	}
	for choice := range weights {
		weights[choice] = float64(whole[choice]) + nearWeight*float64(near[choice]-whole[choice])
	}
	return weights
}
