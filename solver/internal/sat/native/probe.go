package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// probe looks for failed literals, whose propagation alone ends in a conflict. It tries the roots of
// the binary clauses' implications, which propagate all that the others do.
func (s *Solver) probe(budget int64) {
	p, end := &s.inprocessor, s.now()+budget
	for range len(s.values) {
		if s.refuted || s.now() >= end {
			return
		}
		p.nextProbe = (p.nextProbe + 1) % len(s.values)
		if l := cnf.Lit(p.nextProbe); !s.assigned(l) && s.inBinary(l.Not()) && !s.inBinary(l) {
			s.probeLiteral(l)
		}
	}
}

func (s *Solver) inBinary(l cnf.Lit) bool {
	s.work += clauseTicks
	return slices.ContainsFunc(s.watches.of(l), func(w watch) bool { return w.clause.binary() && !s.assigned(w.blocker) })
}

// probeLiteral learns a unit if an open literal fails.
func (s *Solver) probeLiteral(l cnf.Lit) {
	s.decide(l)
	if conflict := s.propagate(); conflict != noRef {
		s.learn(conflict)
	}
	s.backtrack(0)
	s.propagateRoot()
}
