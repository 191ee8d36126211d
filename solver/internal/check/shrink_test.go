package check

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// linked draws clauses over three variables, and cuts some of them in two with a new variable.
func linked(r *rand.Rand, vars int32) (clauses [][]int32) {
	signed := func(v int32) int32 { return v * (1 - 2*r.Int32N(2)) }
	names := r.Perm(int(vars))
	for range 3 + r.IntN(6) {
		var clause []int32
		for _, i := range r.Perm(3)[:[]int{1, 2, 2, 2, 2, 3}[r.IntN(6)]] {
			clause = append(clause, signed(int32(names[i]+1)))
		}
		clauses = append(clauses, clause)
	}
	for _, name := range names[3:] {
		i, link := r.IntN(len(clauses)), signed(int32(name+1))
		clauses = append(clauses, []int32{clauses[i][0], -link})
		clauses[i][0] = link
	}
	return clauses
}

func TestShrinkingKeepsSatisfiability(t *testing.T) {
	const vars, cases = 8, 5000
	r, unsatisfiable := rand.New(rand.NewPCG(1, 0)), 0
	for range cases {
		clauses := linked(r, vars)
		want := brute.Satisfiable(clauses)
		if left := shrunk(race.Unlimited(1), clauses, vars+1); brute.Satisfiable(left) != want {
			t.Fatalf("%v became %v", clauses, left)
		}
		if !want {
			unsatisfiable++
		}
	}
	if unsatisfiable < cases/20 {
		t.Errorf("only %d cases were unsatisfiable", unsatisfiable)
	}
}

func TestShrinking(t *testing.T) {
	common := append(slices.Repeat([][]int32{{1, 2}}, many+1), []int32{1}, []int32{-1})
	for name, c := range map[string]struct{ clauses, want [][]int32 }{
		"a chain":          {[][]int32{{1, 2}, {-2, 3}, {-3, 1}, {-1}}, [][]int32{{-1}, {1}}},
		"a ring":           {[][]int32{{1, 2}, {-2, 3}, {-3, -1}}, nil},
		"a common literal": {common, [][]int32{{1}, {-1}}},
	} {
		if got := shrunk(race.Unlimited(1), c.clauses, 4); !slices.EqualFunc(got, c.want, slices.Equal) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
