package cube

import (
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// Beside a hard part stands an easy one, in which a few variables shorten far more clauses.
func TestCubesCutTheHardPart(t *testing.T) {
	f := &qbf.Formula{Clauses: brute.Pigeonhole(8)}
	hard := int32(f.MaxVar())
	for hub := hard + 1; hub <= hard+4; hub++ {
		for i := range int32(200) {
			other := hard + 5 + 2*i
			f.Clauses = append(f.Clauses, []int32{hub, other, other + 1}, []int32{-hub, -other, -other - 1})
		}
	}
	cut, err := NewFormula(f)
	if err != nil {
		t.Fatal(err)
	}
	tree := cut.Grow(race.Unlimited(1), 4)
	if len(tree.Cubes()) < 4 {
		t.Fatalf("only %v", tree.Cubes())
	}
	for _, n := range tree {
		if n.Var > hard {
			t.Errorf("the tree branches on %d, and the hard part ends at %d", n.Var, hard)
		}
	}
}
