package solver_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

var oneCore = solver.Options{Threads: 1}

// solveFunc decides a session's formula under assumptions on existentials.
type solveFunc func(assumptions ...int32) (solver.Result, error)

// compareSession times a loop with the session's Solve, and with a fresh start at each call.
func compareSession(b *testing.B, loop func(*solver.Session, solveFunc) error) {
	for _, name := range []string{"session", "afresh"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s, _ := solver.NewSession(oneCore)
				err := loop(s, func(assumptions ...int32) (solver.Result, error) {
					if name == "session" {
						return s.Solve(context.Background(), assumptions...)
					}
					f := s.Formula()
					f.Clauses = slices.AppendSeq(f.Clauses, slices.Chunk(assumptions, 1))
					return solver.Solve(context.Background(), f, oneCore)
				})
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkSessionDeepening(b *testing.B) {
	compareSession(b, func(s *solver.Session, solve solveFunc) error {
		_, _, err := pile(41).deepen(s, func() (solver.Result, error) { return solve() })
		return err
	})
}

// queries builds a random formula whose clauses take one literal from each of the given blocks, and
// solves it under many assumptions.
func queries(sizes []int32, clauses int, pattern []int) func(*solver.Session, solveFunc) error {
	return func(s *solver.Session, solve solveFunc) (err error) {
		r, starts := rand.New(rand.NewPCG(1, 0)), []int32{1}
		for i, size := range sizes {
			block := qbf.Block{Universal: i%2 == 1}
			for v := range size {
				block.Vars = append(block.Vars, starts[i]+v)
			}
			starts, err = append(starts, starts[i]+size), errors.Join(err, s.AddBlock(block))
		}
		signed := func(v int32) int32 { return v * (2*r.Int32N(2) - 1) }
		for range clauses {
			var clause []int32
			for _, i := range pattern {
				clause = append(clause, signed(starts[i]+r.Int32N(sizes[i])))
			}
			err = errors.Join(err, s.AddClause(clause...))
		}
		for range 100 {
			var assumptions []int32
			for _, v := range r.Perm(int(sizes[0]))[:5] {
				assumptions = append(assumptions, signed(int32(v+1)))
			}
			_, solveErr := solve(assumptions...)
			err = errors.Join(err, solveErr)
		}
		return err
	}
}

func BenchmarkSessionQueries(b *testing.B) {
	b.Run("one block", func(b *testing.B) { compareSession(b, queries([]int32{180}, 740, []int{0, 0, 0})) })
	b.Run("three blocks", func(b *testing.B) { compareSession(b, queries([]int32{20, 12, 20}, 260, []int{0, 1, 2, 2})) })
}

// Random clauses are added one by one until no model is left.
func BenchmarkSessionGrowth(b *testing.B) {
	compareSession(b, func(s *solver.Session, solve solveFunc) error {
		for r := rand.New(rand.NewPCG(1, 0)); ; {
			literal := func() int32 { return (1 + r.Int32N(180)) * (2*r.Int32N(2) - 1) }
			err := s.AddClause(literal(), literal(), literal())
			result, solveErr := solve()
			if err = errors.Join(err, solveErr); err != nil || result.Verdict != qbf.Sat {
				return err
			}
		}
	})
}

// Each call needs the preprocessor, so the kept solvers are pure overhead.
func BenchmarkSessionOverhead(b *testing.B) {
	compareSession(b, func(s *solver.Session, solve solveFunc) error {
		err := errors.Join(s.AddBlock(qbf.Block{Universal: true}), s.AddBlock(qbf.Block{}))
		for v := int32(1); v < 4000; v += 2 {
			err = errors.Join(err, s.AddVars(0, v), s.AddVars(1, v+1), s.AddClause(v, -v-1), s.AddClause(-v, v+1))
			if v%200 == 199 {
				_, solveErr := solve()
				err = errors.Join(err, solveErr)
			}
		}
		return err
	})
}
