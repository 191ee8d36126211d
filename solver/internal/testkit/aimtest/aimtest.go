// Package aimtest holds what the tests of the witness searches share.
package aimtest

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// Engine is a witness search.
type Engine func(*race.Task, *qbf.Graph) engine.Answer

// Random returns a generator whose seed rapid draws.
func Random(t *rapid.T) *rand.Rand { return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)) }

// Mixed draws a graph whose clauses have up to maxSize bits, and seldom only one.
func Mixed(r *rand.Rand, bits, clauses, maxSize int) *qbf.Graph {
	g := &qbf.Graph{Bits: bits}
	for range clauses {
		size := 1 + max(r.IntN(maxSize), r.IntN(maxSize))
		g.Clauses = append(g.Clauses, brute.UniformGraph(r, bits, 1, size).Clauses...)
	}
	return g
}

// SmallFormula draws a formula with random patterns, whose assignments are few enough to go through.
func SmallFormula(r *rand.Rand) *aim.Formula {
	bits, maxSize := 1+r.IntN(10), 2+r.IntN(6)
	f := aim.New(Mixed(r, bits, 1+r.IntN(bits*maxSize), maxSize))
	f.Scatter(r)
	return f
}

// Seen returns the pattern of a clause's bits in an assignment, whose binary digit x is bit x.
func Seen(clause []int32, point int) (pattern aim.Pattern) {
	for j, bit := range clause {
		pattern |= aim.Pattern(point>>bit&1) << j
	}
	return pattern
}

// Violated returns the clauses that an assignment violates.
func Violated(f *aim.Formula, point int) (clauses []int) {
	for a, clause := range f.Clauses {
		if Seen(clause, point) == f.Patterns[a] {
			clauses = append(clauses, a)
		}
	}
	return clauses
}

// WantWitness fails the test unless the engine finds a valid witness within the ticks.
func WantWitness(t rapid.TB, solve Engine, g *qbf.Graph, ticks int64) qbf.Negations {
	t.Helper()
	answer, _ := race.Within(ticks, 1, func(task *race.Task) engine.Answer { return solve(task, g) })
	if answer.Verdict != qbf.Unsat {
		t.Fatalf("got %v, want a witness for %v", answer.Verdict, g)
	}
	if err := answer.Negations.Fits(g); err != nil {
		t.Fatal(err)
	}
	checker := sat.New(race.Unlimited(1))
	for _, clause := range answer.Negations {
		checker.Add(clause...)
	}
	if checker.Solve() {
		t.Fatalf("the witness %v is satisfiable", answer.Negations)
	}
	return answer.Negations
}

// AgreesWithBruteForce checks that the engine finds a witness for just the small graphs with one.
func AgreesWithBruteForce(t *testing.T, solve Engine) {
	const satTicks, unsatTicks = 2e6, 1e10
	rapid.Check(t, func(t *rapid.T) {
		g := brute.RandomGraph(Random(t), 4)
		if brute.Graph(g) == qbf.Unsat {
			WantWitness(t, solve, g, unsatTicks)
		} else if answer, _ := race.Within(satTicks, 1, func(task *race.Task) engine.Answer { return solve(task, g) }); answer.Decided() {
			t.Fatalf("got %v for the satisfiable %v", answer.Verdict, g)
		}
	})
}

// SeedRepeats checks that the engine finds the same witness twice.
func SeedRepeats(t *testing.T, solve Engine) {
	g := brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 16, 30, 3)
	if a, b := WantWitness(t, solve, g, 1e9), WantWitness(t, solve, g, 1e9); !reflect.DeepEqual(a, b) {
		t.Errorf("one seed gave %v and %v", a, b)
	}
}

// TakesAnyShape checks the engine on graphs of unusual shapes, which all have easy witnesses.
func TakesAnyShape(t *testing.T, solve Engine) {
	r := rand.New(rand.NewPCG(1, 0))
	with := func(g *qbf.Graph, clauses ...[]int32) *qbf.Graph {
		g.Clauses = append(g.Clauses, clauses...)
		return g
	}
	for _, shape := range []struct {
		name  string
		graph *qbf.Graph
	}{
		{"empty clause", &qbf.Graph{Bits: 2, Clauses: [][]int32{{1, 2}, {}}}},
		{"unused bits", &qbf.Graph{Bits: 900, Clauses: [][]int32{{700}, {700}}}},
		{"every pattern of 3 bits", brute.UniformGraph(r, 3, 8, 3)},
		{"every pattern of 6 bits", brute.UniformGraph(r, 6, 64, 6)},
		{"K=4", brute.UniformGraph(r, 12, 60, 4)},
		{"K=5", brute.UniformGraph(r, 10, 100, 5)},
		{"mixed", Mixed(r, 16, 60, 8)},
		{"clauses at the size limit", with(brute.UniformGraph(r, 40, 60, 2),
			brute.UniformGraph(r, 40, 1, aim.MaxSize+1).Clauses[0], brute.UniformGraph(r, 40, 1, aim.MaxSize).Clauses[0])},
		{"many bits", with(brute.UniformGraph(r, 1500, 1000, 3), brute.UniformGraph(r, 6, 14, 2).Clauses...)},
	} {
		t.Run(shape.name, func(t *testing.T) { WantWitness(t, solve, shape.graph, 5e9) })
	}
}
