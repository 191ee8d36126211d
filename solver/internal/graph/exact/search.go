package exact

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	batchSize   = 128 // splits that a node collects before it descends
	pruneFrom   = 6   // the level from which branches hold one another often enough to look
	branchTicks = 10
	alternate   = 0x5555555555555555
)

// branch is a set of unsatisfied clauses, with a guess at how safe it is for the adversary.
type branch struct {
	clauses  uint64
	strength int32
}

// split is the set of clauses in which a bit is negated.
type split struct {
	negated uint64
	promise int32
}

// node is the search's state at one level.
type node struct {
	*step
	sieve
	branches []branch
	pending  []split // viable splits that are still to be tried, the most promising last
	chosen   uint64
}

// search is one worker's depth-first search.
type search struct {
	task  *race.Task
	graph *online.Position
	memo  *online.Memo
	game  *online.Game
	pool  *pool
	nodes []node
	depth int // of the witness
}

func newSearch(t *race.Task, graph *online.Position, steps []step, memo *online.Memo, shared *pool) *search {
	s := &search{task: t, graph: graph, memo: memo, game: online.NewGame(t, memo), pool: shared}
	s.nodes = make([]node, len(steps)+1)
	for i := range steps {
		s.nodes[i].step = &steps[i]
	}
	s.nodes[0].branches = []branch{{clauses: graph.All()}}
	return s
}

// refutesBelow searches a subtree, less the parts that it gives away, for a witness.
func (s *search) refutesBelow(subtree path) (path, bool) {
	for level, negated := range subtree {
		s.commit(level, negated)
	}
	if !s.refutes(len(subtree)) {
		return nil, false
	}
	return s.pathTo(s.depth), true
}

func (s *search) pathTo(level int) path {
	splits := make(path, level, level+1)
	for i := range splits {
		splits[i] = s.nodes[i].chosen
	}
	return splits
}

// refutes reports whether some negations of the remaining bits close the level's branches.
func (s *search) refutes(level int) bool {
	n := &s.nodes[level]
	if len(n.branches) == 0 {
		s.depth = level
		return true
	}
	s.serve(level)
	var live uint64
	for _, b := range n.branches {
		live |= b.clauses
	}
	// Flipping the bit everywhere changes nothing, so its last live clause stays plain.
	varying := live & n.star
	varying &^= 1 << 63 >> bits.LeadingZeros64(varying)
	inner, outer := online.Subsets(^n.absent(varying)), varying&^n.inner
	for count := uint64(0); ; {
		negated := count ^ outer&alternate
		s.collect(n, negated, s.viableSplits(n, negated, inner))
		count = (count - outer) & outer
		if (count == 0 || len(n.pending) >= batchSize) && s.descend(level) {
			return true
		}
		if count == 0 {
			return false
		}
	}
}

// collect queues the viable splits, with the strength of the weakest branch's weaker child.
func (s *search) collect(n *node, outer uint64, viable online.Family) {
	for ; viable != 0; viable &= viable - 1 {
		negated := outer | n.innerSets[viable.First()]
		weakest := n.branches[0].clauses
		promise := min(n.strength(weakest&^negated), n.strength(weakest&^(n.star^negated)))
		n.pending = append(n.pending, split{negated, promise})
	}
}

func (s *search) descend(level int) bool {
	n := &s.nodes[level]
	slices.SortFunc(n.pending, func(a, b split) int { return cmp.Compare(a.promise, b.promise) })
	for len(n.pending) > 0 {
		s.commit(level, n.nextSplit())
		if s.refutes(level + 1) {
			return true
		}
	}
	return false
}

func (n *node) nextSplit() uint64 {
	last := len(n.pending) - 1
	negated := n.pending[last].negated
	n.pending = n.pending[:last]
	return negated
}

// commit fixes the level's split and lists the next level's open branches.
func (s *search) commit(level int, negated uint64) {
	n := &s.nodes[level]
	n.chosen = negated
	children := s.nodes[level+1].branches[:0]
	for _, b := range n.branches {
		for _, satisfied := range [2]uint64{negated, n.star ^ negated} {
			if child := b.clauses &^ satisfied; child&n.exhausted == 0 {
				children = append(children, branch{child, n.strength(child)})
			}
		}
	}
	s.task.Tick(branchTicks * len(children))
	if level+1 >= pruneFrom {
		children = s.minimal(children)
	}
	s.nodes[level+1].branches = children
}

// minimal drops the branches that hold another, since they close whenever it does.
func (s *search) minimal(branches []branch) []branch {
	slices.SortFunc(branches, func(a, b branch) int { return cmp.Compare(a.clauses, b.clauses) })
	kept := branches[:0]
	for _, b := range branches {
		s.task.Tick(branchTicks + len(kept)/2)
		if !slices.ContainsFunc(kept, func(other branch) bool { return other.clauses&^b.clauses == 0 }) {
			kept = append(kept, b)
		}
	}
	return kept
}

// serve gives the largest untried subtree to an idle worker, and memory back on request.
func (s *search) serve(level int) {
	if s.task.ShouldShrink() {
		s.memo.Shrink(s.task)
		for i := range s.nodes {
			s.nodes[i].known.shrink(s.task)
		}
	}
	for above := 0; above < level && s.pool.wantsWork(); above++ {
		if n := &s.nodes[above]; len(n.pending) > 0 {
			s.pool.offer(append(s.pathTo(above), n.nextSplit()))
		}
	}
}
