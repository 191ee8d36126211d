package exact

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	pruneFrom   = 7  // the level from which branches hold one another often enough to look
	mostRanked  = 16 // branches that are put in order; the rest seldom matter
	branchTicks = 10
	branchBytes = 16
)

// A logistic regression of the game's winner on a branch that has not been reduced.
const (
	baseStrength  = -120
	bitStrength   = -107
	longStrength  = 80  // for any clause
	shortStrength = 50  // more for one with two free bits or one
	unitStrength  = 138 // more again for one with one
)

// branch is a set of unsatisfied clauses, with a guess at how safe it is for the adversary.
type branch struct {
	clauses  uint64
	strength online.Odds
	values   uint32 // of the committed bits, by level
}

// move commits a bit: it is negated in the given clauses and plain in its others.
type move struct {
	bit     int
	negated uint64
}

// candidate is a move that is still to be tried.
type candidate struct {
	move
	promise online.Odds
}

// node is the search's state at one level.
type node struct {
	level      int
	free       uint32 // bits that are not committed
	sizes      sizes
	branches   []branch    // the open ones
	live       uint64      // clauses in some branch
	ranked     int         // branches at the front that are the weakest, in order
	candidates []candidate // the most promising last
	chosen     move
	// form says how well each bit has done in the trials of this level's last few nodes.
	form [online.MaxBits]int32
	// refuted holds, for each bit, splits that leave a lost branch at this node or above it.
	refuted [online.MaxBits]online.Family
	// For the certificate: what this node has added to refuted, and the subtrees that it has given away.
	reasons []reason
	gifts   []*subtree
}

// scale weighs the children of a node's branches.
type scale struct {
	units, short uint64
	base         online.Odds
}

func (n *node) scale(s *star) scale {
	return scale{n.sizes.atMost(1, s), n.sizes.atMost(2, s), baseStrength + bitStrength*online.Odds(bits.OnesCount32(n.free)-1)}
}

func (c scale) strength(clauses uint64) online.Odds {
	return c.base + online.Odds(longStrength*bits.OnesCount64(clauses)+
		shortStrength*bits.OnesCount64(clauses&c.short)+unitStrength*bits.OnesCount64(clauses&c.units))
}

// commit makes a move, and sets next to the state after it.
func (n *node) commit(t *race.Task, s *star, negated uint64, next *node) {
	n.chosen = move{s.bit, negated}
	next.level, next.free, next.ranked = n.level+1, n.free&^(1<<s.bit), 0
	next.refuted, next.reasons, next.gifts = n.refuted, next.reasons[:0], next.gifts[:0]
	for size := range online.MaxBits {
		next.sizes[size] = n.sizes.atMost(size, s)
	}
	next.sizes[online.MaxBits] = n.sizes[online.MaxBits]

	scale, children := n.scale(s), next.branches[:0]
	add := func(child uint64, values uint32) {
		if child&next.sizes[0] == 0 {
			children = append(children, branch{child, scale.strength(child), values})
		}
	}
	for _, b := range n.branches {
		onFalse, onTrue := b.clauses&^negated, b.clauses&^(s.clauses^negated)
		// A child that equals its branch holds the other child.
		if onFalse != b.clauses || onTrue == b.clauses {
			add(onFalse, b.values)
		}
		if onTrue != b.clauses {
			add(onTrue, b.values|1<<n.level)
		}
	}
	t.Tick(branchTicks * len(children))
	if next.level >= pruneFrom {
		slices.SortFunc(children, func(a, b branch) int { return cmp.Compare(a.clauses, b.clauses) })
		children = minimal(t, children, func(b branch) uint64 { return b.clauses })
	}
	next.branches, next.live = children, 0
	for _, b := range children {
		next.live |= b.clauses
	}
}

// minimal drops the branches that hold another, since they close whenever it does. They are sorted
// by their clauses.
func minimal[B any](t *race.Task, branches []B, clauses func(B) uint64) []B {
	kept := branches[:0]
	for _, b := range branches {
		t.Tick(4*branchTicks + len(kept)/2)
		if !slices.ContainsFunc(kept, func(other B) bool { return clauses(other)&^clauses(b) == 0 }) {
			kept = append(kept, b)
		}
	}
	return kept
}

// rank brings the weakest branches to the front, until the first count are in order.
func (n *node) rank(count int) {
	for count = min(count, mostRanked, len(n.branches)); n.ranked < count; n.ranked++ {
		left := n.branches[n.ranked:]
		weakest := int64(math.MaxInt64)
		for i, b := range left {
			weakest = min(weakest, int64(b.strength)<<32|int64(i))
		}
		left[0], left[uint32(weakest)] = left[uint32(weakest)], left[0]
	}
}

// offer adds a trial's open splits to the candidates. A split promises as much as the weaker child
// of the weakest branch.
func (n *node) offer(t *trial) {
	scale, weakest := n.scale(t.star), n.branches[0].clauses
	for splits := t.open; splits != 0; splits &= splits - 1 {
		negated := t.outer | t.innerSets[splits.First()]
		promise := min(scale.strength(weakest&^negated), scale.strength(weakest&^(t.clauses^negated)))
		n.candidates = append(n.candidates, candidate{move{t.bit, negated}, promise})
	}
}

func (n *node) nextMove() move {
	last := len(n.candidates) - 1
	next := n.candidates[last].move
	n.candidates = n.candidates[:last]
	return next
}
