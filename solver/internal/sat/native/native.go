// Package native is a small clause-learning SAT solver for engines that make very many calls.
//
// It has the methods of sat.Solver, and differs in what a call costs. The trail outlives the call:
// Add undoes only as much of it as the new clause demands, and Solve keeps the part that follows
// from the assumptions it shares, from the first on, with the previous call. So put the assumptions
// that change least first. Nothing else in a call takes time in proportion to the formula.
package native

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks, and sizes in bytes.
const (
	callTicks    = 40
	literalTicks = 20
	assignTicks  = 22
	watchTicks   = 3
	clauseTicks  = 20
	analyzeTicks = 12
	sweepTicks   = 8

	variableBytes = 80
)

// lit is twice a variable, plus one if negated.
type lit uint32

func (l lit) not() lit         { return l ^ 1 }
func (l lit) variable() uint32 { return uint32(l >> 1) }

func (l lit) signed() int32 {
	if l&1 == 1 {
		return -int32(l >> 1)
	}
	return int32(l >> 1)
}

func toLit(literal int32) lit { return lit(max(literal, -literal))<<1 | lit(uint32(literal)>>31) }

// Values of literals; 0 is unassigned.
const (
	isTrue  = 1
	isFalse = -1
)

// origin says when and why a variable was assigned.
type origin struct {
	level  int32
	reason ref
}

// Solver decides a growing CNF under assumptions. Literals are signed as in DIMACS. Memory follows
// the highest variable, so keep the numbering dense.
type Solver struct {
	task     *race.Task
	work     int // ticks not yet reported
	held     int64
	literals int
	refuted  bool

	values  []int8 // by literal
	origins []origin
	phases  []phase
	trail   []lit
	starts  []int32 // where each decision level begins on the trail
	head    int     // the trail is propagated up to here

	assumed  []lit // the first decision levels, one each
	rephased bool  // the decisions on the trail no longer follow the phases
	core     []int32

	arena   []lit
	learnts []ref
	watches watchLists
	moved   []movedWatch
	binary  [2]lit // the last conflict, when that was a binary clause

	queue    queue
	heap     heap
	analysis analysis
	schedule schedule
	added    []lit
}

// New returns an empty solver whose work and memory count against task.
func New(task *race.Task) *Solver {
	s := &Solver{task: task, arena: make([]lit, 1), schedule: newSchedule(), queue: newQueue(), heap: heap{increment: 1}}
	s.grow()
	return s
}

// Release tells the task that the solver is no longer used.
func (s *Solver) Release() {
	s.task.Hold(-s.held)
	s.held = 0
}

// Reserve makes variables 1 to n the caller's, so that NewVar returns higher ones.
func (s *Solver) Reserve(n int) {
	for s.Vars() < n {
		s.NewVar()
	}
}

// NewVar returns a variable that is higher than all so far. It is decided after those, and false first.
func (s *Solver) NewVar() int32 {
	s.grow()
	v := uint32(s.Vars())
	s.queue.pushBack(v)
	s.work += literalTicks
	return int32(v)
}

// grow adds a variable's entries. Tables double, as append's smaller steps would copy them far more.
func (s *Solver) grow() {
	if n := len(s.origins); n == cap(s.origins) {
		s.values, s.watches.lists = slices.Grow(s.values, 2*n), slices.Grow(s.watches.lists, 2*n)
		s.origins, s.phases = slices.Grow(s.origins, n), slices.Grow(s.phases, n)
		s.queue.links, s.analysis.marks = slices.Grow(s.queue.links, n), slices.Grow(s.analysis.marks, n)
		s.trail = slices.Grow(s.trail, 2*n-len(s.trail))
	}
	s.values = append(s.values, 0, 0)
	s.origins = append(s.origins, origin{})
	s.phases = append(s.phases, phase{saved: 1})
	s.watches.lists = append(s.watches.lists, span{}, span{})
	s.queue.links = append(s.queue.links, link{})
	s.analysis.marks = append(s.analysis.marks, 0)
}

// Vars returns the highest variable so far.
func (s *Solver) Vars() int { return len(s.origins) - 1 }

// Literals returns the total size of the clauses added so far.
func (s *Solver) Literals() int { return s.literals }

// Add adds a clause, which may be empty or repeat a variable. It erases the last model.
func (s *Solver) Add(clause ...int32) {
	if (s.literals+len(clause))>>14 != s.literals>>14 {
		s.account()
	}
	s.literals += len(clause)
	s.task.Tick(literalTicks * (len(clause) + 1))
	if open, needed := s.openLiterals(clause); needed && !s.refuted {
		s.insert(open)
	}
}

// SolveWithin is Solve with a budget in ticks, past which the next conflict makes it return
// Unknown. A budget of 0 asks for an answer that needs no search.
func (s *Solver) SolveWithin(budget int64, assumptions ...int32) qbf.Verdict {
	s.core = s.core[:0]
	s.assume(assumptions)
	verdict := s.search(budget)
	s.report()
	return verdict
}

func (s *Solver) assume(assumptions []int32) {
	shared := 0
	for shared < min(len(assumptions), len(s.assumed)) && toLit(assumptions[shared]) == s.assumed[shared] {
		shared++
	}
	if s.rephased || shared < max(len(assumptions), len(s.assumed)) {
		s.backtrack(shared)
	}
	s.assumed, s.rephased = s.assumed[:shared], false
	for _, literal := range assumptions[shared:] {
		s.assumed = append(s.assumed, s.convert(literal))
	}
	s.work += callTicks + 2*len(assumptions)
}

// Value reports whether a literal is true in the last model. Unassigned variables are false.
func (s *Solver) Value(literal int32) bool {
	return s.Implied(max(literal, -literal)) == (literal > 0)
}

// Implied reports whether the last call assigned a literal true.
func (s *Solver) Implied(literal int32) bool {
	l := toLit(literal)
	return int(l) < len(s.values) && s.values[l] == isTrue
}

// Core returns assumptions that sufficed for the last refutation. The next call overwrites it.
func (s *Solver) Core() []int32 { return s.core }

func (s *Solver) convert(literal int32) lit {
	l := toLit(literal)
	if int(l) >= len(s.values) {
		s.Reserve(int(l.variable()))
	}
	return l
}

// report passes the work done on to the task, and returns it.
func (s *Solver) report() int {
	work := s.work
	s.work = 0
	s.schedule.ticks += int64(work)
	s.task.Tick(work)
	return work
}

func (s *Solver) account() {
	size := int64(variableBytes*s.Vars() + 4*cap(s.arena) + 8*cap(s.watches.pool))
	s.task.Hold(size - s.held)
	s.held = size
}
