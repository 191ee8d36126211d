package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
)

// Finalize promises that the given clauses and literals are all to be added, before the first call,
// and that only the assumable literals are ever assumed. The clauses are then watched in one go, and
// simplifying starts sooner, as nothing will have to be undone.
func (s *Solver) Finalize(clauses, literals int, assumable ...int32) {
	s.inprocessor.final, s.loading = true, true
	s.arena = slices.Grow(s.arena, clauses*int(s.words(0))+literals)
	for _, literal := range assumable {
		v := s.pack(literal).Var()
		s.states[v].frozen = true
	}
}

// Add adds a clause, which may be empty or repeat a variable. It erases the last model.
func (s *Solver) Add(clause ...int32) {
	if (s.literals+len(clause))>>14 != s.literals>>14 {
		s.account()
	}
	s.literals += len(clause)
	s.task.Tick(literalTicks * (len(clause) + 1))
	s.endCall()
	id := s.traceInput(clause)
	for _, literal := range clause {
		s.revive(s.pack(literal).Var())
	}
	s.add(clause, id)
}

// add adds a clause that has no eliminated variable.
func (s *Solver) add(clause []int32, id proof.ID) {
	switch open, needed := s.openLiterals(clause); {
	case !needed || s.refuted:
	case s.loading && len(open) > 1:
		s.store(open, given, s.traceCleaning(clause, id, open))
	default:
		s.insert(open, given, s.traceCleaning(clause, id, open))
	}
}

// openLiterals drops a clause's repeated and fixed literals, and reports whether it can still be false.
func (s *Solver) openLiterals(clause []int32) (open []cnf.Lit, needed bool) {
	open, needed = s.built[:0], true
	for _, literal := range clause {
		l := cnf.Pack(literal)
		switch mark := &s.marks[l.Var()]; {
		case s.assigned(l) && s.levelOf(l) == 0:
			needed = needed && s.values[l] == isFalse
		case *mark == 0:
			*mark, open = signMark(l), append(open, l)
		case *mark != signMark(l):
			needed = false
		}
	}
	s.unmark(open)
	s.built = open
	return open, needed
}

// insert stores and watches a clause that has no fixed literal, and backtracks to where it would
// first have had an effect. It returns noRef for a unit and for the empty clause.
func (s *Solver) insert(clause []cnf.Lit, glue int, id proof.ID) ref {
	if len(clause) < 2 {
		s.backtrack(0)
		if s.refuted = s.refuted || len(clause) == 0; !s.refuted {
			s.fix(clause[0], id)
		}
		return noRef
	}
	s.bringBestWatch(clause)
	s.bringBestWatch(clause[1:])
	first, second := clause[0], clause[1]
	r, level := s.store(clause, glue, id), s.levelOf(second)
	switch s.watch(r); {
	case s.values[second] != isFalse, s.values[first] == isTrue && s.levelOf(first) <= level:
	case s.values[first] == isFalse && s.levelOf(first) == level:
		s.backtrack(level - 1)
	default:
		s.backtrack(level)
		s.assign(first, int32(level), r, second)
	}
	return r
}

// bringBestWatch moves to the front a literal that is not false, or else one of the highest level.
func (s *Solver) bringBestWatch(clause []cnf.Lit) {
	best, highest := 0, -1
	for i, l := range clause {
		if s.values[l] != isFalse {
			best = i
			break
		}
		if level := s.levelOf(l); level > highest {
			best, highest = i, level
		}
	}
	clause[0], clause[best] = clause[best], clause[0]
}
