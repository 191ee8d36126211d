package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// state says what elimination may do with a variable.
type state struct {
	frozen     bool // the caller is likely to use it again
	eliminated bool
	tried      bool // it could not be eliminated, and its clauses have not changed since
	value      bool // in the last model, if it is eliminated
}

// Reserve makes variables 1 to n the caller's, so that NewVar returns higher ones.
func (s *Solver) Reserve(n int) {
	if n >= cap(s.origins) {
		s.makeRoom(n)
	}
	for s.Vars() < n {
		s.NewVar()
	}
}

// NewVar returns a variable that is higher than all so far. It is decided after those, and false first.
func (s *Solver) NewVar() int32 {
	s.endCall()
	s.grow()
	v := int32(s.Vars())
	s.queue.pushBack(v)
	s.work += literalTicks
	return v
}

// Vars returns the highest variable so far.
func (s *Solver) Vars() int { return len(s.origins) - 1 }

// grow adds a variable's entries.
func (s *Solver) grow() {
	if len(s.origins) == cap(s.origins) {
		s.makeRoom(len(s.origins))
	}
	s.values = append(s.values, 0, 0)
	s.watches.spans = append(s.watches.spans, span{}, span{})
	s.origins = append(s.origins, origin{})
	s.states = append(s.states, state{})
	s.phases = append(s.phases, phases{saved: isFalse})
	s.queue.links = append(s.queue.links, link{})
	s.marks = append(s.marks, 0)
}

// makeRoom lets the tables reach a variable. They at least double, as append's smaller steps would
// copy them far more.
func (s *Solver) makeRoom(v int) {
	const fewest = 16
	more := max(v+1-len(s.origins), len(s.origins), fewest)
	s.values, s.watches.spans = slices.Grow(s.values, 2*more), slices.Grow(s.watches.spans, 2*more)
	s.origins, s.states, s.phases = slices.Grow(s.origins, more), slices.Grow(s.states, more), slices.Grow(s.phases, more)
	s.queue.links, s.marks = slices.Grow(s.queue.links, more), slices.Grow(s.marks, more)
	s.trail = slices.Grow(s.trail, cap(s.origins)-len(s.trail)) // assign relies on that
}

// pack returns a literal of the caller's, whose variable then exists.
func (s *Solver) pack(literal int32) cnf.Lit {
	l := cnf.Pack(literal)
	if int(l) >= len(s.values) {
		s.Reserve(int(l.Var()))
	}
	return l
}

// signMark is the mark of a variable that a clause has with the literal's sign.
func signMark(l cnf.Lit) uint8 { return uint8(1 + l.Sign()) }

func (s *Solver) markSigns(clause []cnf.Lit) {
	for _, l := range clause {
		s.marks[l.Var()] = signMark(l)
	}
}

// marked reports whether all of a clause's literals are marked with their signs.
func (s *Solver) marked(clause []cnf.Lit) bool {
	return !slices.ContainsFunc(clause, func(l cnf.Lit) bool { return s.marks[l.Var()] != signMark(l) })
}

func (s *Solver) unmark(clause []cnf.Lit) {
	for _, l := range clause {
		s.marks[l.Var()] = 0
	}
}
