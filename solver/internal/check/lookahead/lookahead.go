// Package lookahead decides small formulas by a tree search that probes before it branches.
//
// Witnesses near the threshold look like random formulas, on which learning clauses is wasted
// effort. At each node the most constrained variables get both values in turn. A value that
// propagates to a conflict is ruled out, and otherwise the variable whose values shorten most
// clauses is split on. It checks the engines' witnesses, so it shares no reasoning with them.
//
// Invariant: a node is closed only by a clause whose literals are all false. Weights merely choose
// the variables.
package lookahead

import (
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks.
const (
	nodeTicks   = 200
	assignTicks = 36
	clauseTicks = 5
)

// never is a literal that is always false, and pads short clauses.
const never cnf.Lit = 0

type solver struct {
	task *race.Task
	work int // ticks not yet reported

	clauses [][]cnf.Lit   // those that the present node satisfies come last
	pairs   [][]pair      // by literal: the rest of each clause of up to three that holds it
	wide    [][][]cnf.Lit // by literal: the longer clauses that hold it

	values []value // by literal
	trail  []cnf.Lit

	weights, needs []float32 // by literal
	unassigned     []cnf.Lit
}

// Satisfiable decides clauses over the variables 1 to vars, with literals signed as in DIMACS.
// No clause may hold a variable twice.
func Satisfiable(t *race.Task, vars int, clauses [][]int32) bool {
	literals := 2 * (vars + 1)
	s := &solver{
		task: t, pairs: make([][]pair, literals), wide: make([][][]cnf.Lit, literals), values: make([]value, literals),
		weights: make([]float32, literals), needs: make([]float32, literals),
	}
	s.assign(never.Not())
	for _, clause := range clauses {
		s.add(clause)
	}
	for _, clause := range s.clauses {
		if len(clause) == 0 || len(clause) == 1 && !s.impose(clause[0]) {
			return false
		}
	}
	return s.satisfiable(len(s.clauses))
}

func (s *solver) add(signed []int32) {
	clause := make([]cnf.Lit, len(signed))
	for i, literal := range signed {
		clause[i] = cnf.Pack(literal)
	}
	s.clauses = append(s.clauses, clause)
	for i, l := range clause {
		if len(clause) > 3 {
			s.wide[l] = append(s.wide[l], clause)
			continue
		}
		padded := [3]cnf.Lit{never, never, never}
		copy(padded[:], clause)
		s.pairs[l] = append(s.pairs[l], pair{padded[(i+1)%3], padded[(i+2)%3]})
	}
	s.task.Tick(assignTicks * len(clause))
}

// satisfiable decides a propagated node, which satisfies all clauses but the first few.
func (s *solver) satisfiable(unsatisfied int) bool {
	for {
		s.task.Tick(s.work + nodeTicks)
		s.work = 0
		if unsatisfied = s.setAside(unsatisfied); unsatisfied == 0 {
			return true
		}
		s.weigh(s.clauses[:unsatisfied])
		branch, consistent := s.probe()
		if !consistent {
			return false
		}
		if s.values[branch] != open {
			continue
		}
		before := len(s.trail)
		if s.impose(branch) && s.satisfiable(unsatisfied) {
			return true
		}
		if s.undo(before); !s.impose(branch.Not()) {
			return false
		}
	}
}
