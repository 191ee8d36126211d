package substitute

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

func TestCircuits(t *testing.T) { gametest.OnCircuits(t, 8, Solve) }

func TestAgainstBruteForce(t *testing.T) {
	gatestest.CertifiedAgainstBruteForce(t, 5, gatestest.OnCircuit(Solve))
}

func TestLargerStrategies(t *testing.T) { gametest.BeyondBruteForce(t, gatestest.OnCircuit(Solve)) }

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, gatestest.OnCircuit(Solve)) }
