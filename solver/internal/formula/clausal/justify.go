package clausal

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// Estimates of the outer literals that a justification needs. Those of the level just before count
// most, as a cube without them jumps further out.
const (
	outerCost    = 1
	adjacentCost = 4
	highestCost  = 1 << 28
)

type mark struct {
	requiredIn, costedIn int64 // calls of justify
	cost                 int32
}

// justifier finds few outer literals that, with a level's move, imply a cube.
type justifier struct {
	*board
	marks   []mark
	call    int64
	depth   int
	outer   []aig.Lit
	choices []aig.Lit // false ANDs that have yet to pick a false fanin
	leaning []aig.Lit // pairs of such an AND and its best choice, where that is an outer literal
}

// justify replaces the cube's literals at a depth, and takes over its buffer. It may improve that
// level's move, after which the level's gates are stale.
func (j *justifier) justify(cube []aig.Lit, depth int) []aig.Lit {
	j.marks = append(j.marks, make([]mark, len(j.nodes)-len(j.marks))...)
	j.call++
	j.depth, j.choices, j.leaning = depth, j.choices[:0], j.leaning[:0]
	for _, l := range cube {
		j.require(l)
	}
	for i := 0; i < len(j.choices); i++ {
		switch best := j.cheapest(j.choices[i]); {
		case j.required(best):
		case j.levelOf(best) < depth:
			j.leaning = append(j.leaning, j.choices[i], best)
		default:
			j.require(best)
		}
	}
	for i := 0; i < len(j.leaning); i += 2 {
		if gate, best := j.leaning[i], j.leaning[i+1]; !j.required(best) && !j.flipFor(gate) {
			j.require(best)
		}
	}
	cube, j.outer = j.outer, cube[:0]
	return cube
}

func (j *justifier) required(l aig.Lit) bool { return j.marks[l.Var()].requiredIn == j.call }

// require takes a true literal into the justification.
func (j *justifier) require(l aig.Lit) {
	if l == aig.True || j.required(l) {
		return
	}
	j.marks[l.Var()].requiredIn = j.call
	if j.levelOf(l) < j.depth {
		j.outer = append(j.outer, l)
		return
	}
	fanins := j.circuit.Fanins(l.Var())
	j.task.Tick(edgeTicks * (2 + len(fanins)))
	switch kind := j.circuit.Kind(l.Var()); {
	case kind == aig.And && l.Negated():
		j.requireOne(l, fanins)
	case kind == aig.Ite:
		j.require(j.actual(j.companion(fanins)))
		j.require(j.actual(j.branch(fanins)))
	default:
		for _, fanin := range fanins {
			j.require(j.actual(fanin))
		}
	}
}

// requireOne justifies a false AND at once if there is no choice, and otherwise leaves it until
// more is known to be required anyway.
func (j *justifier) requireOne(gate aig.Lit, fanins []aig.Lit) {
	count, only := 0, aig.True
	for _, fanin := range fanins {
		if !j.holds(fanin) {
			if count, only = count+1, fanin.Not(); j.required(only) && j.levelOf(only) == j.depth {
				return
			}
		}
	}
	if count == 1 && j.levelOf(only) == j.depth {
		j.require(only)
	} else {
		j.choices = append(j.choices, gate)
	}
}

// companion returns what fixes an ITE beside its selected branch: the condition, or the other
// branch where that agrees and costs less.
func (j *justifier) companion(fanins []aig.Lit) aig.Lit {
	other := fanins[1] ^ fanins[2] ^ j.branch(fanins)
	if j.holds(fanins[1]) == j.holds(fanins[2]) && j.cost(other) < j.cost(fanins[0]) {
		return other
	}
	return fanins[0]
}

// cheapest returns the negation of a false AND's false fanin of least cost.
func (j *justifier) cheapest(gate aig.Lit) aig.Lit {
	best, least := aig.False, int32(2*highestCost)
	for _, fanin := range j.circuit.Fanins(gate.Var()) {
		if j.holds(fanin) {
			continue
		}
		if j.required(fanin) {
			return fanin.Not()
		}
		if cost := j.cost(fanin); cost < least {
			best, least = fanin.Not(), cost
		}
	}
	return best
}

// cost estimates what justifying a node's value adds to the cube.
func (j *justifier) cost(l aig.Lit) int32 {
	m := &j.marks[l.Var()]
	switch level := j.levelOf(l); {
	case m.requiredIn == j.call:
		return 0
	case level == j.depth-1:
		return adjacentCost
	case level < j.depth:
		return outerCost
	case m.costedIn != j.call:
		m.costedIn, m.cost = j.call, j.gateCost(l.Var())
	}
	return m.cost
}

func (j *justifier) gateCost(id int32) (sum int32) {
	fanins := j.circuit.Fanins(id)
	j.task.Tick(edgeTicks * (2 + 2*len(fanins)))
	switch kind := j.circuit.Kind(id); {
	case kind == aig.And && !j.holds(cnf.Plain(id)):
		return j.cost(j.cheapest(cnf.Plain(id)))
	case kind == aig.Ite:
		return min(highestCost, j.cost(j.companion(fanins))+j.cost(j.branch(fanins)))
	}
	for _, fanin := range fanins {
		sum = min(highestCost, sum+j.cost(fanin))
	}
	return sum
}

// flipFor makes an AND false by an input of the level that the justification has no other use for.
func (j *justifier) flipFor(gate aig.Lit) bool {
	spare := aig.True
	for _, fanin := range j.circuit.Fanins(gate.Var()) {
		if j.levelOf(fanin) != j.depth || j.circuit.Kind(fanin.Var()) != aig.Input {
			continue
		}
		if !j.required(fanin) {
			spare = fanin
		} else if !j.holds(fanin) {
			return true
		}
	}
	if spare != aig.True {
		j.nodes[spare.Var()].value = spare.Negated()
		j.marks[spare.Var()].requiredIn = j.call
	}
	return spare != aig.True
}
