package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// assume starts a call. It keeps the levels of the assumptions that the last call shared, and the
// whole trail if nothing has changed.
func (s *Solver) assume(assumptions []int32) {
	shared := 0
	for shared < min(len(assumptions), len(s.assumed)) && cnf.Pack(assumptions[shared]) == s.assumed[shared] {
		shared++
	}
	denied := slices.ContainsFunc(s.wishes, func(l cnf.Lit) bool { return s.values[l] == isFalse })
	if denied || shared < max(len(assumptions), len(s.assumed)) {
		s.endCall()
		s.backtrack(shared)
	}
	s.assumed = s.assumed[:shared]
	for _, literal := range assumptions[shared:] {
		l := s.pack(literal)
		s.revive(l.Var())
		s.states[l.Var()].frozen, s.assumed = true, append(s.assumed, l)
	}
	for _, l := range s.wishes {
		s.phases[l.Var()].saved = valueOf(l)
	}
	s.wishes = s.wishes[:0]
	s.work += callTicks + 2*len(assumptions)
}

// nextAssumption opens a level for it, or returns false with a core when it is false.
func (s *Solver) nextAssumption() bool {
	l := s.assumed[s.level()]
	switch s.values[l] {
	case isFalse:
		s.core = append(s.core, l.Signed())
		for _, decision := range s.decisionsBehind([]cnf.Lit{l}) {
			s.core = append(s.core, decision.Not().Signed())
		}
		return false
	case isTrue:
		s.openLevel()
	default:
		s.decide(l)
	}
	return true
}

// decisionsBehind returns the negations of the decisions that make the false ones among some literals
// false, in s.built.
func (s *Solver) decisionsBehind(literals []cnf.Lit) []cnf.Lit {
	a := &s.analysis
	meet := func(literals []cnf.Lit) {
		for _, l := range literals {
			if v := l.Var(); s.marks[v] == 0 && s.values[l] == isFalse && s.origins[v].level > 0 {
				s.marks[v], a.involved = implied, append(a.involved, v)
			}
		}
	}
	meet(literals)
	s.built = s.built[:0]
	for i := 0; i < len(a.involved); i++ {
		if why := &s.origins[a.involved[i]]; why.reason == noRef {
			s.built = append(s.built, s.trail[why.position].Not())
		} else {
			meet(s.antecedents(why))
		}
	}
	s.clearMarks()
	return s.built
}
