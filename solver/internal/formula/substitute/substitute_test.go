package substitute

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/formula/game/gametest"
)

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, SolveLean) }

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, SolveLean) }
