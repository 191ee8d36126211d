package native

import (
	"cmp"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// vivifier shortens clauses by making their literals false one by one. If that propagates to a
// conflict, or to another of the literals, the decisions that took part make a clause that is no
// longer. Frequent literals go first, so that neighbouring candidates share their decisions.
type vivifier struct {
	*Solver
	counts []uint32 // by literal, among the candidates
	sorted []cnf.Lit
}

type candidate struct {
	first, second uint64 // the ranks of its most frequent literals
	clause        ref
}

// vivify shares a budget among the tiers and the given clauses. What one leaves goes to the next.
func (s *Solver) vivify(budget int64) {
	if budget == 0 {
		return
	}
	v, end := vivifier{Solver: s, counts: make([]uint32, len(s.values))}, s.now()
	for _, tier := range [...]struct {
		least, most uint8
		tenths      int64
	}{{1, keptGlue, 3}, {keptGlue + 1, sparedGlue, 4}, {sparedGlue + 1, math.MaxUint8, 1}, {given, given, 2}} {
		end += budget * tier.tenths / 10
		for _, c := range v.candidates(tier.least, tier.most) {
			if s.refuted || s.now() >= end {
				break
			}
			v.try(c.clause)
		}
		s.backtrack(0)
		s.propagateRoot()
	}
}

// candidates returns the clauses with glue in a range that have not been tried, or all if there are none.
func (v *vivifier) candidates(least, most uint8) []candidate {
	var fresh, tried []candidate
	clear(v.counts)
	for r := range v.clauses() {
		h := v.header(r)
		if r.binary() || h.glue < least || h.glue > most || h.glue > sparedGlue && h.used == 0 {
			continue
		}
		if h.vivified {
			tried = append(tried, candidate{clause: r})
		} else {
			fresh = append(fresh, candidate{clause: r})
		}
		for _, l := range v.clause(r) {
			v.counts[l]++
		}
	}
	if len(fresh) == 0 {
		for _, c := range tried {
			v.header(c.clause).vivified = false
		}
		fresh = tried
	}
	for i := range fresh {
		c := &fresh[i]
		for _, l := range v.clause(c.clause) {
			c.first, c.second = max(c.first, v.rank(l)), max(c.second, min(c.first, v.rank(l)))
		}
	}
	slices.SortFunc(fresh, func(a, b candidate) int {
		if a.first != b.first {
			return cmp.Compare(b.first, a.first)
		}
		return cmp.Compare(b.second, a.second)
	})
	v.work += 3 * heapTicks * len(fresh)
	return fresh
}

func (v *vivifier) rank(l cnf.Lit) uint64 { return uint64(v.counts[l])<<32 | uint64(l) }

func (v *vivifier) try(r ref) {
	v.header(r).vivified = true
	v.sorted = append(v.sorted[:0], v.clause(r)...)
	slices.SortFunc(v.sorted, func(a, b cnf.Lit) int { return cmp.Compare(v.rank(b), v.rank(a)) })
	v.work += heapTicks * len(v.sorted)
	if slices.ContainsFunc(v.sorted, func(l cnf.Lit) bool { return v.values[l] == isTrue && v.levelOf(l) == 0 }) {
		return
	}
	ending, holding := v.falsify(v.sorted)
	h, shorter := *v.header(r), v.sufficient(ending, holding)
	if len(shorter) < len(v.sorted) {
		v.unwatch(r)
		v.discard(r)
		if stored := v.learnFalsified(shorter, int(h.glue), ending); stored != noRef {
			v.header(stored).used, v.header(stored).vivified = h.used, true
		}
	} else if holding == 0 {
		v.backtrack(v.level() - 1) // out of the conflict
	}
}

// falsify decides literals false in turn, until a clause is false or implies one of them. It returns
// that clause or noRef, and the implied literal or 0. It keeps the decisions that it would repeat. No
// literal may be true at the root.
func (s *Solver) falsify(literals []cnf.Lit) (ending ref, holding cnf.Lit) {
	level := 0 // so many of the trail's decisions are among the literals
	for _, l := range literals {
		switch {
		case s.assigned(l) && s.levelOf(l) <= level:
			if s.values[l] == isTrue {
				return s.origins[l.Var()].reason, l
			}
		case level < s.level() && s.decision(level+1) == l.Not():
			level++
		default:
			s.backtrack(level)
			s.decide(l.Not())
			level++
			if conflict := s.propagate(); conflict != noRef {
				return conflict, 0
			}
		}
	}
	return noRef, 0
}

// sufficient returns the falsified literals that an ending rests on, in s.built.
func (s *Solver) sufficient(ending ref, holding cnf.Lit) []cnf.Lit {
	if s.decisionsBehind(s.clause(ending)); holding != 0 {
		s.built = append(s.built, holding)
	}
	return s.built
}

// learnFalsified inserts such literals as a clause, and leaves the trail propagated.
func (s *Solver) learnFalsified(clause []cnf.Lit, glue int, ending ref) ref {
	id := s.derive(clause, ending)
	s.backtrack(s.level() - 1) // out of the conflict, if there is one
	r := s.insert(clause, glue, id)
	if s.level() > 0 && s.propagate() != noRef {
		s.backtrack(0)
	}
	if s.level() == 0 {
		s.propagateRoot()
	}
	return r
}
