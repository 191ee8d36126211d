package gates

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
)

// A literal that is in all the clauses of a variable excuses it: where the literal holds, any value
// of the variable will do. Clauses that are a gate but for such excuses may therefore define it in
// every play. Encoders write them for the steps of a run that may have ended.

// leastExcused is the fraction of the undefined existentials that must have an excuse for recovery
// to start again.
const leastExcused = 0.25

// findExcuses returns each variable's excuses, or nil if few have any. It leaves out the variables of
// the gates that have been found: a selector excuses the data that it passes over.
func (r *recovery) findExcuses(inGate []bool) [][]int32 {
	if !option.GatesExcuses.Get(r.task) {
		return nil
	}
	excuses := make([][]int32, len(r.levels))
	var undefined, excused float64
	for v := int32(1); v <= r.vars(); v++ {
		if !r.undefined(v) {
			continue
		}
		if undefined++; !inGate[v] {
			if excuses[v] = r.commonLiterals(v); len(excuses[v]) > 0 {
				excused++
			}
		}
	}
	if excused <= leastExcused*undefined {
		return nil
	}
	return excuses
}

// commonLiterals returns those in all the open clauses of a variable that has both signs.
func (r *recovery) commonLiterals(v int32) (common []int32) {
	const longest = 64
	positive, negative := r.openClauses(v), r.openClauses(-v)
	if len(positive) == 0 || len(negative) == 0 || len(r.clauses[positive[0]]) > longest {
		return nil
	}
	common = slices.Clone(r.clauses[positive[0]])
	for _, ids := range [2][]int32{negative, positive} {
		for i := 0; i < len(ids) && len(common) > 0; i++ {
			clause := r.clauses[ids[i]]
			r.task.Tick(literalTicks + len(common)*len(clause))
			common = slices.DeleteFunc(common, func(literal int32) bool { return !slices.Contains(clause, literal) })
		}
	}
	return common
}

// inGates marks the variables of the closed clauses.
func (r *recovery) inGates() []bool {
	marked := make([]bool, len(r.levels))
	for id, clause := range r.clauses {
		if r.closed[id] {
			for _, literal := range clause {
				marked[cnf.Var(literal)] = true
			}
		}
	}
	return marked
}

// plain returns a clause of v without v's excuses. It may be the clause itself.
func (r *recovery) plain(id, v int32) []int32 {
	if r.excuses == nil || len(r.excuses[v]) == 0 {
		return r.clauses[id]
	}
	r.task.Tick(4*literalTicks + len(r.excuses[v])*len(r.clauses[id]))
	return slices.DeleteFunc(slices.Clone(r.clauses[id]), func(literal int32) bool { return slices.Contains(r.excuses[v], literal) })
}
