package count

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// A SAT call costs at least the size of its formula, but a new solver has learnt nothing.
const (
	oracleShrink      = 4
	leastOracleSaving = 256
)

// oracle is a SAT solver for the clauses that one component had when the search entered it.
type oracle struct {
	*sat.Solver
	vars      []int32 // the solver's variable i+1 is vars[i]
	decisions []int32 // since then, in its numbering
	outer     *oracle
	// outerNumbers are those of vars in the outer oracle.
	outerNumbers []int32
}

// openOracle starts an oracle for the clauses in p.members, whose unassigned variables are given.
func (p *projection) openOracle(vars []int32) {
	o := &oracle{Solver: sat.New(p.task), vars: slices.Clone(vars), outer: p.oracle, outerNumbers: make([]int32, len(vars))}
	p.oracle = o
	o.Reserve(len(vars))
	for i, v := range vars {
		o.outerNumbers[i], p.numbers[v] = p.numbers[v], int32(i+1)
	}
	var clause []int32
	for _, i := range p.members {
		clause = clause[:0]
		for _, l := range p.literalsOf(i) {
			if !p.assigned[l.Var()] {
				clause = append(clause, p.inOracle(l))
			}
		}
		o.Add(clause...)
	}
}

func (p *projection) closeOracle() {
	o := p.oracle
	for i, v := range o.vars {
		p.numbers[v] = o.outerNumbers[i]
	}
	o.Release()
	p.oracle = o.outer
}

func (p *projection) inOracle(l cnf.Lit) int32 { return cnf.WithSign(p.numbers[l.Var()], l.Signed()) }

// findModel reports whether the decisions extend to a model, and takes its values of a component.
// Those of other components stay good, since no clause is left between them.
func (p *projection) findModel(vars []int32) bool {
	if !p.oracle.Solve(p.oracle.decisions...) {
		return false
	}
	for _, v := range vars {
		p.model[v] = p.shown[v] && p.oracle.Value(p.numbers[v])
	}
	return true
}
