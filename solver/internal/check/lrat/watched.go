package lrat

import "slices"

const watchedClauseBytes = 150

// watchedClause has its two watched literals first, and no literals once it is deleted.
type watchedClause struct{ literals []literal }

// watch is a clause, and a literal of it whose truth saves the visit.
type watch struct {
	clause  *watchedClause
	blocker literal
}

// watched is the database of a DRAT proof. Between steps the trail holds all that the clauses
// propagate. As in drat-trim, a clause that may have propagated a literal is never deleted.
type watched struct {
	*assignment
	byHash   map[uint64][]*watchedClause
	watches  [][]watch // by literal
	literals int
	conflict bool // the clauses alone propagate to one
}

func newWatched(a *assignment) *watched {
	return &watched{assignment: a, byHash: map[uint64][]*watchedClause{}}
}

func (w *watched) bytes() int64 { return int64(watchedClauseBytes*len(w.byHash) + 4*w.literals) }

// hash does not depend on the literals' order.
func hash(clause []literal) (sum uint64) {
	for _, l := range clause {
		mixed := uint64(l) * 0x9e3779b97f4a7c15
		sum += (mixed ^ mixed>>29) * mixed
	}
	return sum
}

func (w *watched) insert(_ int64, clause []literal) {
	if w.conflict {
		return
	}
	c, key := &watchedClause{slices.Clone(clause)}, hash(clause)
	w.byHash[key] = append(w.byHash[key], c)
	w.count(clause, 1)
	w.literals += len(clause)
	w.coverVariables()
	literals, open := c.literals, 0
	for i, l := range literals {
		if !w.holds[l^1] {
			literals[i], literals[open] = literals[open], l
			open++
		}
	}
	switch {
	case open == 0:
		w.conflict = true
	case open > 1:
		w.watches[literals[0]] = append(w.watches[literals[0]], watch{c, literals[1]})
		w.watches[literals[1]] = append(w.watches[literals[1]], watch{c, literals[0]})
	case !w.holds[literals[0]]:
		w.assign(literals[0])
		w.conflict = w.propagate(len(w.trail) - 1)
	}
}

func (w *watched) coverVariables() {
	w.watches = append(w.watches, make([][]watch, len(w.holds)-len(w.watches))...)
}

func (w *watched) remove(_ *step, clause []literal) {
	open := 0
	for _, l := range clause {
		if !w.holds[l^1] {
			open++
		}
	}
	if open <= 1 {
		return
	}
	key := hash(clause)
	w.mark(clause, true)
	i := slices.IndexFunc(w.byHash[key], func(c *watchedClause) bool {
		return len(c.literals) == len(clause) && !slices.ContainsFunc(c.literals, func(l literal) bool { return !w.marked[l] })
	})
	if w.mark(clause, false); i < 0 {
		return
	}
	w.byHash[key][i].literals = nil
	if w.byHash[key] = slices.Delete(w.byHash[key], i, i+1); len(w.byHash[key]) == 0 {
		delete(w.byHash, key)
	}
	w.count(clause, -1)
	w.literals -= len(clause)
}

func (w *watched) justify(_ *step, clause []literal) error {
	w.coverVariables()
	defer w.undo(len(w.trail))
	if w.conflict || w.refutes(clause, 0) {
		return nil
	}
	if len(clause) == 0 {
		return errNotImplied
	}
	opposite, shared := clause[0]^1, len(w.trail)
	for _, other := range w.holding(opposite) {
		if !w.refutes(other, opposite) {
			return errNotImplied
		}
		w.undo(shared)
	}
	return nil
}

// holding returns the clauses that have a literal.
func (w *watched) holding(l literal) (clauses [][]literal) {
	if w.occurrences[l] == 0 {
		return nil
	}
	w.task.Tick(clauseTicks*len(w.byHash) + w.literals)
	for _, alike := range w.byHash {
		for _, c := range alike {
			if slices.Contains(c.literals, l) {
				clauses = append(clauses, c.literals)
			}
		}
	}
	return clauses
}

// refutes reports whether making a clause's literals false, but for one, propagates to a conflict.
func (w *watched) refutes(clause []literal, except literal) bool {
	from := len(w.trail)
	return !w.falsify(clause, except) || w.propagate(from)
}

// propagate follows the trail from the given place, and reports whether it meets a conflict.
func (w *watched) propagate(from int) (conflict bool) {
	for ; from < len(w.trail) && !conflict; from++ {
		falsified := w.trail[from] ^ 1
		list := w.watches[falsified]
		w.task.Tick(clauseTicks + 2*literalTicks*len(list))
		kept := list[:0]
		for _, entry := range list {
			if !conflict && !w.holds[entry.blocker] {
				if entry.clause.literals == nil || w.moveWatch(entry.clause, falsified) {
					continue
				}
				entry.blocker = entry.clause.literals[0]
				if conflict = w.holds[entry.blocker^1]; !conflict && !w.holds[entry.blocker] {
					w.assign(entry.blocker)
				}
			}
			kept = append(kept, entry)
		}
		w.watches[falsified] = kept
	}
	return conflict
}

// moveWatch puts a clause's other watch first. Unless that is true, it tries to replace the false
// one by a literal that is not false.
func (w *watched) moveWatch(c *watchedClause, falsified literal) bool {
	literals := c.literals
	if literals[0] == falsified {
		literals[0], literals[1] = literals[1], falsified
	}
	if w.holds[literals[0]] {
		return false
	}
	for i := 2; i < len(literals); i++ {
		if l := literals[i]; !w.holds[l^1] {
			literals[1], literals[i] = l, falsified
			w.watches[l] = append(w.watches[l], watch{c, literals[0]})
			return true
		}
	}
	return false
}
