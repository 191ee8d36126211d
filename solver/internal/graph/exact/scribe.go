package exact

import (
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
)

const reasonTicks = 30

// reason says why splits were discarded: if some clauses give a bit the same sign, the player
// satisfies them and wins what is left of a branch.
type reason struct {
	group  uint64
	values uint32 // of the branch
	bit    int32
}

// scribe writes the tree that one worker searches. Each node is a fork, and each split that it
// tries or discards is a case. The nil scribe writes nothing.
type scribe struct {
	*search
	writer *certificate.Writer
}

// choices spells a branch of the given level as a leaf does. The fork at that level has the next digit.
func choices(level int, values uint32) (spelled, nextDigit uint64) {
	nextDigit = 1
	for range level {
		spelled += nextDigit * (certificate.SatisfyGroup + uint64(values&1))
		nextDigit, values = nextDigit*certificate.Choices, values>>1
	}
	return spelled, nextDigit
}

// lost writes a node of which the player wins a branch outright.
func (w *scribe) lost(n *node, b branch) {
	if w != nil {
		spelled, _ := choices(n.level, b.values)
		w.writer.Leaf(spelled)
	}
}

// sifted writes the cases that a trial has discarded. The first trial of a node begins its fork.
func (w *scribe) sifted(n *node, t *trial, first bool) {
	if w == nil {
		return
	}
	if first {
		w.writer.Fork(int32(t.bit + 1))
	}
	_, digit := choices(n.level, 0)
	unexplained := (t.entered | t.inherited) &^ t.open
	for level := n.level; level >= 0 && unexplained != 0; level-- {
		for _, r := range slices.Backward(w.nodes[level].reasons) {
			if int(r.bit) != t.bit || t.uniform(r.group)&unexplained == 0 {
				continue
			}
			unexplained &^= t.uniform(r.group)
			spelled, _ := choices(level, r.values)
			w.group(t.star, r.group)
			w.writer.Leaf(spelled + digit*certificate.SatisfyGroup)
			w.task.Tick(reasonTicks)
		}
	}
	if invariant.On {
		invariant.Check(unexplained == 0, "a split was discarded without a reason")
	}
	n.reasons = slices.DeleteFunc(n.reasons, func(r reason) bool { return int(r.bit) == t.bit })
}

// uniform returns the trial's splits that give all the clauses of a group the same sign.
func (t *trial) uniform(group uint64) (splits online.Family) {
	absent, outer := t.absent(group), group&^t.inner
	if outer&t.outer == 0 {
		splits |= online.Subsets(absent)
	}
	if outer&^t.outer == 0 {
		splits |= online.Supersets(^absent)
	}
	return splits
}

// tries begins the case of a move, whose tree must follow.
func (w *scribe) tries(m move) {
	if w != nil {
		w.group(&w.stars[m.bit], m.negated)
	}
}

// refuted ends a node's fork with the subtrees that it has given away.
func (w *scribe) refuted(n *node) {
	if w == nil {
		return
	}
	for _, gift := range n.gifts {
		w.tries(gift.path[n.level])
		w.writer.Include(&gift.proof)
	}
	w.writer.End()
}

func (w *scribe) group(s *star, clauses uint64) {
	var members uint64
	for ; clauses != 0; clauses &= clauses - 1 {
		members |= 1 << bits.OnesCount64(s.clauses&(clauses&-clauses-1))
	}
	w.writer.Group(members)
}
