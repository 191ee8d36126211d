package substitute

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/formula/game/gametest"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates/gatestest"
)

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, Solve) }

func TestCircuitsAgainstBruteForce(t *testing.T) { gatestest.AgainstBruteForce(t, 5, SolveLean) }

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, SolveLean) }
