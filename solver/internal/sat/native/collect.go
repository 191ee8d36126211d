package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// collect rids the clauses of garbage and of assigned variables, watches them anew,
// and propagates. It runs at the root, needs no watches, and changes every ref. It reports whether
// the clauses may still have a model.
func (s *Solver) collect() bool {
	if s.refuted {
		return false
	}
	c := &s.schedule
	if s.head = len(s.trail); s.head > c.collectedUnits {
		for _, l := range s.trail[c.collectedUnits:] {
			s.queue.admit(l.Var(), false)
		}
		c.collectedUnits = s.head
		s.removeFixed()
	}
	s.traceUnits()
	s.compact()
	clear(s.analysis.recent[:])
	s.watchAll()
	s.account()
	c.collectedAt = s.now()
	return s.propagateRoot()
}

func (s *Solver) removeFixed() {
	for r := range s.clauses() {
		if clause := s.clause(r); !s.refuted && slices.ContainsFunc(clause, s.assigned) {
			if s.satisfied(clause) {
				s.discard(r)
			} else {
				s.replace(r, s.unassigned(clause), r)
			}
		}
	}
}

// replace is conclude for a clause that takes another's place, and its standing.
func (s *Solver) replace(old ref, clause []cnf.Lit, antecedents ...ref) ref {
	r := s.conclude(clause, int(s.header(old).glue), antecedents...)
	if s.discard(old); r != noRef {
		s.header(r).used = s.header(old).used
	}
	return r
}

// compact closes the gaps that garbage leaves in the arena.
func (s *Solver) compact() {
	end := ref(1)
	for offset := ref(1); int(offset) < len(s.arena); {
		h := s.header(offset)
		words := s.words(h.size)
		if h.garbage {
			s.traceDeletion(offset)
		} else {
			if end != offset {
				copy(s.arena[end:], s.arena[offset:offset+words])
			}
			end += words
		}
		offset += words
	}
	s.work += len(s.arena)
	s.arena = s.arena[:end]
}

// watchAll fills the watch lists, with the binary clauses first.
func (s *Solver) watchAll() {
	clear(s.watches.spans)
	for r := range s.clauses() {
		clause := s.clause(r)
		s.watches.expect(clause[0])
		s.watches.expect(clause[1])
	}
	s.watches.layOut()
	for _, binary := range [...]bool{true, false} {
		for r := range s.clauses() {
			if r.binary() == binary {
				s.watch(r)
			}
		}
	}
}
