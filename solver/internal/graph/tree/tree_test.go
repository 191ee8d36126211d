package tree

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func TestEveryFinishedTreeIsAWitness(t *testing.T) {
	finished := 0
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		g := brute.RandomGraph(r, 20)
		g.Clauses = append(g.Clauses, brute.UniformGraph(r, g.Bits, r.IntN(2*g.Bits), 3).Clauses...)
		b := newBuilder(race.Unlimited(r.Uint64()), g)
		for range 3 {
			if b.attempt(2*len(g.Clauses)+1) == nil {
				continue
			}
			finished++
			if err := brute.CheckNegations(g, b.negations()); err != nil {
				t.Fatalf("%v: %v", g, err)
			}
		}
	})
	if finished == 0 {
		t.Error("no tree was finished")
	}
}

func TestFindsWitnessesFarAboveTheThreshold(t *testing.T) {
	for _, c := range []struct{ bits, clauses, k int }{{400, 3200, 3}, {100, 330, 3}, {50, 600, 4}, {30, 900, 5}} {
		g := brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), c.bits, c.clauses, c.k)
		answer, _ := race.Within(1e9, 1, func(t *race.Task) engine.Answer { return Solve(t, g) })
		if answer.Verdict != qbf.Unsat || answer.Negations.Fits(g) != nil || !refutable(race.Unlimited(1), answer.Negations) {
			t.Errorf("%+v: no witness, verdict %v", c, answer.Verdict)
		}
	}
}

func TestDegenerateGraphs(t *testing.T) {
	for want, g := range map[qbf.Verdict]*qbf.Graph{qbf.Unknown: {}, qbf.Unsat: {Bits: 1, Clauses: [][]int32{{1}, {}}}} {
		if got := Solve(race.Unlimited(1), g).Verdict; got != want {
			t.Errorf("%v: got %v, want %v", g, got, want)
		}
	}
}
