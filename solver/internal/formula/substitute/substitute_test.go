package substitute

import (
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/game/gametest"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates/gatestest"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

func solveLean(task *race.Task, f *qbf.Formula) engine.Answer {
	return gates.Run(task, f, LeanOnCircuit)
}

func TestAgainstBruteForce(t *testing.T) { gametest.AgainstBruteForce(t, Solve) }

func TestCircuitsAgainstBruteForce(t *testing.T) { gatestest.AgainstBruteForce(t, 5, solveLean) }

func TestDeepPrefix(t *testing.T) { gametest.DeepPrefix(t, solveLean) }
