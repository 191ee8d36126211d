package exact

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	mostOptions = 256 // that a node collects before it descends
	alternate   = 0x5555555555555555
)

// problem is what the workers have in common.
type problem struct {
	graph *online.Position
	stars []star
	memo  *online.Memo
	pool  pool
}

// search is one worker's depth-first search.
type search struct {
	*problem
	task   *race.Task
	sieve  *sieve
	nodes  []node // by level
	trials [mostTrials]trial
}

func newSearch(t *race.Task, p *problem) *search {
	s := &search{problem: p, task: t, nodes: make([]node, len(p.stars)+1)}
	s.sieve = &sieve{graph: p.graph, game: online.NewGame(t, p.memo)}
	root := &s.nodes[0]
	root.free, root.live = 1<<len(p.stars)-1, p.graph.All()
	root.branches = []branch{{clauses: root.live}}
	root.sizes.fill(p.graph)
	return s
}

// witnessBelow searches a subtree, less the parts that it gives away. It returns the path to a
// witness, or nil.
func (s *search) witnessBelow(subtree path) path {
	for level, m := range subtree {
		s.commit(&s.nodes[level], m)
	}
	return s.witness(&s.nodes[len(subtree)])
}

func (s *search) commit(n *node, m move) *node {
	next := &s.nodes[n.level+1]
	n.commit(s.task, &s.stars[m.bit], m.negated, next)
	return next
}

func (s *search) pathTo(level int) path {
	moves := make(path, level, level+1)
	for i := range moves {
		moves[i] = s.nodes[i].chosen
	}
	return moves
}

// witness returns the path to negations that close all of a node's branches, or nil.
func (s *search) witness(n *node) path {
	if len(n.branches) == 0 {
		return s.pathTo(n.level)
	}
	s.serve(n.level)
	if !s.sieve.weigh(n) {
		return nil
	}
	trials := s.shortlist(n)
	first := trials[0].star
	outer := first.varying(n.live) &^ first.inner
	for count := uint64(0); ; {
		if outer != 0 {
			trials[0] = n.newTrial(first, count^outer&alternate) // balanced splits come first
		}
		n.offer(s.choose(n, trials))
		count = (count - outer) & outer
		if count != 0 && len(n.options) < mostOptions {
			continue
		}
		if found := s.descend(n); found != nil || count == 0 {
			return found
		}
	}
}

func (s *search) descend(n *node) path {
	slices.SortFunc(n.options, func(a, b option) int { return cmp.Compare(a.promise, b.promise) })
	for len(n.options) > 0 {
		if found := s.witness(s.commit(n, n.nextMove())); found != nil {
			return found
		}
	}
	return nil
}

// serve gives the largest untried subtrees to idle workers, and memory back on request.
func (s *search) serve(level int) {
	if s.task.ShouldShrink() {
		s.memo.Shrink(s.task)
	}
	for above := range level {
		for n := &s.nodes[above]; len(n.options) > 0; {
			if !s.pool.wantsWork() {
				return
			}
			s.pool.offer(append(s.pathTo(above), n.nextMove()))
		}
	}
}
