package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

const (
	mostOccurrences  = 1000
	longestResolvent = 100
	mostGrowth       = 16
	eliminationTurns = 3
)

// eliminator replaces a variable's given clauses by their resolvents, where those are hardly more
// (Eén and Biere's bounded variable elimination). It works on occurrence lists, cheapest variable
// first, and leaves the watches stale.
type eliminator struct {
	*Solver
	occurrences lists[ref]
	counts      []int32 // by literal: its clauses that are not garbage
	order       heap

	resolvents []resolvent
	literals   []cnf.Lit // the resolvents', one after another
	gates      gateFinder
}

type resolvent struct {
	parents [2]ref
	end     int // in literals
}

// eliminate takes turns with subsumption. Once no variable is left to try, the next elimination may
// add more clauses.
func (s *Solver) eliminate(budget int64) {
	if budget == 0 {
		return
	}
	p, end := &s.inprocessor, s.now()+budget
	for turn := 0; turn < eliminationTurns && !s.refuted && s.now() < end; turn++ {
		s.subsume(end - (end-s.now())/2)
		before := len(s.extension.records)
		finished := !s.refuted && newEliminator(s).run(end)
		for r := range s.clauses() {
			if s.header(r).learnt() && slices.ContainsFunc(s.clause(r), func(l cnf.Lit) bool { return s.states[l.Var()].eliminated }) {
				s.discard(r)
			}
		}
		if s.collect(); finished && (len(s.extension.records) == before || turn == eliminationTurns-1) {
			if p.growth < mostGrowth {
				p.growth = max(1, 2*p.growth)
				for v := range s.states {
					s.states[v].tried = false
				}
			}
			return
		}
	}
}

func newEliminator(s *Solver) *eliminator {
	e := &eliminator{
		Solver: s, occurrences: s.listOccurrences(func(h *header) bool { return !h.learnt() }), counts: make([]int32, len(s.values)),
		order: heap{places: make([]int32, len(s.states)), scores: make([]float64, len(s.states))},
	}
	for l := range e.counts {
		e.counts[l] = int32(len(e.occurrences.of(cnf.Lit(l))))
	}
	for v := range int32(s.Vars()) {
		e.schedule(v + 1)
	}
	return e
}

func (e *eliminator) remove(r ref) {
	e.discard(r)
	for _, l := range e.clause(r) {
		e.counts[l]--
		e.schedule(l.Var())
	}
}

func (e *eliminator) schedule(v int32) {
	if state := e.states[v]; !state.tried && !state.frozen && !state.eliminated {
		a, b := float64(e.counts[cnf.Plain(v)]), float64(e.counts[cnf.Plain(v).Not()])
		e.order.set(v, -(a*b + a + b))
		e.work += heapTicks
	}
}

// run reports whether it has tried all candidates.
func (e *eliminator) run(end int64) bool {
	for len(e.order.order) > 0 && !e.refuted && e.now() < end {
		e.try(e.order.pop())
	}
	return len(e.order.order) == 0
}

func (e *eliminator) try(v int32) {
	l := cnf.Plain(v)
	e.work += 2 * heapTicks
	if e.assigned(l) || e.states[v].eliminated {
		return
	}
	sides := [2][]ref{e.open(l), e.open(l.Not())}
	e.states[v].tried = true
	if len(sides[0]) > 0 && len(sides[1]) > 0 && len(sides[0])+len(sides[1]) > mostOccurrences || !e.resolveAll(l, sides) {
		return
	}
	e.setAside(v, sides)
	start := 0
	for _, resolvent := range e.resolvents {
		e.keep(e.literals[start:resolvent.end], resolvent.parents)
		start = resolvent.end
	}
	for _, side := range sides {
		for _, r := range side {
			if e.remove(r); !e.inprocessor.final {
				e.keepInTrace(r) // it may be restored
			}
		}
	}
}

// open returns the clauses of a literal that are neither garbage nor satisfied.
func (e *eliminator) open(l cnf.Lit) []ref {
	list := e.occurrences.of(l)
	e.work += clauseTicks * len(list)
	list = slices.DeleteFunc(list, func(r ref) bool {
		if !e.header(r).garbage && e.satisfied(e.clause(r)) {
			e.remove(r)
		}
		return e.header(r).garbage
	})
	e.occurrences.truncate(l, len(list))
	return list
}

// resolveAll gathers the resolvents on a plain literal, unless they are too many or too long. Where
// some clauses define the variable, resolvents among the others follow from the rest.
func (e *eliminator) resolveAll(l cnf.Lit, sides [2][]ref) bool {
	e.resolvents, e.literals = e.resolvents[:0], e.literals[:0]
	most := len(sides[0]) + len(sides[1]) + e.inprocessor.growth
	gate, defined := e.findGate(l, sides)
	for i, first := range sides[0] {
		partners := sides[1]
		if defined && i >= gate[0] {
			partners = partners[:gate[1]]
		}
		e.markSigns(e.clause(first))
		fits := !slices.ContainsFunc(partners, func(second ref) bool {
			return e.resolve(l.Var(), first, second) > longestResolvent || len(e.resolvents) > most
		})
		if e.unmark(e.clause(first)); !fits {
			return false
		}
	}
	return true
}

// resolve notes the resolvent of a marked clause and another, unless it is a tautology, and returns
// its size.
func (e *eliminator) resolve(pivot int32, first, second ref) int {
	start := len(e.literals)
	e.work += clauseTicks + watchTicks*len(e.clause(second))
	for _, l := range e.clause(second) {
		if mark := e.marks[l.Var()]; mark == 0 {
			e.literals = append(e.literals, l)
		} else if mark != signMark(l) && l.Var() != pivot {
			e.literals = e.literals[:start]
			return 0
		}
	}
	for _, l := range e.clause(first) {
		if l.Var() != pivot {
			e.literals = append(e.literals, l)
		}
	}
	e.resolvents = append(e.resolvents, resolvent{[2]ref{first, second}, len(e.literals)})
	e.work += len(e.literals) - start
	return len(e.literals) - start
}

func (e *eliminator) keep(clause []cnf.Lit, parents [2]ref) {
	if e.refuted || e.satisfied(clause) {
		return
	}
	if r := e.conclude(e.unassigned(clause), given, parents[:]...); r != noRef {
		for _, l := range e.clause(r) {
			e.occurrences.push(l, r)
			e.counts[l]++
			e.schedule(l.Var())
		}
	}
}
