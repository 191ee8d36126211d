package lrat

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

// literal is the checker's own number for a literal. Opposites differ in the lowest bit.
type literal uint32

const (
	// Variables below denseNames are looked up in a table, and the others in a map.
	denseNames    = 1 << 22
	variableBytes = 100
)

// assignment numbers the variables as they appear, and gives them values.
type assignment struct {
	task   *race.Task
	dense  []literal
	sparse map[int64]literal

	holds []bool // by literal
	trail []literal
	// occurrences counts, by literal, the clauses that have it.
	occurrences []int32

	marked     []bool // by literal; clear between calls
	translated []literal
}

func newAssignment(t *race.Task) *assignment {
	a := &assignment{task: t, sparse: map[int64]literal{}}
	a.newVariable() // so that no literal is 0
	return a
}

func (a *assignment) bytes() int64 { return int64(variableBytes*len(a.holds)/2 + 4*len(a.dense)) }

func (a *assignment) newVariable() literal {
	a.holds, a.marked = append(a.holds, false, false), append(a.marked, false, false)
	a.occurrences = append(a.occurrences, 0, 0)
	return literal(len(a.holds) - 2)
}

func (a *assignment) literal(name int64) literal {
	if name < 0 {
		return a.literal(-name) ^ 1
	}
	if name >= denseNames {
		if a.sparse[name] == 0 {
			a.sparse[name] = a.newVariable()
		}
		return a.sparse[name]
	}
	if missing := int(name) + 1 - len(a.dense); missing > 0 {
		a.dense = append(a.dense, make([]literal, missing)...)
	}
	if a.dense[name] == 0 {
		a.dense[name] = a.newVariable()
	}
	return a.dense[name]
}

// translate returns a clause's literals in their order, each once. The next call overwrites them.
func translate[T int32 | int64](a *assignment, clause []T) []literal {
	a.task.Tick(stepTicks + clauseTicks*len(clause))
	a.translated = a.translated[:0]
	for _, name := range clause {
		if l := a.literal(int64(name)); !a.marked[l] {
			a.marked[l], a.translated = true, append(a.translated, l)
		}
	}
	a.mark(a.translated, false)
	return a.translated
}

func (a *assignment) mark(clause []literal, marked bool) {
	for _, l := range clause {
		a.marked[l] = marked
	}
}

func (a *assignment) count(clause []literal, change int32) {
	for _, l := range clause {
		a.occurrences[l] += change
	}
}

func (a *assignment) assign(l literal) { a.holds[l], a.trail = true, append(a.trail, l) }

// undo shortens the trail to the given length.
func (a *assignment) undo(length int) {
	for _, l := range a.trail[length:] {
		a.holds[l] = false
	}
	a.trail = a.trail[:length]
}

// falsify makes a clause's literals false, but for one. It returns false if one of them is true,
// which is a conflict.
func (a *assignment) falsify(clause []literal, except literal) bool {
	a.task.Tick(literalTicks * len(clause))
	return !slices.ContainsFunc(clause, func(l literal) bool {
		if l != except && !a.holds[l] && !a.holds[l^1] {
			a.assign(l ^ 1)
		}
		return l != except && a.holds[l]
	})
}
