package cover

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/brute"
	"github.com/adsat-solver/adsat/solver/internal/graph/aim/aimtest"
)

func TestAgreesWithBruteForce(t *testing.T) { aimtest.AgreesWithBruteForce(t, Solve) }

func TestTakesAnyShape(t *testing.T) { aimtest.TakesAnyShape(t, Solve) }

func TestSeedRepeats(t *testing.T) {
	g := brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 16, 30, 3)
	if a, b := aimtest.WantWitness(t, Solve, g, 1e9), aimtest.WantWitness(t, Solve, g, 1e9); !reflect.DeepEqual(a, b) {
		t.Errorf("one seed gave %v and %v", a, b)
	}
}
