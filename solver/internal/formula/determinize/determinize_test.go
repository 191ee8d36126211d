package determinize

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

func TestAgainstBruteForce(t *testing.T) {
	gatestest.CertifiedAgainstBruteForce(t, 2, gatestest.OnCircuit(Solve))
}

func TestCircuits(t *testing.T) { gametest.OnCircuits(t, 2, Solve) }

// With few universals the stored patterns hold all assignments, and the SAT solver has none to add.
func TestLargerFormulasAgainstExpansion(t *testing.T) {
	count := uint64(200)
	if testing.Short() {
		count /= 10
	}
	for seed := range count {
		f := engine.Normalize(gametest.Contested(rand.New(rand.NewPCG(seed, 1)), 2, 13)).Formula
		got, want := gatestest.OnCircuit(Solve)(race.Unlimited(seed), f), expand.Solve(race.Unlimited(seed), f)
		if got.Verdict != want.Verdict {
			t.Fatalf("seed %d: got %v, want %v", seed, got.Verdict, want.Verdict)
		}
		for _, literal := range got.Assignment {
			f.Clauses = append(f.Clauses, []int32{literal})
		}
		if got.Verdict == qbf.Unsat && brute.Satisfiable(f.Clauses) {
			t.Fatalf("seed %d: %v has a reply", seed, got.Assignment)
		}
	}
}

func TestThreeBlocksAreDecidedRightlyOrLeft(t *testing.T) {
	decided, left := 0, 0
	for seed := range uint64(300) {
		f := engine.Normalize(gametest.Contested(rand.New(rand.NewPCG(seed, 1)), 3, 4)).Formula
		answer := gatestest.OnCircuit(Solve)(race.Unlimited(seed), f)
		if !answer.Decided() {
			left++
		} else if decided++; brute.CheckFormula(f, answer.Verdict, answer.Assignment) != nil {
			t.Fatalf("seed %d: %v is wrong for %v", seed, answer, f)
		}
	}
	if decided == 0 || left == 0 {
		t.Errorf("%d formulas were decided and %d left", decided, left)
	}
}
