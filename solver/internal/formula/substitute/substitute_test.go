package substitute

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, Solve) }

func TestCircuitsAgainstBruteForce(t *testing.T) { gatestest.AgainstBruteForce(t, 5, Solve) }

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, Solve) }
