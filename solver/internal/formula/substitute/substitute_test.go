package substitute

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, gatestest.OnCircuit(Solve)) }

func TestCircuitsAgainstBruteForce(t *testing.T) {
	gatestest.AgainstBruteForce(t, 5, gatestest.OnCircuit(Solve))
}

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, gatestest.OnCircuit(Solve)) }
