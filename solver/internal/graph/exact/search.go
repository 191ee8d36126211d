package exact

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	mostCandidates = 256 // that a node collects before it descends
	alternate      = 0x5555555555555555
	giftTicks      = 2000
)

// problem is what the workers have in common.
type problem struct {
	graph *online.Position
	stars []star
	memo  *online.Memo
	pool  pool
	order []int // of the bits, if that is not the search's to choose
}

// search is one worker's depth-first search.
type search struct {
	*problem
	task     *race.Task
	sieve    *sieve
	nodes    []node // by level
	trials   [mostTrials]trial
	patience int32
	scribe   *scribe // nil unless the search certifies
	cutting  bool    // it gives every candidate away
	memory   race.Account
}

func newSearch(t *race.Task, p *problem) *search {
	s := &search{problem: p, task: t, nodes: make([]node, len(p.stars)+1), memory: t.NewAccount()}
	s.patience = int32(option.ExactPatience.Get(t))
	s.sieve = &sieve{graph: p.graph, game: online.NewGame(t, p.memo), safeOdds: online.Odds(option.ExactSift.Get(t))}
	if t.Settings().Certify {
		s.sieve.certify, s.scribe = true, &scribe{search: s}
	}
	root := &s.nodes[0]
	root.free, root.live = 1<<len(p.stars)-1, p.graph.All()
	root.branches = []branch{{clauses: root.live}}
	root.sizes.fill(p.graph)
	return s
}

// witnessBelow searches a subtree, less the parts that it gives away. It returns the path to a
// witness, or nil.
func (s *search) witnessBelow(tree *subtree) path {
	if s.scribe != nil {
		tree.proof = certificate.Writer{} // a worker that failed may have begun it
		s.scribe.writer = &tree.proof
		defer tree.proof.Close()
	}
	for level, m := range tree.path {
		s.commit(&s.nodes[level], m)
	}
	return s.witness(&s.nodes[len(tree.path)])
}

func (s *search) commit(n *node, m move) *node {
	next := &s.nodes[n.level+1]
	room := cap(next.branches)
	n.commit(s.task, &s.stars[m.bit], m.negated, next)
	if grown := cap(next.branches) - room; grown > 0 {
		s.memory.Set(s.memory.Bytes() + int64(grown)*branchBytes)
	}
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
	if b, lost := s.sieve.weigh(n); lost {
		s.scribe.lost(n, b)
		return nil
	}
	trials := s.shortlist(n)
	first := trials[0].star
	outer := first.varying(n.live) &^ first.inner
	for count := uint64(0); ; {
		if outer != 0 {
			trials[0] = n.newTrial(first, count^outer&alternate) // balanced splits come first
		}
		best := s.choose(n, trials)
		s.scribe.sifted(n, best, count == 0)
		n.offer(best)
		count = (count - outer) & outer
		if count != 0 && len(n.candidates) < mostCandidates {
			continue
		}
		if found := s.descend(n); found != nil {
			return found
		}
		if count == 0 {
			s.scribe.refuted(n)
			return nil
		}
	}
}

func (s *search) descend(n *node) path {
	slices.SortFunc(n.candidates, func(a, b candidate) int { return cmp.Compare(a.promise, b.promise) })
	for len(n.candidates) > 0 {
		if s.cutting {
			s.give(n)
			continue
		}
		m := n.nextMove()
		s.scribe.tries(m)
		if found := s.witness(s.commit(n, m)); found != nil {
			return found
		}
	}
	return nil
}

// serve gives the largest untried subtrees to idle workers, and memory back on request.
func (s *search) serve(level int) {
	if s.task.ShouldShrink() {
		s.memo.Shrink()
	}
	for above := range level {
		for n := &s.nodes[above]; len(n.candidates) > 0; {
			if !s.pool.wantsWork() {
				return
			}
			s.give(n)
		}
	}
}

// give offers the subtree of a node's next candidate to the pool.
func (s *search) give(n *node) {
	s.task.Tick(giftTicks)
	gift := &subtree{path: append(s.pathTo(n.level), n.nextMove())}
	n.gifts = append(n.gifts, gift)
	s.pool.offer(gift)
}
