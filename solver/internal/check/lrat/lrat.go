// Package lrat checks refutations of a CNF: textual LRAT, and DRAT in text or binary. It shares no
// code with the solvers, and reads a proof once, from its start.
//
// A clause may be added if making its literals false propagates to a conflict, or if that holds for
// its resolvent, on its first literal, with every clause that is left (RAT). LRAT lists the clauses
// to propagate, and with DRAT the checker finds them.
//
// Invariant: if the input has a model, so have the clauses that the checker holds. A proof holds
// only if it adds the empty clause.
package lrat

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks.
const (
	stepTicks    = 100
	numberTicks  = 30
	literalTicks = 3
	clauseTicks  = 20
)

var errNotImplied = errors.New("the clause does not follow")

// step is a line of a proof. A deletion in LRAT has its clauses among the hints.
type step struct {
	deletes bool
	id      int64
	clause  []int64
	hints   []int64
}

// database holds the clauses that a proof has arrived at.
type database interface {
	// insert adds a clause on trust.
	insert(id int64, clause []literal)
	// justify returns an error unless the step may add the clause.
	justify(s *step, clause []literal) error
	remove(s *step, clause []literal)
	bytes() int64
}

// Check returns nil if the proof refutes the clauses, which are numbered from 1 in their order.
func Check(t *race.Task, clauses [][]int32, proof io.Reader) error {
	source := newReader(t, proof)
	// Some solvers write nothing when the input itself has the empty clause.
	if source.empty && slices.ContainsFunc(clauses, func(clause []int32) bool { return len(clause) == 0 }) {
		return nil
	}
	a, memory := newAssignment(t), t.NewAccount()
	defer memory.Set(0)
	var db database = newWatched(a)
	if source.hinted {
		db = newHinted(a)
	}
	for i, clause := range clauses {
		db.insert(int64(i+1), translate(a, clause))
		memory.Set(a.bytes() + db.bytes())
	}
	var s step
	for count := 1; ; count++ {
		if err := source.step(&s); errors.Is(err, io.EOF) {
			return errors.New("the proof ends before the empty clause")
		} else if err != nil {
			return fmt.Errorf("step %d of the proof: %w", count, err)
		}
		clause := translate(a, s.clause)
		if s.deletes {
			db.remove(&s, clause)
			continue
		}
		if err := db.justify(&s, clause); err != nil {
			return fmt.Errorf("step %d of the proof: %w", count, err)
		}
		if len(clause) == 0 {
			return nil
		}
		db.insert(s.id, clause)
		memory.Set(a.bytes() + db.bytes())
	}
}
