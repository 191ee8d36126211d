package playbook

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const stepBytes = 80

// trace is a proof.Tracer that keeps a refutation in memory.
type trace struct {
	task      *race.Task
	memory    race.Account
	steps     []step // by id
	lastInput proof.ID
	empty     proof.ID   // a clause without literals
	falseIn   []proof.ID // by literal: the derived clause whose replay last made it false
	pivots    []cnf.Lit
}

// step is a clause. Only a derived one has hints.
type step struct {
	clause []cnf.Lit
	hints  []proof.ID
}

// Input takes an original clause.
func (t *trace) Input(id proof.ID, clause []int32) {
	packed := make([]cnf.Lit, len(clause))
	for i, literal := range clause {
		packed[i] = cnf.Pack(literal)
	}
	t.lastInput = id
	t.keep(id, step{clause: packed})
}

// Derive takes a step of the proof.
func (t *trace) Derive(id proof.ID, clause []cnf.Lit, hints []proof.ID) {
	t.keep(id, step{slices.Clone(clause), slices.Clone(hints)})
}

// Delete does nothing.
func (t *trace) Delete(proof.ID, []cnf.Lit) {}

func (t *trace) keep(id proof.ID, s step) {
	t.steps = append(append(t.steps, make([]step, int(id)-len(t.steps))...), s)
	if len(s.clause) == 0 {
		t.empty = id
	}
	t.memory.Set(t.memory.Bytes() + int64(stepBytes+4*(len(s.clause)+len(s.hints))))
}

// core returns, in order, the clauses that the empty one rests on, itself included.
func (t *trace) core() (ids []proof.ID) {
	needed := make([]bool, len(t.steps))
	needed[t.empty] = true
	for id := t.empty; id > 0; id-- {
		if needed[id] {
			ids = append(ids, id)
			for _, hint := range t.steps[id].hints {
				needed[hint] = true
			}
		}
	}
	slices.Reverse(ids)
	return ids
}

// replay returns the literal that each hint of a derived clause implies. The hint after them is the
// conflict.
func (t *trace) replay(id proof.ID) []cnf.Lit {
	for _, l := range t.steps[id].clause {
		t.falseIn[l] = id
	}
	t.pivots = t.pivots[:0]
	for _, hint := range t.steps[id].hints {
		clause := t.steps[hint].clause
		t.task.Tick(stepTicks + len(clause))
		open := slices.IndexFunc(clause, func(l cnf.Lit) bool { return t.falseIn[l] != id })
		if open < 0 {
			break
		}
		t.pivots, t.falseIn[clause[open].Not()] = append(t.pivots, clause[open]), id
	}
	return t.pivots
}
