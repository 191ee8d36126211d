package clausal

import (
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
)

// expandAlways reaches on small formulas what Solve reaches only on large ones.
func expandAlways(t *race.Task, f *qbf.Formula) engine.Answer {
	return gates.Run(t, f, func(t *race.Task, f *qbf.Formula, recovered *aig.Formula) engine.Answer {
		return solve(t, f, recovered, 0)
	})
}

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, Solve) }

func TestExpansionAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, expandAlways) }

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, Solve) }
