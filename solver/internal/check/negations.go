package check

import (
	"errors"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/lookahead"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// mostLookaheadVars is the size up to which lookahead mostly refutes a witness sooner than gini.
const mostLookaheadVars = 500

// Negations checks that negations make g unsatisfiable: a SAT solver must refute their clauses.
func Negations(t *race.Task, g *qbf.Graph, negations qbf.Negations) error {
	if err := negations.Fits(g); err != nil {
		return err
	}
	index := cnf.NewIndex(nil, negations)
	vars, clauses := renumbered(shrunk(t, index.Compact(negations), index.Slots()), index.Slots())
	var checkers []race.Job[bool]
	if vars <= mostLookaheadVars {
		checkers = append(checkers, race.Job[bool]{Share: 6, Run: func(t *race.Task) (bool, bool) {
			return lookahead.Satisfiable(t, vars, clauses), true
		}})
	}
	checkers = append(checkers, race.Job[bool]{Run: func(t *race.Task) (bool, bool) { return giniSatisfiable(t, clauses), true }})
	switch satisfiable, finished := race.Race(t, checkers...); {
	case !finished:
		return ErrUndecided
	case satisfiable:
		return errors.New("the negations leave the formula satisfiable")
	}
	return nil
}

// renumbered returns a copy of the clauses over the variables 1 to vars.
func renumbered(clauses [][]int32, slots int) (vars int, renamed [][]int32) {
	names, renamed := make([]int32, slots), cnf.CloneClauses(clauses)
	for _, clause := range renamed {
		for i, literal := range clause {
			v := cnf.Var(literal)
			if names[v] == 0 {
				vars++
				names[v] = int32(vars)
			}
			clause[i] = literal / v * names[v]
		}
	}
	return vars, renamed
}
