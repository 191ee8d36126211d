package sat

import (
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat/gini"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// onBoth runs a test on each back end.
func onBoth(t *testing.T, test func(t *testing.T, newTask func() *race.Task)) {
	for name, backend := range map[string]option.Backend{"gini": option.Gini, "native": option.Native} {
		t.Run(name, func(t *testing.T) {
			test(t, func() *race.Task { return configured(option.Settings{Backend: backend}) })
		})
	}
}

// cases returns how many random cases to try.
func cases(full uint64) uint64 {
	if testing.Short() {
		return full / 10
	}
	return full
}

func configured(settings option.Settings) *race.Task {
	task := race.Unlimited(0)
	task.Configure(settings)
	return task
}

func load(task *race.Task, clauses ...[]int32) *Solver {
	s := New(task)
	for _, clause := range clauses {
		s.Add(clause...)
	}
	return s
}

func randomLiterals(r *rand.Rand, vars, count int) []int32 {
	literals := make([]int32, count)
	for i := range literals {
		literals[i] = (1 + r.Int32N(int32(vars))) * (1 - 2*r.Int32N(2))
	}
	return literals
}

func withUnits(clauses [][]int32, units []int32) [][]int32 {
	return slices.AppendSeq(slices.Clone(clauses), slices.Chunk(units, 1))
}

func checkCall(t *testing.T, s *Solver, clauses [][]int32, assumptions []int32, verdict qbf.Verdict) {
	t.Helper()
	if verdict == qbf.Sat {
		for _, clause := range withUnits(clauses, assumptions) {
			if !slices.ContainsFunc(clause, s.Value) || !slices.ContainsFunc(clause, s.Implied) {
				t.Fatalf("the model falsifies %v", clause)
			}
		}
	}
	if verdict == qbf.Unsat {
		foreign := slices.ContainsFunc(s.Core(), func(l int32) bool { return !slices.Contains(assumptions, l) })
		if foreign || brute.Satisfiable(withUnits(clauses, s.Core())) {
			t.Fatalf("%v is no core of %v under %v", s.Core(), clauses, assumptions)
		}
	}
}

func TestRandomCallsAgreeWithBruteForce(t *testing.T) {
	onBoth(t, func(t *testing.T, newTask func() *race.Task) {
		for seed := range cases(100) {
			r := rand.New(rand.NewPCG(seed, 0))
			s, vars := New(newTask()), 3+r.IntN(10)
			var clauses [][]int32
			var assumptions []int32
			for range 4 * vars {
				for range r.IntN(3) {
					clauses = append(clauses, randomLiterals(r, vars, []int{1, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 7}[r.IntN(12)]))
					s.Add(clauses[len(clauses)-1]...)
				}
				s.SetPhase(randomLiterals(r, vars, 1)[0])
				assumptions = append(assumptions[:r.IntN(len(assumptions)+1)], randomLiterals(r, vars, r.IntN(3))...)
				checkCall(t, s, clauses, assumptions, s.SolveWithin(r.Int64N(2)<<40, assumptions...))
			}
		}
	})
}

// Either sequence ends the process when gini is not wrapped.
func TestRefutationsAreNotForgotten(t *testing.T) {
	onBoth(t, func(t *testing.T, newTask func() *race.Task) {
		units := load(newTask(), []int32{-1, -2}, []int32{1}, []int32{2})
		pairs := load(newTask(), []int32{1, 2}, []int32{1, -2}, []int32{-1, 2}, []int32{-1, -2})
		if got := []bool{units.Solve(), units.Solve(), pairs.Solve(1), pairs.Solve(), pairs.Solve()}; slices.Contains(got, true) {
			t.Errorf("got %v, want no model", got)
		}
	})
}

func TestUnusedVariablesAreFalse(t *testing.T) {
	onBoth(t, func(t *testing.T, newTask func() *race.Task) {
		s := load(newTask(), []int32{2})
		if !s.Solve() || !slices.Equal(s.Model([]int32{2, 100_000}), []int32{2, -100_000}) {
			t.Errorf("got %v", s.Model([]int32{2, 100_000}))
		}
	})
}

func TestNoBudgetIsNeededWithoutSearch(t *testing.T) {
	onBoth(t, func(t *testing.T, newTask func() *race.Task) {
		s := load(newTask(), []int32{-1, 2}, []int32{-2, 3})
		s.SetDecision(3, false)
		if s.SolveWithin(0, 1, -3) != qbf.Unsat || s.SolveWithin(0, 1) != qbf.Sat || !s.Implied(3) {
			t.Error("1 does not imply 3")
		}
	})
}

func TestBudgetsRepeatExactlyAndLeaveTheSolverUsable(t *testing.T) {
	onBoth(t, func(t *testing.T, newTask func() *race.Task) {
		spent := func() (ticks []int64) {
			task := newTask()
			s := load(task, brute.Pigeonhole(10)...)
			for _, budget := range []int64{0, 3_000_000} {
				if got := s.SolveWithin(budget); got != qbf.Unknown {
					t.Fatalf("got %v within %d ticks", got, budget)
				}
				ticks = append(ticks, task.Ticks())
			}
			if s.Solve(1, 11) {
				t.Fatal("two pigeons share a hole")
			}
			return append(ticks, task.Ticks())
		}
		if first, second := spent(), spent(); !slices.Equal(first, second) {
			t.Errorf("ticks %v, then %v", first, second)
		}
	})
}

// The chain is followed both for a core and to minimize a learnt clause.
func TestLongChainsNeedLittleStack(t *testing.T) {
	if testing.Short() {
		t.Skip("the chains are long")
	}
	defer debug.SetMaxStack(debug.SetMaxStack(64 << 20))
	onBoth(t, func(t *testing.T, newTask func() *race.Task) {
		for _, vars := range []int32{gini.MostVars, 2 * gini.MostVars} {
			s, end := New(newTask()), vars-2
			for v := range end - 1 {
				s.Add(-(v + 1), v+2)
			}
			for _, signs := range [][2]int32{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
				s.Add(-1, -end, signs[0]*(end+1), signs[1]*(end+2))
			}
			if s.Solve(1, -end) || s.Solve(1) || !slices.Equal(s.Core(), []int32{1}) || s.Vars() != int(vars) {
				t.Errorf("%d variables: got the core %v", vars, s.Core())
			}
		}
	})
}
