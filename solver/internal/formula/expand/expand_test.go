package expand

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/formula/game/gametest"
)

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, Solve) }

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, Solve) }

func TestLeanAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, SolveLean) }
