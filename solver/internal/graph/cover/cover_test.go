package cover

import (
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/testkit/aimtest"
)

func TestAgreesWithBruteForce(t *testing.T) { aimtest.AgreesWithBruteForce(t, Solve) }

func TestTakesAnyShape(t *testing.T) { aimtest.TakesAnyShape(t, Solve) }

func TestSeedRepeats(t *testing.T) { aimtest.SeedRepeats(t, Solve) }
