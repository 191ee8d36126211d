// Package sat is the one interface to incremental SAT solving, with gini or the native core behind it.
package sat

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat/native"
)

// backend is what both solvers offer.
type backend interface {
	// Reserve makes variables 1 to n the caller's, so that NewVar returns higher ones.
	Reserve(n int)
	// NewVar returns a variable that is higher than all so far.
	NewVar() int32
	// Vars returns the highest variable so far.
	Vars() int
	// Literals returns the total size of the clauses added so far.
	Literals() int
	// Add adds a clause, which may be empty or repeat a variable. It erases the last model.
	Add(clause ...int32)
	// SolveWithin decides the clauses under assumptions, or returns Unknown past a budget in ticks.
	SolveWithin(budget int64, assumptions ...int32) qbf.Verdict
	// Value reports whether a literal is true in the last model. Unused variables are false.
	Value(literal int32) bool
	// Implied reports whether the last model assigns a literal true. A variable that is kept from
	// decisions may be left unassigned.
	Implied(literal int32) bool
	// Core returns assumptions that sufficed for the last refutation. The next call overwrites it.
	Core() []int32
	// SetPhase asks that the next decision on a literal's variable set the literal true. It is a hint.
	SetPhase(literal int32)
	// SetDecision says whether the solver need decide a variable. It is a hint, and the caller must
	// know that an assignment of the others without conflict extends to this one.
	SetDecision(v int32, allowed bool)
	// Release tells the task that the solver is no longer used.
	Release()
}

// Solver decides a growing CNF under assumptions. Memory follows the highest variable, so keep the
// numbering dense. Put the assumptions that change least first.
type Solver struct {
	backend
	// Arguments are copied here, since those of an interface's method would escape to the heap.
	passed []int32
}

// New returns an empty solver on the back end that the task's settings name. Its work and memory
// count against the task.
func New(task *race.Task) *Solver {
	if task.Settings().Backend == option.Gini {
		return &Solver{backend: newGuardedGini(task)}
	}
	return &Solver{backend: native.New(task)}
}

// NewTraced returns an empty solver on the native core, which tells the tracer its steps.
func NewTraced(task *race.Task, tracer proof.Tracer) *Solver {
	core := native.New(task)
	core.Trace(tracer, 0)
	return &Solver{backend: core}
}

// Add adds a clause, which may be empty or repeat a variable. It erases the last model.
func (s *Solver) Add(clause ...int32) {
	s.passed = append(s.passed[:0], clause...)
	s.backend.Add(s.passed...)
}

// SolveWithin decides the clauses under assumptions, or returns Unknown past a budget in ticks.
// Even a budget of 0 gets an answer that takes no conflict, unless gini has to propagate for long.
func (s *Solver) SolveWithin(budget int64, assumptions ...int32) qbf.Verdict {
	s.passed = append(s.passed[:0], assumptions...)
	return s.backend.SolveWithin(max(budget, 0), s.passed...)
}

// Solve reports whether the clauses have a model in which all the assumptions hold.
func (s *Solver) Solve(assumptions ...int32) bool {
	return s.SolveWithin(math.MaxInt64, assumptions...) == qbf.Sat
}

// Model returns, for each variable, its literal that is true in the last model.
func (s *Solver) Model(vars []int32) []int32 {
	model := slices.Clone(vars)
	for i, v := range vars {
		if !s.Value(v) {
			model[i] = -v
		}
	}
	return model
}
