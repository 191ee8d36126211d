package native

import (
	"iter"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
)

// extension keeps the clauses of eliminated variables, to give them values in a model and to bring
// them back when the caller uses them again (Fazekas, Biere and Scholl). A variable that comes back
// is frozen, so none has two records.
type extension struct {
	records   []record // in order of elimination
	byVar     []int32  // indexes of records
	clauses   []int32  // each is its id, its size and its literals
	applied   bool     // to the last model
	forbidden bool
}

// record has a variable's clauses from start to end.
type record struct {
	variable   int32
	start, end int
}

func (x *extension) clausesOf(r record) iter.Seq2[proof.ID, []int32] {
	return func(yield func(proof.ID, []int32) bool) {
		for rest := x.clauses[r.start:r.end]; len(rest) > 0 && yield(proof.ID(rest[0]), rest[2:2+rest[1]]); {
			rest = rest[2+rest[1]:]
		}
	}
}

// setAside records a variable's clauses, and takes it out of the search.
func (s *Solver) setAside(v int32, sides [2][]ref) {
	x := &s.extension
	x.byVar = append(x.byVar, make([]int32, len(s.states)-len(x.byVar))...)
	start := len(x.clauses)
	for _, side := range sides {
		for _, r := range side {
			x.clauses = append(x.clauses, int32(s.id(r)), int32(s.header(r).size))
			for _, l := range s.clause(r) {
				x.clauses = append(x.clauses, l.Signed())
			}
		}
	}
	x.byVar[v], x.records = int32(len(x.records)), append(x.records, record{v, start, len(x.clauses)})
	s.states[v].eliminated = true
	s.queue.admit(v, false)
}

// extend gives the eliminated variables values, the latest first. A variable is true if a clause
// needs that; the resolvents see to it that none then needs the opposite.
func (s *Solver) extend() {
	x := &s.extension
	if x.applied {
		return
	}
	for _, r := range slices.Backward(x.records) {
		state := &s.states[r.variable]
		if !state.eliminated {
			continue
		}
		state.value = false
		for _, clause := range x.clausesOf(r) {
			if !slices.ContainsFunc(clause, func(literal int32) bool { return s.holds(cnf.Pack(literal)) }) {
				state.value = true
				break
			}
		}
	}
	x.applied = true
	s.task.Tick(watchTicks * len(x.clauses))
}

// holds reports whether a literal is true in the extended model.
func (s *Solver) holds(l cnf.Lit) bool {
	if state := s.states[l.Var()]; state.eliminated {
		return state.value != l.Negated()
	}
	return s.values[l] == isTrue
}

// revive makes sure that a variable is not eliminated.
func (s *Solver) revive(v int32) {
	if s.states[v].eliminated {
		s.restore(v)
	}
}

// restore brings back a variable's clauses, and so the eliminated variables in those.
func (s *Solver) restore(v int32) {
	x := &s.extension
	var restored []record
	meet := func(v int32) {
		if s.states[v].eliminated {
			s.states[v], restored = state{frozen: true}, append(restored, x.records[x.byVar[v]])
			s.queue.admit(v, true)
		}
	}
	meet(v)
	for i := 0; i < len(restored); i++ {
		for id, clause := range x.clausesOf(restored[i]) {
			for _, literal := range clause {
				meet(cnf.Var(literal))
			}
			s.add(clause, id)
			s.task.Tick(literalTicks * len(clause))
		}
	}
}

func (s *Solver) forbidElimination() {
	s.extension.forbidden = true
	for _, r := range s.extension.records {
		s.revive(r.variable)
	}
}
