package native

import (
	"iter"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
)

// ref is a clause's offset in the arena, with binaryBit if it has two literals. A clause is a header,
// its literals with the two watched ones first, and its id if there is a trace. Its literals never
// change but for their order: a shorter clause is stored anew.
type ref uint32

const (
	noRef     ref = 0
	binaryBit ref = 1 << 31
)

func (r ref) binary() bool { return r >= binaryBit }

type header struct {
	size     uint32
	searched uint32 // where the last search for a watch ended
	glue     uint8  // given, or else the number of levels that a learnt clause joins
	used     uint8  // how many reductions it is still safe from
	garbage  bool   // it goes at the next collection, and may be watched until then
	vivified bool
}

// given is the glue of a clause that is part of the formula, and not merely learnt.
const given = 0

func (h *header) learnt() bool { return h.glue != given }

// watch names a clause, and a literal of it whose truth makes a visit needless. In a binary clause
// that is the other literal.
type watch struct {
	blocker cnf.Lit
	clause  ref
}

// header returns a pointer that lasts until the next clause is stored.
func (s *Solver) header(r ref) *header { return headerAt(s.arena, r&^binaryBit) }

func (s *Solver) clause(r ref) []cnf.Lit {
	start := r&^binaryBit + headerWords
	return s.arena[start : start+ref(s.header(r).size)]
}

// words returns the room that a clause of the given size takes.
func (s *Solver) words(size uint32) ref {
	if s.trace != nil {
		size++
	}
	return headerWords + ref(size)
}

func refAt(offset ref, size uint32) ref {
	if size == 2 {
		return offset | binaryBit
	}
	return offset
}

// clauses yields those that are stored at the start of the loop, and are not garbage.
func (s *Solver) clauses() iter.Seq[ref] {
	return func(yield func(ref) bool) {
		for offset, end := ref(1), ref(len(s.arena)); offset < end; {
			h := *s.header(offset)
			if s.work += sweepTicks * int(h.size); s.work > reportTicks {
				s.report()
			}
			if !h.garbage && !yield(refAt(offset, h.size)) {
				return
			}
			offset += s.words(h.size)
		}
	}
}

// listOccurrences lists the chosen clauses under each of their literals.
func (s *Solver) listOccurrences(chosen func(*header) bool) lists[ref] {
	occurrences := newLists[ref](len(s.values))
	for r := range s.clauses() {
		if chosen(s.header(r)) {
			for _, l := range s.clause(r) {
				occurrences.expect(l)
			}
		}
	}
	occurrences.layOut()
	for r := range s.clauses() {
		if chosen(s.header(r)) {
			for _, l := range s.clause(r) {
				occurrences.push(l, r)
			}
		}
	}
	return occurrences
}

// store puts a clause of two or more literals in the arena, without watching it.
func (s *Solver) store(clause []cnf.Lit, glue int, id proof.ID) ref {
	offset, size := len(s.arena), uint32(len(clause))
	end := offset + int(s.words(size))
	if end > cap(s.arena) {
		s.arena = slices.Grow(s.arena, max(end-offset, offset))
	}
	if uint64(end) >= uint64(binaryBit) {
		panic("the SAT solver's clauses have outgrown their offsets")
	}
	s.arena = s.arena[:end]
	r := refAt(ref(offset), size)
	*s.header(r) = header{size: size, searched: 2, glue: uint8(min(glue, len(clause)-1, math.MaxUint8)), used: usedFor(glue)}
	if copy(s.clause(r), clause); s.trace != nil {
		s.arena[end-1] = cnf.Lit(id)
	}
	if glue == given {
		s.retry(clause)
	}
	return r
}

// discard marks a clause as garbage.
func (s *Solver) discard(r ref) {
	h := s.header(r)
	if h.garbage = true; !h.learnt() {
		s.retry(s.clause(r))
	}
}

// retry makes a clause's variables candidates for elimination again.
func (s *Solver) retry(clause []cnf.Lit) {
	for _, l := range clause {
		s.states[l.Var()].tried = false
	}
}

func (s *Solver) watch(r ref) {
	clause := s.clause(r)
	s.watches.push(clause[0], watch{clause[1], r})
	s.watches.push(clause[1], watch{clause[0], r})
}

func (s *Solver) unwatch(r ref) {
	for _, l := range s.clause(r)[:2] {
		list := s.watches.of(l)
		i := slices.IndexFunc(list, func(w watch) bool { return w.clause == r })
		s.watches.truncate(l, len(slices.Delete(list, i, i+1)))
		s.work += len(list)
	}
}

// conclude keeps a clause of unassigned literals that follows from the antecedents, at the root and
// without watching it. It returns noRef for a unit, which it assigns, and for the empty clause.
func (s *Solver) conclude(clause []cnf.Lit, glue int, antecedents ...ref) ref {
	id := s.derive(clause, antecedents...)
	if len(clause) < 2 {
		s.insert(clause, glue, id)
		return noRef
	}
	return s.store(clause, glue, id)
}

func (s *Solver) satisfied(clause []cnf.Lit) bool {
	return slices.ContainsFunc(clause, func(l cnf.Lit) bool { return s.values[l] == isTrue })
}

func (s *Solver) assigned(l cnf.Lit) bool { return s.values[l] != 0 }

// unassigned returns a clause's open literals, in s.built.
func (s *Solver) unassigned(clause []cnf.Lit) []cnf.Lit {
	s.built = slices.DeleteFunc(append(s.built[:0], clause...), s.assigned)
	return s.built
}
