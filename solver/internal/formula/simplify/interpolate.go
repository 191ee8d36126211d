package simplify

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// When the expanded formula is false, every play of the outer variables that matters leaves the
// scopes without a model for one value of the universal. Telling which is interpolation: the one
// step whose reversal takes a search, over just the clauses that were expanded.

// scopes holds those clauses. Variable 1 is the universal, then come the outer variables, and then
// the inner existentials.
type scopes struct {
	clauses [][]int32
	outer   []int32 // the preprocessor's names of variables 1, 2 and so on
}

func (p *Preprocessor) newScopes(l cnf.Lit, clauses batch) *scopes {
	s := &scopes{outer: []int32{l.Var()}}
	names := map[int32]int32{l.Var(): 1}
	for _, outer := range [2]bool{true, false} {
		for _, k := range clauses {
			if v := k.Var(); k != 0 && p.depth(k) <= p.depth(l) == outer && names[v] == 0 {
				names[v] = int32(len(names) + 1)
				if outer {
					s.outer = append(s.outer, v)
				}
			}
		}
	}
	arena := make([]int32, 0, len(clauses))
	for lits := range clauses.all {
		for _, k := range lits {
			arena = append(arena, cnf.WithSign(names[k.Var()], k.Signed()))
		}
		s.clauses = append(s.clauses, arena[len(arena)-len(lits):])
	}
	p.steps += 20 * len(clauses)
	return s
}

// refutingValue returns a function for the expanded universal with which the strategy still wins.
func (r *replay) refutingValue(s *scopes) aig.Lit {
	isOuter := func(literal int32) bool { return cnf.Var(literal) > 1 && int(cnf.Var(literal)) <= len(s.outer) }
	value := func(literal int32) aig.Lit {
		return r.value(cnf.Pack(cnf.WithSign(s.outer[cnf.Var(literal)-1], literal)))
	}
	isTrue := func(literal int32) bool { return isOuter(literal) && value(literal) == aig.True }
	var open [][]int32
	var shared []int32
	for _, clause := range s.clauses {
		if !slices.ContainsFunc(clause, isTrue) {
			clause = slices.DeleteFunc(slices.Clone(clause), func(literal int32) bool { return isTrue(-literal) })
			open = append(open, clause)
			for _, literal := range clause {
				if isOuter(literal) {
					shared = append(shared, cnf.Var(literal))
				}
			}
		}
		r.task.Tick(4 * ticksPerRepair * len(clause))
	}
	if len(shared) == 0 {
		return aig.Constant(r.refutingConstant(open))
	}
	slices.Sort(shared)
	function := aig.False
	for _, cube := range r.refutingCubes(open, slices.Compact(shared)) {
		var factors []aig.Lit
		for _, literal := range cube {
			factors = append(factors, value(literal))
		}
		function = r.strategy.Or(function, r.strategy.And(factors...))
	}
	return function
}

func (r *replay) load(clauses [][]int32) *sat.Solver {
	solver := sat.New(r.task)
	for _, clause := range clauses {
		solver.Add(clause...)
	}
	return solver
}

// refutingConstant returns a value of variable 1 that wins. One of the two does, so the answer for
// either settles it, and the easier is found by turns.
func (r *replay) refutingConstant(clauses [][]int32) bool {
	solver := r.load(clauses)
	defer solver.Release()
	const firstBudget = 1 << 20
	for budget, literal := int64(firstBudget), int32(1); ; budget, literal = budget+budget/2, -literal {
		if verdict := solver.SolveWithin(budget, literal); verdict != qbf.Unknown {
			return verdict == qbf.Unsat == (literal > 0)
		}
	}
}

// refutingCubes returns cubes over the shared variables, each of which leaves no model with variable
// 1 true. Outside them, false does as well as true. The shared variables are in ascending order.
func (r *replay) refutingCubes(clauses [][]int32, shared []int32) (cubes [][]int32) {
	low, high := r.load(clauses), r.load(clauses)
	defer low.Release()
	defer high.Release()
	low.Add(-1)
	high.Add(1)
	broken := make([]int32, len(clauses)) // by clause: a variable of low that makes its shared part false
	for low.Solve() {
		if !high.Solve(low.Model(shared)...) {
			cube := minimalCore(high)
			cubes = append(cubes, cube)
			low.Add(cnf.Negations(cube)...)
			continue
		}
		// Where both values have a model the strategy has won elsewhere, so those plays are left out.
		var some []int32
		isShared := func(literal int32) bool { _, found := slices.BinarySearch(shared, cnf.Var(literal)); return found }
		for i, clause := range clauses {
			if slices.ContainsFunc(clause, func(literal int32) bool { return high.Value(literal) && !isShared(literal) }) {
				continue
			}
			if broken[i] == 0 {
				broken[i] = low.NewVar()
				for _, literal := range clause {
					if isShared(literal) {
						low.Add(-broken[i], -literal)
					}
				}
			}
			some = append(some, broken[i])
		}
		low.Add(some...)
		r.task.Tick(2 * ticksPerRepair * cnf.Literals(clauses))
	}
	return cubes
}

// minimalCore shrinks the last refutation's core, as far as short searches can.
func minimalCore(solver *sat.Solver) []int32 {
	const budget = 1 << 18
	core := slices.Clone(solver.Core())
	for i := len(core) - 1; i >= 0; i-- {
		if rest := slices.Delete(slices.Clone(core), i, i+1); solver.SolveWithin(budget, rest...) == qbf.Unsat {
			core = rest
		}
	}
	return core
}
