package online

import (
	"cmp"
	"math/bits"
	"slices"
	"sync"

	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
)

// lemmas lists the positions that the player has won by play, each with its proof. A position is
// listed before the memo knows it, so that a proof rests only on earlier ones, whoever found them.
type lemmas struct {
	mu     sync.Mutex
	writer *certificate.Writer
}

// add lists the position of a turn that has found no split.
func (l *lemmas) add(t *turn) {
	// The largest sides go first, since they stand for their subsets.
	slices.SortFunc(t.lostSides, func(a, b uint) int { return cmp.Compare(bits.OnesCount(b), bits.OnesCount(a)) })
	clear(t.lost[:t.words()])

	l.mu.Lock()
	defer l.mu.Unlock()
	l.writer.Lemma(t.position.Clauses[:t.position.Size])
	l.writer.Fork(int32(bits.Len32(t.bit)))
	for _, side := range t.lostSides {
		if !has(t.lost[:], side) {
			t.settle(side, false)
			l.writer.Group(uint64(t.whole ^ side))
			l.writer.Leaf(certificate.SatisfyGroup)
		}
	}
	l.writer.End()
}
