package gates

import (
	"container/heap"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
)

// sweeper is the state of the top-down pass. A variable is settled after all that use it, so its
// polarity is known by then. If only one of its literals is of use, that literal may as well hold
// whenever the clauses with its negation allow it, and those clauses become its definition.
type sweeper struct {
	*recovery
	wanted   []bool  // by packed literal: the literal occurs positively in the settled part
	users    []int32 // by variable: its occurrences in the definitions of unsettled variables
	settled  []bool
	queue    candidates
	ranks    []int64 // by variable: its best rank in the queue so far
	oneSided bool    // such definitions are switched on
}

// candidates is a heap of ranks. From the highest bits down, a rank is a variable's class, its merit
// within the class, and the variable itself.
type candidates []int64

const (
	meritUnit = 1 << 31
	mostMerit = 1 << 24
	classUnit = 4 * mostMerit * meritUnit
)

// The classes, in rising order of precedence.
const (
	undefinable = iota
	definable   // may be defined once some of its clauses are taken for constraints
	unwanted    // needs no such guess, but nothing settled asks for it
	clearCut
)

func (c candidates) Len() int           { return len(c) }
func (c candidates) Less(i, j int) bool { return c[i] > c[j] }
func (c candidates) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(rank any)     { *c = append(*c, rank.(int64)) }

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}

// sweep gives every open clause a role, in a one-sided definition or as a constraint. It
// returns all variables, each before those that it depends on.
func (r *recovery) sweep() (order []int32) {
	const heapTicks = 200
	vars := len(r.levels)
	s := sweeper{recovery: r, wanted: make([]bool, 2*vars), users: make([]int32, vars), settled: make([]bool, vars), ranks: make([]int64, vars)}
	s.oneSided = option.GatesOneSided.Get(r.task)
	for _, d := range r.definitions {
		s.eachInput(d, func(literal int32) { s.users[cnf.Var(literal)]++ })
	}
	s.eachInput(definition{clauses: r.constraints}, func(literal int32) { s.wanted[cnf.Pack(literal)] = true })
	for v := r.vars(); v > 0; v-- {
		s.offer(v)
	}
	for len(s.queue) > 0 {
		rank := heap.Pop(&s.queue).(int64)
		v := int32(rank % meritUnit)
		switch {
		case s.settled[v] || rank != s.ranks[v]:
		case rank != s.rank(v):
			s.ranks[v] = 0
			s.offer(v)
		default:
			s.settle(v)
			order = append(order, v)
		}
		r.task.Tick(heapTicks)
	}
	return order
}

// rank prefers the definition that leaves the fewest clauses as constraints, and then the narrowest.
// Where none are left, it prefers the widest.
func (s *sweeper) rank(v int32) int64 {
	const widths = 64
	rankOf := func(class int64, merit int32) int64 {
		return class*classUnit + int64(mostMerit+min(merit, mostMerit))*meritUnit + int64(v)
	}
	best := rankOf(undefinable, 0)
	for _, l := range [2]cnf.Lit{cnf.Plain(v), cnf.Plain(v).Not()} {
		switch left, width := s.open[l], s.open[l.Not()]; {
		case left+width == 0:
			return rankOf(clearCut, 0)
		case !s.undefined(v) || s.wanted[l.Not()] || !s.visible(l.Not()):
		case left > 0:
			best = max(best, rankOf(definable, -min(left, mostMerit/widths-1)*widths-min(width, widths-1)))
		case s.wanted[l]:
			best = max(best, rankOf(clearCut, width))
		default:
			best = max(best, rankOf(unwanted, width))
		}
	}
	return best
}

func (s *sweeper) offer(v int32) {
	if !s.settled[v] && s.users[v] == 0 && s.rank(v) > s.ranks[v] {
		s.ranks[v] = s.rank(v)
		heap.Push(&s.queue, s.ranks[v])
	}
}

func (s *sweeper) settle(v int32) {
	s.settled[v] = true
	complete := s.definitions[v].output != 0
	if output := s.oneSidedOutput(v); output != 0 {
		s.define(output, s.openClauses(-output))
	}
	for _, side := range [2]int32{v, -v} {
		ids := s.openClauses(side)
		s.constrain(ids...)
		s.eachInput(definition{clauses: ids}, func(literal int32) {
			s.wanted[cnf.Pack(literal)] = true
			s.offer(cnf.Var(literal))
		})
	}
	d := s.definitions[v]
	s.eachInput(d, func(literal int32) {
		s.wanted[cnf.Pack(literal)] = s.wanted[cnf.Pack(literal)] || s.wanted[cnf.Pack(d.output)]
		s.wanted[cnf.Pack(-literal)] = s.wanted[cnf.Pack(-literal)] || s.wanted[cnf.Pack(-d.output)]
		if complete {
			s.users[cnf.Var(literal)]--
		}
		s.offer(cnf.Var(literal))
	})
}

// oneSidedOutput returns the literal of v that its open clauses can define, or 0. Where both can,
// the definition takes the shorter clauses.
func (s *sweeper) oneSidedOutput(v int32) (best int32) {
	if !s.undefined(v) || !s.oneSided {
		return 0
	}
	var shortest float64
	for _, output := range [2]int32{v, -v} {
		ids := s.openClauses(-output)
		if s.wanted[cnf.Pack(-output)] || !s.visible(cnf.Pack(-output)) {
			continue
		}
		if length := float64(s.size(ids)) / float64(max(1, len(ids))); best == 0 || length < shortest {
			best, shortest = output, length
		}
	}
	return best
}
