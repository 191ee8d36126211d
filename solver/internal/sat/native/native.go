// Package native is a clause-learning SAT solver of CaDiCaL's design, for one long call and for very
// many short ones alike.
//
// The trail outlives a call: Add undoes only as much of it as the new clause demands, and a call
// keeps the part that follows from the assumptions it shares, from the first on, with the previous
// one. All that takes time in proportion to the formula waits until the search has cost more.
//
// Invariant: every stored clause follows from those that were added, and a model of the stored ones
// extends to the eliminated variables. The methods are those of sat.Solver, which describes them.
package native

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks, and sizes in bytes.
const (
	callTicks    = 40
	literalTicks = 20
	assignTicks  = 22
	missTicks    = 16
	watchTicks   = 3
	clauseTicks  = 16
	analyzeTicks = 12
	bumpTicks    = 30
	heapTicks    = 50
	sweepTicks   = 5

	variableBytes = 100
	cachedVars    = 1 << 14
)

// Solver decides a growing CNF under assumptions. Literals are signed as in DIMACS. Memory follows
// the highest variable, so keep the numbering dense.
type Solver struct {
	values     []int8 // by literal
	origins    []origin
	trail      []cnf.Lit
	head       int // the trail is propagated up to here
	levels     []level
	arena      []cnf.Lit
	watches    lists[watch]
	moved      []movedWatch
	prefetched cnf.Lit

	task     *race.Task
	memory   race.Account
	work     int   // ticks not yet reported
	ticks    int64 // and those reported
	literals int
	refuted  bool
	loading  bool // a final solver has yet to watch its clauses

	assumed []cnf.Lit // the first decision levels, one each
	wishes  []cnf.Lit // from SetPhase, for the next call
	core    []int32

	states []state
	phases []phases
	queue  queue
	heap   heap

	marks    []uint8   // by variable; clear between two uses
	built    []cnf.Lit // the clause in the making
	analysis analysis

	schedule    schedule
	inprocessor inprocessor
	extension   extension
	trace       *trace // nil when nobody listens

	longestJump, shrinkSize int
}

// New returns an empty solver whose work and memory count against task.
func New(task *race.Task) *Solver {
	s := &Solver{
		task: task, memory: task.NewAccount(), arena: make([]cnf.Lit, 1), levels: make([]level, 1),
		queue: newQueue(), heap: heap{increment: 1},
		longestJump: option.SATLongestJump.Get(task), shrinkSize: option.SATShrinkSize.Get(task),
	}
	s.schedule.nextReduce = option.SATReduceInterval.Get(task)
	s.schedule.modeConflicts = option.SATModeConflicts.Get(task)
	s.inprocessor.next = option.SATInprocessInterval.Get(task)
	s.inprocessor.patience = int64(option.SATPatience.Get(task))
	s.grow()
	return s
}

// Release tells the task that the solver is no longer used.
func (s *Solver) Release() { s.memory.Set(0) }

// Literals returns the total size of the clauses added so far.
func (s *Solver) Literals() int { return s.literals }

// SolveWithin decides the clauses under assumptions. Past a budget in ticks, the next conflict makes
// it return Unknown.
func (s *Solver) SolveWithin(budget int64, assumptions ...int32) qbf.Verdict {
	s.core, s.extension.applied = s.core[:0], false
	if s.loading {
		s.loading = false
		s.collect()
	}
	s.assume(assumptions)
	verdict := s.search(budget)
	if verdict != qbf.Unknown {
		s.endCall()
	}
	s.report()
	return verdict
}

// Value reports whether a literal is true in the last model. Unassigned variables are false.
func (s *Solver) Value(literal int32) bool { return s.Implied(cnf.Var(literal)) == (literal > 0) }

// Implied reports whether the last model assigns a literal true.
func (s *Solver) Implied(literal int32) bool {
	l := cnf.Pack(literal)
	if int(l) >= len(s.values) {
		return false
	}
	if value := s.values[l]; value != 0 || !s.states[l.Var()].eliminated {
		return value == isTrue
	}
	s.extend()
	return s.holds(l)
}

// Core returns assumptions that sufficed for the last refutation. The next call overwrites it.
func (s *Solver) Core() []int32 { return s.core }

// report passes the work done on to the task, and returns it.
func (s *Solver) report() int {
	work := s.work
	s.work = 0
	s.ticks += int64(work)
	s.task.Tick(work)
	return work
}

// now returns all the work so far. It reports it, so a loop that asks can be stopped.
func (s *Solver) now() int64 {
	s.report()
	return s.ticks
}

// footprint returns about the bytes that the solver holds.
func (s *Solver) footprint() int64 {
	return int64(variableBytes*s.Vars() + 4*(cap(s.arena)+cap(s.extension.clauses)) + 8*cap(s.watches.pool))
}

func (s *Solver) account() { s.memory.Set(s.footprint()) }
