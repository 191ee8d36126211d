package gini

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func load(task *race.Task, clauses ...[]int32) *Solver {
	s := New(task)
	for _, clause := range clauses {
		s.Add(clause...)
	}
	return s
}

// Either sequence ends the process when gini is not wrapped.
func TestRefutationsAreNotForgotten(t *testing.T) {
	units := load(race.Unlimited(0), []int32{-1, -2}, []int32{1}, []int32{2})
	pairs := load(race.Unlimited(0), []int32{1, 2}, []int32{1, -2}, []int32{-1, 2}, []int32{-1, -2})
	if got := []bool{units.Solve(), units.Solve(), pairs.Solve(1), pairs.Solve(), pairs.Solve()}; slices.Contains(got, true) {
		t.Errorf("got %v, want no model", got)
	}
}

func TestIncrementalUseAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		literals := func(n int) (list []int32) {
			for range n {
				list = append(list, (1+r.Int32N(7))*(1-2*r.Int32N(2)))
			}
			return list
		}
		s := New(race.Unlimited(0))
		var clauses [][]int32
		given := func(units []int32) [][]int32 { return slices.AppendSeq(slices.Clone(clauses), slices.Chunk(units, 1)) }
		for range 60 {
			if r.IntN(2) == 0 {
				clauses = append(clauses, literals(2+r.IntN(2)))
				s.Add(clauses[len(clauses)-1]...)
			}
			assumptions := literals(r.IntN(4))
			if s.Solve(assumptions...) {
				for _, clause := range given(assumptions) {
					if !slices.ContainsFunc(clause, s.Value) {
						t.Fatalf("the model breaks %v", clause)
					}
				}
				continue
			}
			foreign := slices.ContainsFunc(s.Core(), func(l int32) bool { return !slices.Contains(assumptions, l) })
			if foreign || brute.Satisfiable(given(s.Core())) {
				t.Fatalf("%v is no core of %v under %v", s.Core(), clauses, assumptions)
			}
		}
	})
}

func TestUnusedVariablesAreFalse(t *testing.T) {
	s := load(race.Unlimited(0), []int32{2})
	if !s.Solve() || !slices.Equal(s.Model([]int32{2, 100_000}), []int32{2, -100_000}) {
		t.Errorf("got %v", s.Model([]int32{2, 100_000}))
	}
}

func TestBudgetsRepeatExactlyAndLeaveTheSolverUsable(t *testing.T) {
	spent := func() (ticks []int64) {
		task := race.Unlimited(0)
		s := load(task, brute.Pigeonhole(7)...)
		for _, budget := range []int64{1, 5_000_000} {
			if got := s.SolveWithin(budget); got != qbf.Unknown {
				t.Fatalf("got %v within %d ticks", got, budget)
			}
			ticks = append(ticks, task.Ticks())
		}
		if s.Solve() {
			t.Fatal("found a model")
		}
		return append(ticks, task.Ticks())
	}
	if first, second := spent(), spent(); !slices.Equal(first, second) {
		t.Errorf("ticks %v, then %v", first, second)
	}
}
