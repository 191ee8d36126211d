// Package incremental decides a formula that changes between calls, under assumptions on its
// outermost block.
//
// A call tries three things. An earlier outcome may still hold: a false formula stays false as
// clauses come, and a true one stays true as they go. Then a search that keeps its solvers from call
// to call has a head start. After that it races a solver that starts from scratch, so that a formula
// which needs preprocessing or another engine loses little.
package incremental

import (
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// The search starts afresh when popped clauses outweigh the present ones this many times, and
	// by this size.
	wasteFactor, leastWaste = 4, 1 << 16
	// keptOutcomes is how many calls are remembered.
	keptOutcomes = 8
)

// Scratch decides a valid formula with no state of its own.
type Scratch func(*race.Task, *qbf.Formula) engine.Answer

// outcome is what a call has found.
type outcome struct {
	verdict qbf.Verdict
	engine  string
	// literals is the outermost player's winning move, or else assumptions under which they lose.
	literals []int32
	blamed   bool  // those assumptions have been narrowed down
	clauses  int   // the outcome is about this many of the present clauses
	effort   int64 // about the ticks that it took
}

// Session is a formula with what is known of it. Its methods that take a task may be stopped at any
// Tick, and leave it fit for the next call.
type Session struct {
	formula
	scratch   Scratch
	outermost int
	search    *search // nil until needed
	standing  standing
	outcomes  []*outcome // the latest last

	assumptions []int32
	answered    *outcome // under the assumptions; nil until then
	answeredAt  int      // the formula's changes by then
}

// New returns a session on the empty formula.
func New(scratch Scratch) *Session {
	return &Session{formula: newFormula(), scratch: scratch, standing: standing{share: firstShare}}
}

// Pop removes the clauses of the latest frame.
func (s *Session) Pop() error {
	if err := s.pop(); err != nil {
		return err
	}
	s.outcomes = slices.DeleteFunc(s.outcomes, func(o *outcome) bool { return o.verdict == qbf.Unsat && o.clauses > len(s.clauses) })
	for _, o := range s.outcomes {
		o.clauses = min(o.clauses, len(s.clauses))
	}
	if s.search != nil && (s.search.busy || s.search.taken > wasteFactor*s.size+leastWaste) {
		s.DropSearch()
	}
	if s.search != nil {
		s.search.popped()
	}
	return nil
}

// DropSearch gives up the solvers and their memory.
func (s *Session) DropSearch() { s.search = nil }

// Assume sets the assumptions. Call it before each Solve.
func (s *Session) Assume(literals []int32) error {
	outermost, moved := s.place()
	if moved {
		s.DropSearch()
	}
	if moved || outermost != s.outermost {
		s.outermost, s.outcomes = outermost, nil
	}
	s.assumptions, s.answered = nil, nil
	if err := checkLiterals(literals); err != nil {
		return err
	}
	assumed := make(cube, len(literals))
	for _, literal := range literals {
		name := cnf.Var(literal)
		switch v := s.numbers[name]; {
		case v == 0:
			return fmt.Errorf("cannot assume %d: no block or clause has variable %d", literal, name)
		case s.levelOf(v) != outermost:
			return fmt.Errorf("cannot assume %d: variable %d is not in the outermost block", literal, name)
		case assumed.denies(literal):
			return fmt.Errorf("cannot assume both %d and %d", -literal, literal)
		case assumed.lacks(literal):
			assumed[literal], s.assumptions = true, append(s.assumptions, cnf.WithSign(v, literal))
		}
	}
	return nil
}

// Solve decides the formula under the assumptions.
func (s *Session) Solve(t *race.Task) engine.Answer {
	found := s.decide(t, s.assumptions)
	if found == nil {
		return engine.Answer{}
	}
	answer := engine.Answer{Verdict: found.verdict, Engine: found.engine}
	if s.answered, s.answeredAt = found, s.changes; s.wins(found) {
		answer.Assignment = s.named(found.literals)
	}
	return answer
}

func (s *Session) wins(o *outcome) bool { return o.verdict == winOf(s.outermost) }

// decide returns nil if neither side could.
func (s *Session) decide(t *race.Task, assumptions []int32) *outcome {
	found := s.recall(newCube(assumptions))
	if found == nil {
		if found = s.compete(t, assumptions); found != nil {
			found.clauses = len(s.clauses)
			s.outcomes = append(s.outcomes[max(len(s.outcomes)+1-keptOutcomes, 0):], found)
		}
	}
	return found
}

// recall returns an earlier outcome that holds for the present clauses and assumptions, or nil.
func (s *Session) recall(assumed cube) *outcome {
	for _, o := range slices.Backward(s.outcomes) {
		switch {
		case o.verdict == qbf.Sat && o.clauses < len(s.clauses):
		case s.wins(o) && !slices.ContainsFunc(o.literals, assumed.denies):
			return &outcome{verdict: o.verdict, engine: "recall", literals: s.complete(o.literals, assumed)}
		case !s.wins(o) && !slices.ContainsFunc(o.literals, assumed.lacks):
			return &outcome{verdict: o.verdict, engine: "recall", literals: o.literals, blamed: o.blamed, effort: o.effort}
		}
	}
	return nil
}

// complete returns a move of the outermost level that has the assumptions, and otherwise the literals.
func (s *Session) complete(literals []int32, assumed cube) []int32 {
	values := make([]bool, len(s.names))
	for _, literal := range literals {
		values[cnf.Var(literal)] = literal > 0
	}
	for literal := range assumed {
		values[cnf.Var(literal)] = literal > 0
	}
	return s.values(s.outermost, func(v int32) bool { return values[v] })
}
