package sat

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat/gini"
	"github.com/adsat-solver/adsat/solver/internal/sat/native"
)

// guardedGini is gini for as long as its stack is safe. Before it would see a variable past
// gini.MostVars, the native core takes over the clauses.
type guardedGini struct {
	backend
	task    *race.Task
	clauses []int32 // each ends with 0
	moved   bool
}

func newGuardedGini(task *race.Task) *guardedGini {
	return &guardedGini{backend: gini.New(task), task: task}
}

func (g *guardedGini) Add(clause ...int32) {
	if g.admit(clause); !g.moved {
		g.clauses = append(append(g.clauses, clause...), 0)
	}
	g.backend.Add(clause...)
}

func (g *guardedGini) SolveWithin(budget int64, assumptions ...int32) qbf.Verdict {
	g.admit(assumptions)
	return g.backend.SolveWithin(budget, assumptions...)
}

// admit makes sure that the back end can take the literals.
func (g *guardedGini) admit(literals []int32) {
	if g.moved || !slices.ContainsFunc(literals, func(l int32) bool { return cnf.Var(l) > gini.MostVars }) {
		return
	}
	g.task.Logf("more than %d variables: the native core takes over from gini", gini.MostVars)
	vars, clauses := g.Vars(), g.clauses
	g.Release()
	g.backend, g.clauses, g.moved = native.New(g.task), nil, true
	g.Reserve(vars)
	for len(clauses) > 0 {
		end := slices.Index(clauses, 0)
		g.backend.Add(clauses[:end]...)
		clauses = clauses[end+1:]
	}
}
