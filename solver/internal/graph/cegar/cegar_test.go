package cegar

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func TestAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := brute.RandomGraph(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), 4)
		task := race.Unlimited(1)
		task.Configure(option.Settings{Backend: rapid.SampledFrom([]option.Backend{option.Gini, option.Native}).Draw(t, "backend")})
		answer := Solve(task, g)
		if err := brute.CheckGraph(g, answer.Verdict, answer.Negations); err != nil {
			t.Fatal(err)
		}
	})
}

func TestDegenerateGraphs(t *testing.T) {
	for _, g := range []*qbf.Graph{{}, {Clauses: [][]int32{{}}}, {Bits: 3, Clauses: [][]int32{{2}}}} {
		answer := Solve(race.Unlimited(1), g)
		if err := brute.CheckGraph(g, answer.Verdict, answer.Negations); err != nil {
			t.Error(err)
		}
	}
}
