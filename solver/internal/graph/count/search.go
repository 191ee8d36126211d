package count

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks, and sizes in bytes.
const (
	visitTicks   = 8
	literalBytes = 32
	varBytes     = 80
)

// literal is twice a variable's index from 0, plus 1 when it is negated.
type literal int32

func toLiteral(dimacs int32) literal {
	return literal(2*(cnf.Var(dimacs)-1)) | literal(uint32(dimacs)>>31)
}

func (l literal) variable() int32 { return int32(l >> 1) }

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
	literals []literal
	keys     []key     // of each entry of literals
	occurs   [][]int32 // for each literal, its clauses
	assigned []bool    // for each variable
	trail    []literal
	pending  []int32 // clauses that may have become unit
	models   Number

	splitter
	cache cache
	held  int64

	tried struct {
		clause, position int
		models           Number
	}
}

func newSearch(t *race.Task, vars int) *search {
	t.Hold(int64(vars) * varBytes)
	return &search{
		task: t, occurs: make([][]int32, 2*vars), assigned: make([]bool, vars),
		splitter: newSplitter(vars), cache: cache{task: t},
	}
}

func (s *search) Load(clauses [][]int32) Number {
	size := int64(cnf.Literals(clauses)) * literalBytes
	s.task.Hold(size - s.held)
	s.source, s.held = clauses, size
	s.clauses, s.literals, s.keys = s.clauses[:0], s.literals[:0], s.keys[:0]
	for l := range s.occurs {
		s.occurs[l] = s.occurs[l][:0]
	}
	for i, literals := range clauses {
		start := int32(len(s.literals))
		for _, dimacs := range literals {
			l := toLiteral(dimacs)
			s.literals, s.keys = append(s.literals, l), append(s.keys, keyOf(i, l))
			s.occurs[l] = append(s.occurs[l], int32(i))
		}
		s.clauses = append(s.clauses, clause{start: start, end: int32(len(s.literals)), open: int32(len(literals))})
		s.task.Tick(10 * visitTicks * (1 + len(literals)))
	}
	s.models = s.countAll()
	return s.models
}

// Try counts the other clauses' models inside the old cube, and inside the new one.
func (s *search) Try(index, position int) Number {
	c := &s.clauses[index]
	flipped := s.literals[int(c.start)+position]
	c.satisfied++
	for _, l := range s.literals[c.start:c.end] {
		if l != flipped {
			s.assign(l ^ 1)
		}
	}
	models := s.models
	for _, l := range [...]literal{flipped ^ 1, flipped} {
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
	s.tried.clause, s.tried.position, s.tried.models = index, position, models
	return models
}

func (s *search) Accept() {
	index, position := s.tried.clause, s.tried.position
	at := int(s.clauses[index].start) + position
	l := s.literals[at]
	list := s.occurs[l]
	list[slices.Index(list, int32(index))] = list[len(list)-1]
	s.occurs[l], s.occurs[l^1] = list[:len(list)-1], append(s.occurs[l^1], int32(index))
	s.literals[at], s.keys[at] = l^1, keyOf(index, l^1)
	s.source[index][position] *= -1
	s.models = s.tried.models
}

// countAll counts the models that extend the current assignment, and restores that assignment.
func (s *search) countAll() Number {
	s.pending = s.pending[:0]
	for i := range s.clauses {
		if s.clauses[i].open <= 1 {
			s.pending = append(s.pending, int32(i))
		}
	}
	s.task.Tick(len(s.clauses))
	return s.countRest(s.order, len(s.trail))
}

// countRest propagates, counts the models over vars, and undoes the trail from mark on.
func (s *search) countRest(vars []int32, mark int) (models Number) {
	if s.propagate() {
		first := len(s.components)
		models = s.split(vars)
		for i := first; i < len(s.components) && !models.IsZero(); i++ {
			models = s.multiply(models, s.countComponent(s.components[i]))
		}
		s.components = s.components[:first]
	}
	s.undo(mark)
	return models
}

func (s *search) countComponent(c component) (models Number) {
	for _, l := range [...]literal{literal(2 * c.branch), literal(2*c.branch + 1)} {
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

func (s *search) assign(l literal) {
	s.assigned[l.variable()] = true
	s.trail = append(s.trail, l)
	for _, i := range s.occurs[l] {
		s.clauses[i].satisfied++
	}
	for _, i := range s.occurs[l^1] {
		c := &s.clauses[i]
		if c.open--; c.open <= 1 && c.satisfied == 0 {
			s.pending = append(s.pending, i)
		}
	}
	s.task.Tick(visitTicks * (1 + len(s.occurs[l]) + len(s.occurs[l^1])))
}

func (s *search) undo(mark int) {
	for _, l := range s.trail[mark:] {
		s.assigned[l.variable()] = false
		for _, i := range s.occurs[l] {
			s.clauses[i].satisfied--
		}
		for _, i := range s.occurs[l^1] {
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
			if !s.assigned[l.variable()] {
				s.assign(l)
				break
			}
		}
	}
	s.pending = s.pending[:0]
	return true
}
