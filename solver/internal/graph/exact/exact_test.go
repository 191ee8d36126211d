package exact

import (
	"context"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/brute"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

func solveOn(t rapid.TB, threads int, g *qbf.Graph) engine.Answer {
	config := race.Config{Threads: threads, Warn: func(line string) { t.Errorf("%s", line) }}
	answer, err := race.Run(context.Background(), config, func(task *race.Task) engine.Answer { return Solve(task, g) })
	if err != nil {
		t.Fatalf("%v", err)
	}
	return answer
}

func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		g := brute.RandomGraph(r, 5)
		answer := solveOn(t, 1+r.IntN(3), g)
		if err := brute.CheckGraph(g, answer.Verdict, answer.Negations); err != nil {
			t.Fatalf("%v: %v", g, err)
		}
	})
}
