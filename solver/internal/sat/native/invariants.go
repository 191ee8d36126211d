package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
)

// mostCheckedWords keeps the checks, which follow every model, from swamping large runs.
const mostCheckedWords = 4000

// checkPropagated asserts what holds of the clauses when propagation has met no conflict.
func (s *Solver) checkPropagated() {
	if len(s.arena) > mostCheckedWords {
		return
	}
	for offset := ref(1); int(offset) < len(s.arena); offset += s.words(s.header(offset).size) {
		if s.header(offset).garbage {
			continue
		}
		r, clause := refAt(offset, s.header(offset).size), s.clause(offset)
		for _, l := range clause[:2] {
			invariant.Check(slices.ContainsFunc(s.watches.of(l), func(w watch) bool { return w.clause == r }), "a clause lacks a watch")
			invariant.Check(s.values[l] != isFalse || s.satisfied(clause), "an open clause has a false watch")
		}
		eliminated := slices.ContainsFunc(clause, func(l cnf.Lit) bool { return s.states[l.Var()].eliminated })
		invariant.Check(!eliminated, "a clause has an eliminated variable")
	}
	for position, l := range s.trail {
		why := &s.origins[l.Var()]
		invariant.Check(int(why.position) == position && s.values[l] == isTrue, "the trail and the values differ")
		if why.level > 0 && why.reason != noRef {
			invariant.Check(why.level == s.highestLevel(s.antecedents(why)), "a literal is not on its reason's level")
		}
	}
}
