package count

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks, and sizes in bytes.
const (
	visitTicks   = 8
	literalBytes = 32
	varBytes     = 80
)

// clause is the state of one clause under the current assignment.
type clause struct {
	start, end int32 // in search.literals
	satisfied  int32 // true literals
	open       int32 // literals that are not false
	seen       uint64
}

// search counts by DPLL. After each decision it splits what remains into independent components,
// whose counts multiply and are cached. A cache key describes the residual clauses with their
// signs, so the cache stays valid when a negation flips or another CNF is loaded.
type search struct {
	task     *race.Task
	source   [][]int32
	clauses  []clause
	literals []cnf.Lit
	keys     []key     // of each entry of literals
	occurs   [][]int32 // for each literal, its clauses
	assigned []bool    // for each variable
	trail    []cnf.Lit
	pending  []int32 // clauses that may have become unit
	models   Number

	splitter
	cache   cache
	account race.Account

	tried struct {
		clause, position int
		models           Number
	}
}

func newSearch(t *race.Task, vars int) *search {
	return &search{
		task: t, occurs: make([][]int32, 2*(vars+1)), assigned: make([]bool, vars+1),
		splitter: newSplitter(vars), cache: newCache(t), account: t.NewAccount(),
	}
}

func (s *search) Load(clauses [][]int32) Number {
	s.index(clauses)
	s.models = s.countAll()
	return s.models
}

// index replaces the clauses.
func (s *search) index(clauses [][]int32) {
	s.account.Set(int64(len(s.order))*varBytes + int64(cnf.Literals(clauses))*literalBytes)
	s.source = clauses
	s.clauses, s.literals, s.keys = s.clauses[:0], s.literals[:0], s.keys[:0]
	for l := range s.occurs {
		s.occurs[l] = s.occurs[l][:0]
	}
	for i, literals := range clauses {
		start := int32(len(s.literals))
		for _, dimacs := range literals {
			l := cnf.Pack(dimacs)
			s.literals, s.keys = append(s.literals, l), append(s.keys, s.cache.keyOf(i, l))
			s.occurs[l] = append(s.occurs[l], int32(i))
		}
		s.clauses = append(s.clauses, clause{start: start, end: int32(len(s.literals)), open: int32(len(literals))})
		s.task.Tick(10 * visitTicks * (1 + len(literals)))
	}
}

// Try counts the other clauses' models inside the old cube, and inside the new one.
func (s *search) Try(index, position int) Number {
	c := &s.clauses[index]
	flipped := s.literals[int(c.start)+position]
	c.satisfied++
	for _, l := range s.literals[c.start:c.end] {
		if l != flipped {
			s.assign(l.Not())
		}
	}
	models := s.models
	for _, l := range [...]cnf.Lit{flipped.Not(), flipped} {
		mark := len(s.trail)
		s.assign(l)
		if inCube := s.countAll(); l == flipped {
			models = models.minus(inCube)
		} else {
			models = models.plus(inCube)
		}
		s.undo(mark)
	}
	s.undo(0)
	c.satisfied--
	if invariant.On {
		invariant.Check(s.isAtRest(), "a clause kept a value after all were undone")
	}
	s.tried.clause, s.tried.position, s.tried.models = index, position, models
	return models
}

func (s *search) isAtRest() bool {
	return !slices.ContainsFunc(s.clauses, func(c clause) bool { return c.satisfied != 0 || c.open != c.end-c.start })
}

func (s *search) Accept() {
	index, position := s.tried.clause, s.tried.position
	at := int(s.clauses[index].start) + position
	l := s.literals[at]
	list := s.occurs[l]
	list[slices.Index(list, int32(index))] = list[len(list)-1]
	s.occurs[l], s.occurs[l.Not()] = list[:len(list)-1], append(s.occurs[l.Not()], int32(index))
	s.literals[at], s.keys[at] = l.Not(), s.cache.keyOf(index, l.Not())
	s.source[index][position] *= -1
	s.models = s.tried.models
}

// countAll counts the models that extend the current assignment, and restores that assignment.
func (s *search) countAll() Number {
	s.findUnits()
	return s.countRest(s.order, len(s.trail))
}

func (s *search) findUnits() {
	s.pending = s.pending[:0]
	for i := range s.clauses {
		if s.clauses[i].open <= 1 {
			s.pending = append(s.pending, int32(i))
		}
	}
	s.task.Tick(len(s.clauses))
}

// countRest propagates, counts the models over vars, and undoes the trail from mark on.
func (s *search) countRest(vars []int32, mark int) (models Number) {
	if s.propagate() {
		first := len(s.components)
		models = s.split(vars, s)
		for i := first; i < len(s.components) && !models.IsZero(); i++ {
			models = s.multiply(models, s.countComponent(s.components[i]))
		}
		s.components = s.components[:first]
	}
	s.undo(mark)
	return models
}

func (s *search) countComponent(c component) (models Number) {
	for _, l := range [...]cnf.Lit{cnf.Plain(c.branch), cnf.Plain(c.branch).Not()} {
		mark := len(s.trail)
		s.assign(l)
		models = models.plus(s.countRest(c.vars, mark))
	}
	s.cache.store(c.key, models)
	return models
}

func (s *search) multiply(a, b Number) Number {
	s.task.Tick(a.words() + b.words() + a.words()*b.words())
	return a.times(b)
}

func (s *search) assign(l cnf.Lit) {
	s.assigned[l.Var()] = true
	s.trail = append(s.trail, l)
	for _, i := range s.occurs[l] {
		s.clauses[i].satisfied++
	}
	for _, i := range s.occurs[l.Not()] {
		c := &s.clauses[i]
		if c.open--; c.open <= 1 && c.satisfied == 0 {
			s.pending = append(s.pending, i)
		}
	}
	s.task.Tick(visitTicks * (1 + len(s.occurs[l]) + len(s.occurs[l.Not()])))
}

func (s *search) undo(mark int) {
	for _, l := range s.trail[mark:] {
		s.assigned[l.Var()] = false
		for _, i := range s.occurs[l] {
			s.clauses[i].satisfied--
		}
		for _, i := range s.occurs[l.Not()] {
			s.clauses[i].open++
		}
	}
	s.trail, s.pending = s.trail[:mark], s.pending[:0]
}

// propagate assigns the literals of unit clauses, and reports false on a conflict.
func (s *search) propagate() bool {
	for next := 0; next < len(s.pending); next++ {
		c := &s.clauses[s.pending[next]]
		if c.satisfied > 0 {
			continue
		}
		if c.open == 0 {
			return false
		}
		for _, l := range s.literals[c.start:c.end] {
			if !s.assigned[l.Var()] {
				s.assign(l)
				break
			}
		}
	}
	s.pending = s.pending[:0]
	return true
}
