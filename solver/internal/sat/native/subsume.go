package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

const longestSubsumed = 100

// subsumer is a clause that may subsume longer ones, with a bit for each of its variables.
type subsumer struct {
	signature uint32
	clause    ref
}

// subsume removes the clauses that contain another, and shortens those that do but for one opposite
// literal. Clauses are taken shortest first, and each is then listed under one of its variables, so a
// clause meets all that may subsume it in its own variables' lists. Watches are left stale.
func (s *Solver) subsume(end int64) {
	var order []uint64
	for r := range s.clauses() {
		if h := s.header(r); h.size <= longestSubsumed && h.glue <= sparedGlue {
			order = append(order, uint64(h.size)<<32|uint64(r))
		}
	}
	order = (&sorter{keys: order}).sort(32)
	s.work += literalTicks * len(order)
	listed := newLists[subsumer](len(s.values))
	for _, key := range order {
		if s.refuted || s.now() >= end {
			return
		}
		r := ref(key)
		if slices.ContainsFunc(s.clause(r), s.assigned) {
			continue
		}
		if r = s.subsumeClause(r, &listed); r == noRef {
			continue
		}
		rarest := slices.MinFunc(s.clause(r), func(a, b cnf.Lit) int { return len(listed.of(a&^1)) - len(listed.of(b&^1)) })
		listed.push(rarest&^1, subsumer{signature(s.clause(r)), r})
	}
}

func signature(clause []cnf.Lit) (bits uint32) {
	for _, l := range clause {
		bits |= 1 << (l.Var() & 31)
	}
	return bits
}

// subsumeClause returns what is left of a clause, or noRef.
func (s *Solver) subsumeClause(r ref, listed *lists[subsumer]) ref {
	by, needless := s.findSubsumer(s.clause(r), listed)
	switch {
	case by == noRef:
		return r
	case needless != 0:
		s.built = slices.DeleteFunc(append(s.built[:0], s.clause(r)...), func(l cnf.Lit) bool { return l == needless })
		return s.replace(r, s.built, by, r)
	default:
		h, old := s.header(by), s.header(r)
		h.glue, h.used = min(h.glue, old.glue), max(h.used, old.used) // that may make it given
		s.discard(r)
		return noRef
	}
}

// findSubsumer returns a listed clause that the given one contains, or contains but for the opposite
// of the needless literal.
func (s *Solver) findSubsumer(clause []cnf.Lit, listed *lists[subsumer]) (by ref, needless cnf.Lit) {
	s.markSigns(clause)
	defer s.unmark(clause)
	absent := ^signature(clause)
	for _, l := range clause {
		list := listed.of(l &^ 1)
		s.work += literalTicks + len(list)
		for _, other := range list {
			if other.signature&absent != 0 {
				continue
			}
			if needless, within := s.withinMarks(other.clause); within {
				return other.clause, needless
			}
		}
	}
	return noRef, 0
}

func (s *Solver) withinMarks(r ref) (opposite cnf.Lit, within bool) {
	s.work += clauseTicks
	for _, l := range s.clause(r) {
		if mark := s.marks[l.Var()]; mark != signMark(l) {
			if mark == 0 || opposite != 0 {
				return 0, false
			}
			opposite = l.Not()
		}
	}
	return opposite, true
}

// subsumeRecent discards those of the last few learnt clauses that contain a new one.
func (s *Solver) subsumeRecent(r ref) {
	recent, clause := &s.analysis.recent, s.clause(r)
	s.markSigns(clause)
	for i, old := range recent {
		if old != noRef && !s.header(old).garbage && s.containsMarked(s.clause(old), len(clause)) {
			s.unwatch(old)
			s.discard(old)
			recent[i] = noRef
		}
	}
	s.unmark(clause)
	recent[s.schedule.conflicts%len(recent)] = r
}

// containsMarked reports whether a clause has all the marked literals, given their number, and more.
func (s *Solver) containsMarked(clause []cnf.Lit, marked int) bool {
	spare := len(clause) - marked
	if spare <= 0 {
		return false
	}
	for _, l := range clause {
		s.work++
		if *at(s.marks, l.Var()) != signMark(l) {
			if spare--; spare < 0 {
				return false
			}
		}
	}
	return true
}
