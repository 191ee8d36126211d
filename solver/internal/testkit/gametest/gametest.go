// Package gametest tests engines for arbitrary prefixes.
package gametest

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

var formulas = flag.Int("formulas", 1000, "random formulas to compare with brute force")

// Engine decides a normal formula.
type Engine = func(*race.Task, *qbf.Formula) engine.Answer

// AgainstBruteForce checks verdicts and witnesses on seeded random formulas of 1 to 10 blocks.
func AgainstBruteForce(t *testing.T, solve Engine) {
	t.Helper()
	compare(t, solve, false)
}

// CertifiedAgainstBruteForce is AgainstBruteForce with a strategy asked for in most cases.
func CertifiedAgainstBruteForce(t *testing.T, solve Engine) {
	t.Helper()
	compare(t, solve, true)
}

func compare(t *testing.T, solve Engine, certify bool) {
	t.Helper()
	for seed := range cases() {
		f := engine.Normalize(draw(rand.New(rand.NewPCG(seed, 1)))).Formula
		task := Task(seed, certify)
		if err := CheckAnswer(task, f, solve(task, f)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func cases() uint64 {
	if testing.Short() {
		return uint64(*formulas / 10)
	}
	return uint64(*formulas)
}

// Task returns a task for one test case. Successive seeds go through both SAT back ends, and with
// certify two in three ask for a strategy.
func Task(seed uint64, certify bool) *race.Task {
	settings := option.Settings{Backend: option.Native, Certify: certify && seed%3 > 0}
	if seed%4 == 0 {
		settings.Backend = option.Gini
	}
	task := race.Unlimited(seed)
	task.Configure(settings)
	return task
}

// With returns the engine with one tunable changed.
func With[F any](solve func(*race.Task, F) engine.Answer, name string, value float64) func(*race.Task, F) engine.Answer {
	return func(task *race.Task, f F) engine.Answer {
		settings, err := task.Settings().With(name, value)
		if err != nil {
			panic(err)
		}
		task.Configure(settings)
		return solve(task, f)
	}
}

func draw(r *rand.Rand) *qbf.Formula {
	blocks := 1 + r.IntN(10)
	switch r.IntN(8) {
	case 0:
		f := brute.RandomFormula(r, 8, blocks)
		for i := range f.Prefix {
			f.Prefix[i].Universal = !f.Prefix[i].Universal
		}
		if r.IntN(10) == 0 {
			f.Clauses = append(f.Clauses, nil)
		}
		return f
	case 1:
		return brute.RandomFormula(r, 14, blocks)
	case 2, 3:
		return brute.RandomCircuit(r, 10, 8, blocks)
	default:
		return Contested(r, blocks, 1+r.IntN(1+14/blocks))
	}
}

// Contested draws a formula with blocks of the given size. Each clause has two or three
// existentials, so that neither player wins at once.
func Contested(r *rand.Rand, blocks, size int) *qbf.Formula {
	f := &qbf.Formula{}
	var universals, existentials []int32
	for level := range blocks {
		block := qbf.Block{Universal: (blocks-level)%2 == 0}
		for i := range size {
			block.Vars = append(block.Vars, int32(level*size+i+1))
		}
		if f.Prefix = append(f.Prefix, block); block.Universal {
			universals = append(universals, block.Vars...)
		} else {
			existentials = append(existentials, block.Vars...)
		}
	}
	pick := func(vars []int32, count int) (literals []int32) {
		for _, i := range r.Perm(len(vars))[:min(count, len(vars))] {
			literals = append(literals, vars[i]*(1-2*r.Int32N(2)))
		}
		return literals
	}
	for range len(existentials) + r.IntN(3*len(existentials)) {
		f.Clauses = append(f.Clauses, slices.Concat(pick(universals, 1+r.IntN(2)), pick(existentials, 2+min(1, r.IntN(4)))))
	}
	return f
}

// BeyondBruteForce has the certificate checker judge the strategies for larger formulas.
func BeyondBruteForce(t *testing.T, solve Engine) {
	t.Helper()
	for seed := range cases() / 8 {
		r, task := rand.New(rand.NewPCG(seed, 4)), Task(3*seed+1, true)
		f := engine.Normalize(Contested(r, 4+r.IntN(5), 3+r.IntN(3))).Formula
		answer := solve(task, f)
		if answer.Strategy == nil {
			t.Fatalf("seed %d: there is no strategy", seed)
		}
		if proved, err := check.Strategy(task, f, answer.Strategy.Export(f.Prefix, answer.Verdict)); err != nil || proved != answer.Verdict {
			t.Fatalf("seed %d: the strategy for %v proves %v: %v", seed, answer.Verdict, proved, err)
		}
	}
}

// DeepPrefix checks a true and a false formula of ten thousand blocks.
func DeepPrefix(t *testing.T, solve Engine) {
	t.Helper()
	const blocks = 10_000
	f := &qbf.Formula{}
	for v := int32(1); v < blocks; v += 2 {
		f.Prefix = append(f.Prefix, qbf.Block{Universal: true, Vars: []int32{v}}, qbf.Block{Vars: []int32{v + 1}})
		f.Clauses = append(f.Clauses, []int32{v, v + 1})
	}
	if got := solve(race.Unlimited(1), f).Verdict; got != qbf.Sat {
		t.Errorf("got %v for a true formula", got)
	}
	f.Clauses = append(f.Clauses, []int32{1, -blocks})
	if got := solve(race.Unlimited(1), f); got.Verdict != qbf.Unsat || slices.Contains(got.Assignment, 1) {
		t.Errorf("got %v with %v for a formula that is false when variable 1 is", got.Verdict, got.Assignment)
	}
}
