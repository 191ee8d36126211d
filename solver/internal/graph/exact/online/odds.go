package online

import "math/bits"

// Odds are guessed log odds that the adversary wins the game, in hundredths. They steer the
// search and never decide in the player's favour.
type Odds = int32

// The layout of model, which the kernels read too.
const (
	worthBySize = 0
	coverBySize = 8
	bitCost     = 16
	baseCost    = 17
	fullCover   = 18
	largestSize = 19
)

// model holds a logistic regression of the game's winner on the bits and clauses of reduced
// positions. The command in fit/ fits such weights to fresh samples; these are about a fifth
// steeper than its own, and make the search a little faster. Beside them stands the share of all
// assignments that a clause forbids, rounded up for the largest sizes. It is padded for the widest load.
var model = [24]int32{
	worthBySize + 2: 745, 515, 415, 330, 250, 200,
	coverBySize + 2: 512, 256, 128, 64, 32, 16,
	bitCost:     690,
	baseCost:    980,
	fullCover:   2048,
	largestSize: 7,
}

// odds judges a reduced position. When it is light, its clauses cannot cover all assignments, and
// the player wins.
func (p *Position) odds() (guess Odds, light bool) {
	var used uint32
	worth, spare := -model[baseCost], -model[fullCover]
	for _, clause := range p.Clauses[:p.Size] {
		size := min(int32(bits.OnesCount32(clause)), model[largestSize])
		worth += model[worthBySize+size]
		spare += model[coverBySize+size]
		used |= clause
	}
	return min(worth-model[bitCost]*int32(bits.OnesCount32(used)), spare), spare < 0
}
