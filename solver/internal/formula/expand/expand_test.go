package expand

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/game"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
)

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, Solve) }

func TestDroppedSolversAreRebuilt(t *testing.T) {
	gametest.AgainstBruteForce(t, func(task *race.Task, f *qbf.Formula) engine.Answer {
		return solve(task, f, 0)
	})
}

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, Solve) }

func TestGuessLeavesMostClauses(t *testing.T) {
	const vars = 40
	r := rand.New(rand.NewPCG(1, 1))
	hidden, guessed := make(game.Play, vars+1), make(game.Play, vars+1)
	for v := range hidden {
		hidden[v] = r.IntN(2) == 0
	}
	var parts [][]int32
	for v := int32(1); v <= vars; v++ {
		falsified := -hidden.Literal(v)
		parts = append(parts, []int32{falsified}, []int32{falsified}, []int32{-falsified})
	}
	newGuesser(race.Unlimited(1), game.Block{Universal: true, First: 1, End: vars + 1}, parts).guess(guessed)
	for v := 1; v <= vars; v++ {
		if guessed[v] != hidden[v] {
			t.Errorf("variable %d satisfies two clauses where it could satisfy one", v)
		}
	}
}
