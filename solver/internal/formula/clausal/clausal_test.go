package clausal

import (
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

// expandAlways reaches on small formulas what Solve reaches only on large ones.
func expandAlways(t *race.Task, f *qbf.Formula) engine.Answer {
	return gatestest.OnCircuit(func(t *race.Task, f *aig.Formula) engine.Answer { return solve(t, f, 0) })(t, f)
}

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, gatestest.OnCircuit(Solve)) }

func TestExpansionAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, expandAlways) }

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, gatestest.OnCircuit(Solve)) }
