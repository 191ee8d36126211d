package native

import (
	"math"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
)

// trace turns the solver's conclusions into hinted steps. A technique names only the clauses that it
// ends with, and the trace finds the rest by following the reasons on the trail. So every technique
// is traced alike, and none does anything for it when nobody listens.
type trace struct {
	tracer           proof.Tracer
	inputs, reserved proof.ID
	latest           proof.ID
	settled          int // so much of the trail has unit clauses

	variables []tracedVariable
	met       []int32
	stack     []int32 // variables to explain; negated once their antecedents are stacked
	hints     []proof.ID
}

type tracedVariable struct {
	unit proof.ID // the clause that fixes it, or 0
	met  bool     // the present step needs no further hint for it
}

// Trace makes an empty solver tell its steps. The first clauses that are added, up to the given
// number, get the ids from 1 on.
func (s *Solver) Trace(tracer proof.Tracer, inputs int) {
	s.trace = &trace{tracer: tracer, reserved: proof.ID(inputs), latest: proof.ID(inputs)}
}

func (t *trace) of(v int32) *tracedVariable {
	if missing := int(v) + 1 - len(t.variables); missing > 0 {
		t.variables = append(t.variables, make([]tracedVariable, missing)...)
	}
	return &t.variables[v]
}

func (t *trace) newID() proof.ID {
	if t.latest == math.MaxUint32 {
		panic("the proof has run out of clause numbers")
	}
	t.latest++
	return t.latest
}

func (t *trace) meet(v int32) { t.of(v).met, t.met = true, append(t.met, v) }

// id returns a clause's, or 0 if there is no trace.
func (s *Solver) id(r ref) proof.ID {
	if s.trace == nil {
		return 0
	}
	return proof.ID(s.arena[r&^binaryBit+headerWords+ref(s.header(r).size)])
}

// derive traces a clause and returns its id. Once its literals are false, and what they and the root
// imply on the trail, the antecedents must be units in turn, and the last one false.
func (s *Solver) derive(clause []cnf.Lit, antecedents ...ref) proof.ID {
	if s.trace == nil {
		return 0
	}
	s.traceUnits()
	return s.traceStep(clause, antecedents...)
}

func (s *Solver) traceStep(clause []cnf.Lit, antecedents ...ref) proof.ID {
	s.beginStep(clause)
	for _, r := range antecedents {
		for _, l := range s.clause(r) {
			s.hintAt(l)
		}
		s.trace.hints = append(s.trace.hints, s.id(r))
	}
	return s.endStep(clause)
}

func (s *Solver) beginStep(clause []cnf.Lit) {
	for _, l := range clause {
		s.trace.meet(l.Var())
	}
}

// hintAt adds the hints that make a literal false, if the trail has it so.
func (s *Solver) hintAt(l cnf.Lit) {
	t := s.trace
	if s.values[l] != isFalse {
		return
	}
	for t.stack = append(t.stack, l.Var()); len(t.stack) > 0; {
		v := t.stack[len(t.stack)-1]
		t.stack = t.stack[:len(t.stack)-1]
		switch {
		case v < 0:
			t.hints = append(t.hints, s.id(s.origins[-v].reason))
		case t.of(v).met:
		case t.of(v).unit != 0:
			t.meet(v)
			t.hints = append(t.hints, t.of(v).unit)
		default:
			t.meet(v)
			t.stack = append(t.stack, -v)
			for _, antecedent := range s.antecedents(&s.origins[v]) {
				if u := antecedent.Var(); !t.of(u).met {
					t.stack = append(t.stack, u)
				}
			}
		}
	}
}

func (s *Solver) endStep(clause []cnf.Lit) proof.ID {
	t, id := s.trace, s.trace.newID()
	t.tracer.Derive(id, clause, t.hints)
	for _, v := range t.met {
		t.variables[v].met = false
	}
	s.task.Tick(literalTicks * len(t.met)) // past the solver's own clock, as it is not search
	t.met, t.hints = t.met[:0], t.hints[:0]
	return id
}

// traceUnits derives a unit clause for each literal that the root has propagated, so that its reason
// may go.
func (s *Solver) traceUnits() {
	t := s.trace
	for ; t != nil && t.settled < s.fixed(); t.settled++ {
		if unit := s.trail[t.settled : t.settled+1]; t.of(unit[0].Var()).unit == 0 {
			id := s.traceStep(unit, s.origins[unit[0].Var()].reason)
			t.of(unit[0].Var()).unit = id
		}
	}
}

// traceInput returns the id of a clause that is being added.
func (s *Solver) traceInput(clause []int32) (id proof.ID) {
	t := s.trace
	if t == nil {
		return 0
	}
	if t.inputs < t.reserved {
		t.inputs++
		id = t.inputs
	} else {
		id = t.newID()
	}
	t.tracer.Input(id, clause)
	return id
}

// traceCleaning returns the id of what is left of an added clause without its repeated and false
// literals. The empty clause is derived even if it was given, since a proof must end with it.
func (s *Solver) traceCleaning(clause []int32, id proof.ID, open []cnf.Lit) proof.ID {
	if s.trace == nil || len(open) == len(clause) && len(open) > 0 {
		return id
	}
	s.traceUnits()
	s.beginStep(open)
	for _, literal := range clause {
		s.hintAt(cnf.Pack(literal))
	}
	s.trace.hints = append(s.trace.hints, id)
	return s.endStep(open)
}

func (s *Solver) traceDeletion(r ref) {
	if id := s.id(r); id != 0 {
		s.trace.tracer.Delete(id, s.clause(r))
	}
}

// keepInTrace spares a clause its deletion from the proof. No later step may name it by its ref.
func (s *Solver) keepInTrace(r ref) {
	if s.trace != nil {
		s.arena[r&^binaryBit+headerWords+ref(s.header(r).size)] = 0
	}
}
