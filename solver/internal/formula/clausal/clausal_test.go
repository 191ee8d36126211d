package clausal

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

var solve = gatestest.OnCircuit(Solve)

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, solve) }

// Without patience, small formulas reach what only large ones would.
func TestExpansionAgainstBruteForce(t *testing.T) {
	gametest.AgainstBruteForce(t, gametest.With(solve, "clausal.patience", 0))
}

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, solve) }
