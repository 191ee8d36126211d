package exact

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
)

const sideTicks = 20

// sieve holds what one level has learnt about the branches that its splits leave.
type sieve struct {
	known cache
}

func (n *node) strength(clauses uint64) int32 { return int32(bits.OnesCount64(clauses)) }

// viableSplits returns the splits of the inner clauses that, with the given outer ones negated,
// leave no branch that the player wins. It asks the weakest branches first.
func (s *search) viableSplits(n *node, outer uint64, splits online.Family) online.Family {
	for left := n.branches; len(left) > 0 && splits != 0; left = left[1:] {
		weakest := 0
		for i, b := range left {
			if b.strength < left[weakest].strength {
				weakest = i
			}
		}
		left[0], left[weakest] = left[weakest], left[0]
		s.task.Tick(2*sideTicks + len(left))
		clauses := left[0].clauses
		absent := n.absent(clauses)
		splits = s.viableSides(n, clauses&^(n.star^outer), absent, splits)
		splits = s.viableSides(n, clauses&^n.inner&^outer, absent, splits.Complements()).Complements()
	}
	return splits
}

// viableSides returns the sides with which the adversary may win: a side is a set of inner
// clauses that stay unsatisfied beside the rest, unless they are absent from the branch.
func (s *search) viableSides(n *node, rest uint64, absent uint, sides online.Family) online.Family {
	if rest&n.exhausted != 0 || sides == 0 {
		return sides
	}
	r := n.known.find(s.task, rest)
	sides &^= r.lost.Ignoring(absent)
	for unknown := sides &^ r.won.Ignoring(absent); unknown != 0; {
		side := unknown.First() &^ absent
		if clauses := rest | n.innerSets[side]; clauses&n.exhausted != 0 || s.game.AdversaryMayWin(s.graph, clauses, n.free) {
			r.won |= online.Supersets(side)
			unknown &^= online.Supersets(side)
		} else {
			r.lost |= online.Subsets(side)
			sides &^= online.Subsets(side | absent)
			unknown &= sides
		}
	}
	return sides
}
