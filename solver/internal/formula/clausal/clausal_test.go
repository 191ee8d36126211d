package clausal

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

func TestAgainstBruteForce(t *testing.T) {
	gametest.CertifiedAgainstBruteForce(t, gatestest.OnCircuit(Solve))
}

func TestCircuits(t *testing.T) { gametest.OnCircuits(t, 8, Solve) }

// Without patience, small formulas reach what only large ones would.
func TestExpansion(t *testing.T) {
	gametest.OnCircuits(t, 8, gametest.With(Solve, "clausal.patience", 0))
}

func TestLargerStrategies(t *testing.T) {
	gametest.BeyondBruteForce(t, gametest.With(gatestest.OnCircuit(Solve), "clausal.patience", 0))
}

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, gatestest.OnCircuit(Solve)) }
