package game

import "github.com/adsat-solver/adsat/solver/internal/race"

const visitTicks = 3

// Improver shrinks what an existential move leaves to the other levels: it flips variables so
// that the move satisfies more clauses by itself.
type Improver struct {
	task    *race.Task
	block   Block
	occurs  [][]int32 // by the Slot of a literal
	support []int32   // true literals of each clause
}

// NewImprover takes, for each clause of interest, its literals in the block.
func NewImprover(t *race.Task, block Block, parts [][]int32) *Improver {
	return &Improver{task: t, block: block, occurs: Occurrences(t, block, parts), support: make([]int32, len(parts))}
}

// Occurrences lists, by the Slot of each literal of a block, the parts that hold it.
func Occurrences(t *race.Task, block Block, parts [][]int32) [][]int32 {
	occurs := make([][]int32, 2*block.Size())
	for c, part := range parts {
		t.Tick(prepareTicks * len(part))
		for _, literal := range part {
			occurs[block.Slot(literal)] = append(occurs[block.Slot(literal)], int32(c))
		}
	}
	return occurs
}

// Improve changes the block's values in play, and keeps the needed clauses satisfied.
func (im *Improver) Improve(play Play, needed []bool) {
	clear(im.support)
	for v := im.block.First; v < im.block.End; v++ {
		im.count(play.Literal(v), 1)
	}
	for v := im.block.First; v < im.block.End; v++ {
		if literal := play.Literal(v); im.flipPays(literal, needed) {
			im.count(literal, -1)
			im.count(-literal, 1)
			play[v] = !play[v]
		}
	}
}

// Satisfied reports whether the last improved move satisfies a clause.
func (im *Improver) Satisfied(clause int) bool { return im.support[clause] > 0 }

func (im *Improver) clausesWith(literal int32) []int32 {
	return im.occurs[im.block.Slot(literal)]
}

func (im *Improver) count(literal, step int32) {
	clauses := im.clausesWith(literal)
	im.task.Tick(visitTicks * (2*len(clauses) + 4))
	for _, c := range clauses {
		im.support[c] += step
	}
}

func (im *Improver) flipPays(literal int32, needed []bool) bool {
	gain := 0
	for _, c := range im.clausesWith(literal) {
		if im.support[c] == 1 {
			if needed[c] {
				return false
			}
			gain--
		}
	}
	for _, c := range im.clausesWith(-literal) {
		if im.support[c] == 0 {
			gain++
		}
	}
	return gain > 0
}
