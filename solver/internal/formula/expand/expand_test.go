package expand

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
)

func TestAgainstBruteForce(t *testing.T) { gametest.CertifiedAgainstBruteForce(t, Solve) }

func TestDroppedSolversAreRebuilt(t *testing.T) {
	gametest.CertifiedAgainstBruteForce(t, gametest.With(Solve, "cegar.kept-literals", 0))
}

func TestLargerStrategies(t *testing.T) { gametest.BeyondBruteForce(t, Solve) }

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, Solve) }

func TestGuessLeavesMostClauses(t *testing.T) {
	const vars = 40
	r := rand.New(rand.NewPCG(1, 1))
	hidden, guessed := make(play, vars+1), make(play, vars+1)
	for v := range hidden {
		hidden[v] = r.IntN(2) == 0
	}
	var parts [][]int32
	for v := int32(1); v <= vars; v++ {
		falsified := -hidden.literal(v)
		parts = append(parts, []int32{falsified}, []int32{falsified}, []int32{-falsified})
	}
	newGuesser(race.Unlimited(1), block{universal: true, first: 1, end: vars + 1}, parts).guess(guessed)
	for v := 1; v <= vars; v++ {
		if guessed[v] != hidden[v] {
			t.Errorf("variable %d satisfies two clauses where it could satisfy one", v)
		}
	}
}
