// Package gini is the back end on the gini library, and the only package that imports gini.
//
// Unwrapped, gini can lose a conflict after an unsatisfiable call, find a bogus model and end the
// process. So after every such call the wrapper reads the core at once; an empty core makes the
// solver unsatisfiable for good, and any other is followed by a tautology, which discards the
// stale conflict. Either remedy alone fails. gini's Test, Activate and Copy have faults of their
// own and are not offered: use selector variables, and replay clauses into a new Solver.
package gini

import (
	"github.com/irifrance/gini"
	"github.com/irifrance/gini/z"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// MostVars is the most variables that a Solver may be given. gini follows implications by
// recursion, both for a core and to minimize a learnt clause, at about 100 bytes of stack a
// variable. Nothing else bounds that depth, and a stack that overflows ends the process.
const MostVars = 1 << 19

// Costs in ticks, and sizes in bytes.
const (
	newTicks         = 15_000
	callTicks        = 300
	literalTicks     = 30
	propagationTicks = 120
	modelTicks       = 3 // for each literal: gini rechecks every clause at every model

	emptyBytes    = 80 << 10
	variableBytes = 190
	literalBytes  = 22
)

// Solver decides a growing CNF under assumptions. Literals are signed as in DIMACS. Memory and
// the time of every satisfiable call follow the highest variable, so keep the numbering dense.
type Solver struct {
	task     *race.Task
	gini     *gini.Gini
	meter    meter
	vars     int32
	literals int
	memory   race.Account
	refuted  bool
	core     []int32
	why      []z.Lit
}

// New returns an empty solver whose work and memory count against task.
func New(task *race.Task) *Solver {
	g := gini.New()
	task.Tick(newTicks)
	return &Solver{task: task, gini: g, meter: newMeter(g), memory: task.NewAccount()}
}

// Release tells the task that the solver is no longer used.
func (s *Solver) Release() { s.memory.Set(0) }

// Reserve makes variables 1 to n the caller's, so that NewVar returns higher ones.
func (s *Solver) Reserve(n int) { s.vars = max(s.vars, int32(n)) }

// NewVar returns a variable that is higher than all so far.
func (s *Solver) NewVar() int32 {
	s.vars++
	return s.vars
}

// Vars returns the highest variable so far.
func (s *Solver) Vars() int { return int(s.vars) }

// Literals returns the total size of the clauses added so far.
func (s *Solver) Literals() int { return s.literals }

// Add adds a clause, which may be empty or repeat a variable. It erases the last model.
func (s *Solver) Add(clause ...int32) {
	for _, literal := range clause {
		s.gini.Add(s.convert(literal))
	}
	s.gini.Add(z.LitNull)
	if (s.literals+len(clause))>>14 != s.literals>>14 {
		s.account()
	}
	s.literals += len(clause)
	s.task.Tick(literalTicks * (len(clause) + 1))
}

// SolveWithin decides the clauses under assumptions, or returns Unknown past a budget in ticks.
// Budgets below gini's polling interval, some two million ticks, count as that much.
func (s *Solver) SolveWithin(budget int64, assumptions ...int32) qbf.Verdict {
	s.core = s.core[:0]
	if s.refuted {
		return qbf.Unsat
	}
	s.account()
	// Every round starts from the root, so rounds grow until one can assign all variables.
	longest := 64 + int(s.vars)/1000
	for polls := 1; budget >= 0; polls = min(4*polls, longest) {
		for _, literal := range assumptions {
			s.gini.Assume(s.convert(literal))
		}
		affordable := int(min(int64(polls), 1+budget/(propagationTicks*pollPropagations)))
		outcome, propagations := s.meter.solve(affordable)
		cost := callTicks + propagationTicks*propagations
		switch outcome {
		case 1:
			s.task.Tick(cost + modelTicks*s.literals)
			return qbf.Sat
		case -1:
			s.recoverFromConflict(len(assumptions) > 0)
			s.task.Tick(cost)
			return qbf.Unsat
		}
		s.task.Tick(cost)
		budget -= int64(cost)
	}
	return qbf.Unknown
}

func (s *Solver) recoverFromConflict(assumed bool) {
	if s.why = s.why[:0]; assumed {
		s.why = s.gini.Why(s.why)
	}
	if len(s.why) == 0 {
		s.refuted = true
		return
	}
	for _, literal := range s.why {
		s.core = append(s.core, int32(literal.Dimacs()))
	}
	s.gini.Add(s.why[0])
	s.gini.Add(s.why[0].Not())
	s.gini.Add(z.LitNull)
}

// Value reports whether a literal is true in the last model. Unused variables are false.
func (s *Solver) Value(literal int32) bool {
	v := z.Var(cnf.Var(literal))
	return (v <= s.gini.MaxVar() && s.gini.Value(v.Pos())) == (literal > 0)
}

// Core returns assumptions that sufficed for the last refutation. The next call overwrites it.
func (s *Solver) Core() []int32 { return s.core }

func (s *Solver) convert(literal int32) z.Lit {
	s.vars = max(s.vars, cnf.Var(literal))
	return z.Dimacs2Lit(int(literal))
}

func (s *Solver) account() {
	s.memory.Set(emptyBytes + variableBytes*int64(s.vars) + literalBytes*int64(s.literals))
}

// Implied is Value, since gini assigns every variable.
func (s *Solver) Implied(literal int32) bool { return s.Value(literal) }

// SetPhase does nothing: gini takes no hints.
func (*Solver) SetPhase(int32) {}

// SetDecision does nothing: gini takes no hints.
func (*Solver) SetDecision(int32, bool) {}
