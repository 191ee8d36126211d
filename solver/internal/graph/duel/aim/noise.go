package aim

import (
	"math"
	"sync"
)

// Window is the number of a clause's bits that are chosen together, and Choices the number of
// their patterns.
const (
	Window  = 3
	Choices = 1 << Window
)

// Noise is a table of evenly spaced quantiles of the Gumbel distribution. The largest of some
// scores, each with such noise added, is a draw with weights exp(score).
type Noise [256]float64

// Gumbel returns the table.
var Gumbel = sync.OnceValue(func() *Noise {
	var table Noise
	for i := range table {
		table[i] = -math.Log(-math.Log((float64(i) + 0.5) / float64(len(table))))
	}
	return &table
})

// Draw picks one of up to Choices scores by a heat bath, with a byte of dice for each. It
// returns the winner's index, and its score with the noise.
func (n *Noise) Draw(scores []float64, temperature float64, dice uint64) (winner int, top float64) {
	top = math.Inf(-1)
	for i, score := range scores {
		if score += temperature * n[uint8(dice)]; score > top {
			winner, top = i, score
		}
		dice >>= 8
	}
	return winner, top
}

// Frame is the part of a clause that a move chooses: up to Window neighbouring positions, which
// wrap around the clause's end.
type Frame struct{ Start, Size int }

// Width returns the number of positions in the frame.
func (w Frame) Width() int { return min(w.Size, Window) }

// Position returns the i-th position from the frame's start. Those from Width on lie outside it.
func (w Frame) Position(i int) int {
	if i += w.Start; i >= w.Size {
		return i - w.Size
	}
	return i
}

// Read returns the pattern's values in the frame.
func (w Frame) Read(p Pattern) int {
	return int(p>>w.Start|p<<(w.Size-w.Start)) & (1<<w.Width() - 1)
}

// Write returns the pattern with the given values in the frame.
func (w Frame) Write(p Pattern, choice int) Pattern {
	change := Pattern(w.Read(p) ^ choice)
	return p ^ (change<<w.Start|change>>(w.Size-w.Start))&(1<<w.Size-1)
}
