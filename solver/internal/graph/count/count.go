// Package count counts the models of a CNF exactly, and follows the count while negations flip.
//
// A clause forbids one cube of assignments, and flipping one of its negations moves that cube.
// So the count changes only by the models that the old cube frees and those that the new one
// removes. Few variables are counted on a truth table, and more by DPLL with components.
// Projected counts the assignments of some of the variables that extend to a model.
package count

import "github.com/adsat-solver/adsat/solver/internal/race"

// maxTableVars is about where the search overtakes the truth table.
const maxTableVars = 21

// Counter follows the number of models of a CNF over a fixed set of variables.
type Counter interface {
	// Load replaces the CNF and counts its models. No clause may hold a variable twice. The
	// counter keeps the clauses, and only Accept may change them.
	Load(clauses [][]int32) Number
	// Try returns the count with one literal negated, and changes nothing.
	Try(clause, position int) Number
	// Accept negates, in the loaded clauses, the literal of the Try just before.
	Accept()
}

// New returns a counter over the variables 1 to vars.
func New(t *race.Task, vars int) Counter {
	if vars <= maxTableVars {
		return newTable(t, vars)
	}
	return newSearch(t, vars)
}
