package lookahead

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func randomClause(r *rand.Rand, vars, size int) []int32 {
	clause := make([]int32, min(size, vars))
	for i, v := range r.Perm(vars)[:len(clause)] {
		clause[i] = int32(v+1) * (1 - 2*r.Int32N(2))
	}
	return clause
}

// Each formula grows until it is unsatisfiable, so both sides of the threshold are compared.
func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		vars, least := 1+r.IntN(9), r.IntN(4)
		var clauses [][]int32
		for want := true; want; clauses = append(clauses, randomClause(r, vars, least+r.IntN(4))) {
			want = brute.Satisfiable(clauses)
			if got := Satisfiable(race.Unlimited(1), vars, clauses); got != want {
				t.Fatalf("%v: got %v", clauses, got)
			}
		}
	})
}

// These have more variables than are probed, and trees of some depth.
func TestAgreesWithClauseLearning(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, shape := range []struct{ vars, size int }{{150, 2}, {70, 3}, {30, 4}, {20, 5}} {
		for range 20 {
			var clauses [][]int32
			reference := sat.New(race.Unlimited(1))
			for len(clauses) == 0 || reference.Solve() {
				clauses = append(clauses, randomClause(r, shape.vars, shape.size+r.IntN(5)/4))
				reference.Add(clauses[len(clauses)-1]...)
			}
			task := race.Unlimited(1)
			if Satisfiable(task, shape.vars, clauses) || !Satisfiable(task, shape.vars, clauses[:len(clauses)-1]) {
				t.Fatalf("only the last clause makes this unsatisfiable: %v", clauses)
			}
		}
	}
}

// The product of so many weights is zero.
func TestVeryWideClauses(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	clauses := [][]int32{randomClause(r, 300, 300), randomClause(r, 300, 300)}
	if !Satisfiable(race.Unlimited(1), 300, clauses) {
		t.Error("got unsatisfiable")
	}
}
