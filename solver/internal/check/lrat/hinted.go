package lrat

import (
	"fmt"
	"slices"
)

const hintedClauseBytes = 64

// hinted is the database of an LRAT proof.
type hinted struct {
	*assignment
	clauses  map[int64][]literal
	literals int
}

func newHinted(a *assignment) *hinted { return &hinted{assignment: a, clauses: map[int64][]literal{}} }

func (h *hinted) bytes() int64 { return int64(hintedClauseBytes*len(h.clauses) + 4*h.literals) }

func (h *hinted) insert(id int64, clause []literal) {
	h.clauses[id] = slices.Clone(clause)
	h.count(clause, 1)
	h.literals += len(clause)
}

func (h *hinted) remove(s *step, _ []literal) {
	for _, id := range s.hints {
		h.count(h.clauses[id], -1)
		h.literals -= len(h.clauses[id])
		delete(h.clauses, id)
	}
}

func (h *hinted) justify(s *step, clause []literal) error {
	if _, taken := h.clauses[s.id]; taken || s.id <= 0 {
		return fmt.Errorf("a new clause cannot have the number %d", s.id)
	}
	defer h.undo(0)
	if !h.falsify(clause, 0) {
		return nil
	}
	units, groups := splitHints(s.hints)
	if conflict, err := h.propagate(units); conflict || err != nil {
		return err
	}
	if len(clause) == 0 {
		return errNotImplied
	}
	return h.justifyResolvents(clause[0]^1, groups)
}

// splitHints cuts hints before the first negative one.
func splitHints(hints []int64) (units, rest []int64) {
	if i := slices.IndexFunc(hints, func(id int64) bool { return id < 0 }); i >= 0 {
		return hints[:i], hints[i:]
	}
	return hints, nil
}

// propagate assigns the one literal that each hint has left, until a hint has none.
func (h *hinted) propagate(hints []int64) (conflict bool, err error) {
	for _, id := range hints {
		clause, found := h.clauses[id]
		if !found {
			return false, fmt.Errorf("there is no clause %d", id)
		}
		h.task.Tick(clauseTicks + literalTicks*len(clause))
		var unit literal
		for _, l := range clause {
			if h.holds[l^1] {
				continue
			}
			if unit != 0 {
				return false, fmt.Errorf("the hint %d is not a unit", id)
			}
			unit = l
		}
		if unit == 0 {
			return true, nil
		}
		if !h.holds[unit] {
			h.assign(unit)
		}
	}
	return false, nil
}

// justifyResolvents checks every clause that has the pivot's opposite. A group of hints is such a
// clause's number, negated, and the units for it. A clause without a group must be satisfied.
func (h *hinted) justifyResolvents(opposite literal, groups []int64) error {
	checked, shared := map[int64]bool{}, len(h.trail)
	for len(groups) > 0 {
		id := -groups[0]
		var units []int64
		if units, groups = splitHints(groups[1:]); !slices.Contains(h.clauses[id], opposite) {
			return fmt.Errorf("there is no clause %d to resolve with", id)
		}
		if h.falsify(h.clauses[id], opposite) {
			if conflict, err := h.propagate(units); err != nil {
				return err
			} else if !conflict {
				return errNotImplied
			}
		}
		h.undo(shared)
		checked[id] = true
	}
	if len(checked) == int(h.occurrences[opposite]) {
		return nil
	}
	satisfies := func(l literal) bool { return l != opposite && h.holds[l] }
	h.task.Tick(clauseTicks*len(h.clauses) + h.literals)
	for id, clause := range h.clauses {
		if slices.Contains(clause, opposite) && !checked[id] && !slices.ContainsFunc(clause, satisfies) {
			return errNotImplied
		}
	}
	return nil
}
