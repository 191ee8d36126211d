package sweep

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	lanes        = 64 // plays in a word
	randomRounds = 12
)

// classes groups the nodes that were equal, or opposite, in every play simulated so far.
type classes struct {
	task    *race.Task
	old     *aig.Circuit
	order   []int32
	leaders []aig.Lit // by node: the first of its class in order, or a constant
	words   []uint64  // by node

	waiting [][]aig.Lit // counterexamples that are not yet simulated
	wasted  int64       // the ticks that they took to find
	cost    int64       // of one split
}

func newClasses(task *race.Task, old *aig.Circuit, order []int32) *classes {
	c := &classes{task: task, old: old, order: order, leaders: make([]aig.Lit, old.Nodes()), words: make([]uint64, old.Nodes())}
	began := task.Ticks()
	old.Simulate(order, c.words)
	c.cost = 2 * (task.Ticks() - began)
	for _, node := range order {
		c.leaders[node] = aig.Lit(c.words[node] & 1)
	}
	for range randomRounds {
		c.randomize()
		c.split()
	}
	return c
}

func (c *classes) leader(node int32) aig.Lit { return c.leaders[node] }

func (c *classes) randomize() {
	for _, node := range c.order {
		if c.old.Kind(node) == aig.Input {
			c.words[node] = c.task.Rand().Uint64()
		}
	}
}

// refine takes a counterexample, and reports whether it has split the classes by it. It does so once
// the searches that a simulation might have spared have cost as much.
func (c *classes) refine(play []aig.Lit, ticks int64) bool {
	c.waiting, c.wasted = append(c.waiting, play), c.wasted+ticks
	if len(c.waiting) < lanes && c.wasted < c.cost {
		return false
	}
	c.randomize()
	// Spare lanes get near misses, which tell wide conjunctions apart.
	for lane := range lanes {
		play, flipped := c.waiting[lane%len(c.waiting)], -1
		if lane >= len(c.waiting) && len(play) > 0 {
			flipped = c.task.Rand().IntN(len(play))
		}
		for i, l := range play {
			if c.words[l.Var()] &^= 1 << lane; l.Negated() == (i == flipped) {
				c.words[l.Var()] |= 1 << lane
			}
		}
		c.task.Tick(edgeTicks / 2 * len(play))
	}
	c.waiting, c.wasted = c.waiting[:0], 0
	c.split()
	return true
}

// split simulates the inputs' words, and gives the nodes that leave their leaders new ones.
func (c *classes) split() {
	type departure struct {
		from int32
		word uint64
	}
	c.old.Simulate(c.order, c.words)
	c.task.Tick(edgeTicks * len(c.order))
	founders := map[departure]aig.Lit{}
	for _, node := range c.order {
		leader := c.leaders[node]
		if c.words[node] == aig.Word(c.words, leader) {
			continue
		}
		aligned := cnf.Plain(node) ^ leader.Sign()
		key := departure{leader.Var(), aig.Word(c.words, aligned)}
		if _, found := founders[key]; !found {
			founders[key] = aligned
		}
		c.leaders[node] = founders[key] ^ leader.Sign()
		c.task.Tick(20 * edgeTicks)
	}
}
