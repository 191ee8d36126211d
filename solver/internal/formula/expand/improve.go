package expand

import "github.com/adsat-solver/adsat/solver/internal/race"

const visitTicks = 3

// improver flips variables of the innermost move so that it satisfies more clauses by itself, and
// leaves the universal player fewer to aim at.
type improver struct {
	task    *race.Task
	block   block
	outer   [][]int32 // of each innermost clause
	occurs  [][]int32 // by the slot of a literal
	support []int32   // the block's true literals in each clause
	needed  []bool    // the clauses that no outer literal satisfies
}

func newImprover(t *race.Task, m *matrix) *improver {
	depth := m.innermost()
	clauses := m.clausesAt(depth)
	im := &improver{
		task: t, block: m.blocks[depth],
		outer: make([][]int32, len(clauses)), support: make([]int32, len(clauses)), needed: make([]bool, len(clauses)),
	}
	own := make([][]int32, len(clauses))
	for c, clause := range clauses {
		im.outer[c], own[c] = im.block.split(clause)
	}
	im.occurs = occurrences(t, im.block, own)
	return im
}

// occurrences lists, by the slot of each literal of a block, the parts that hold it.
func occurrences(t *race.Task, b block, parts [][]int32) [][]int32 {
	occurs := make([][]int32, 2*b.size())
	for c, part := range parts {
		t.Tick(prepareTicks * len(part))
		for _, literal := range part {
			occurs[b.slot(literal)] = append(occurs[b.slot(literal)], int32(c))
		}
	}
	return occurs
}

// improve changes the block's values in a play, and keeps its clauses satisfied.
func (im *improver) improve(p play) {
	for c, outer := range im.outer {
		im.needed[c] = p.falsifies(outer)
	}
	im.task.Tick(scanTicks * len(im.outer))
	clear(im.support)
	for v := im.block.first; v < im.block.end; v++ {
		im.count(p.literal(v), 1)
	}
	for v := im.block.first; v < im.block.end; v++ {
		if literal := p.literal(v); im.flipPays(literal) {
			im.count(literal, -1)
			im.count(-literal, 1)
			p[v] = !p[v]
		}
	}
}

// satisfied reports whether the last improved move satisfies a clause.
func (im *improver) satisfied(clause int) bool { return im.support[clause] > 0 }

func (im *improver) clausesWith(literal int32) []int32 { return im.occurs[im.block.slot(literal)] }

func (im *improver) count(literal, step int32) {
	clauses := im.clausesWith(literal)
	im.task.Tick(visitTicks * (2*len(clauses) + 4))
	for _, c := range clauses {
		im.support[c] += step
	}
}

func (im *improver) flipPays(literal int32) bool {
	gain := 0
	for _, c := range im.clausesWith(literal) {
		if im.support[c] == 1 {
			if im.needed[c] {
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
