package count

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func enumerateProjected(clauses [][]int32, shown []bool) Number {
	mask := 0
	for v, isShown := range shown[1:] {
		if isShown {
			mask |= 1 << v
		}
	}
	seen := map[int]bool{}
	for point := range models(len(shown)-1, clauses) {
		seen[point&mask] = true
	}
	return Number{word: uint64(len(seen))}
}

// withGates defines some variables as conjunctions of lower ones, and adds a few other clauses.
func withGates(r *rand.Rand, vars int) [][]int32 {
	clauses := withSigns(r, brute.UniformGraph(r, vars, r.IntN(vars), 3).Clauses)
	for g := int32(3); int(g) <= vars; g++ {
		if r.IntN(2) == 0 {
			in := withSigns(r, brute.UniformGraph(r, int(g-1), 1, 2).Clauses)[0]
			clauses = append(clauses, []int32{-g, in[0]}, []int32{-g, in[1]}, []int32{g, -in[0], -in[1]})
		}
	}
	return clauses
}

func TestProjectedAgainstEnumeration(t *testing.T) {
	rounds := 4000
	if testing.Short() {
		rounds = 50
	}
	for seed := range uint64(rounds) {
		r := rand.New(rand.NewPCG(seed, 0))
		vars := 4 + r.IntN(10)
		clauses := [][][]int32{
			mixedClauses(r, vars), withGates(r, vars), withSigns(r, brute.UniformGraph(r, vars, r.IntN(5*vars), 3).Clauses),
		}[r.IntN(3)]
		shown, share := make([]bool, vars+1), r.Float64()
		for v := range shown {
			shown[v] = r.Float64() < share
		}
		want := enumerateProjected(clauses, shown)
		// Tiny leaves make the search branch, split, cache and call the SAT solver.
		for _, leafVars := range []int{0, r.IntN(vars), vars} {
			p := newProjection(race.Unlimited(seed), shown)
			p.leafVars, p.leastSaving = leafVars, r.IntN(2*vars)-oracleShrink*vars/2
			if got := p.count(clauses); got != want {
				t.Fatalf("%v shown as %v, leaves of %d: got %v, want %v", clauses, shown, leafVars, got, want)
			}
		}
	}
}

// Hidden copies link the shown variables into a path, which has a Fibonacci number of models.
// Enumerating them would never end.
func TestProjectedCountsByComponents(t *testing.T) {
	const length = 200
	var clauses [][]int32
	shown := make([]bool, 2*length+1)
	before, want := big.NewInt(1), big.NewInt(1)
	for v := int32(1); v <= length; v++ {
		shown[v], before, want = true, want, new(big.Int).Add(before, want)
		if clauses = append(clauses, []int32{-v, v + length}, []int32{v, -v - length}); v > 1 {
			clauses = append(clauses, []int32{v + length - 1, v + length})
		}
	}
	if got := Projected(race.Unlimited(1), clauses, shown); got.Int().Cmp(want) != 0 {
		t.Errorf("got %v, want %v", got.Int(), want)
	}
}

func TestGatesThatNothingReadsCostNoSearch(t *testing.T) {
	const inputs, vars = 100, 1000
	r, shown := rand.New(rand.NewPCG(1, 0)), make([]bool, vars+1)
	var clauses [][]int32
	for g := int32(inputs + 1); g <= vars; g++ {
		in := withSigns(r, brute.UniformGraph(r, int(g-1), 1, 2).Clauses)[0]
		clauses = append(clauses, []int32{-g, in[0], in[1]}, []int32{-g, -in[0], -in[1]}, []int32{g, -in[0], in[1]}, []int32{g, in[0], -in[1]})
	}
	copy(shown, slices.Repeat([]bool{true}, inputs+1))
	got, finished := race.Within(1e9, 1, func(t *race.Task) Number { return Projected(t, clauses, shown) })
	if !finished || got.Int().Cmp(powerOfTwo(inputs).Int()) != 0 {
		t.Errorf("got %v, finished: %v", got.Int(), finished)
	}
}

// Of the pairs of numbers with the given bits, half of the unequal ones are in ascending order.
func TestAComparatorIsWornDownFromItsOutput(t *testing.T) {
	const bits = 64
	var clauses [][]int32
	shown := slices.Repeat([]bool{true}, 2*bits+1)
	and := func(a, b int32) int32 {
		g := int32(len(shown))
		shown, clauses = append(shown, false), append(clauses, []int32{-g, a}, []int32{-g, b}, []int32{g, -a, -b})
		return g
	}
	less := and(-1, bits+1)
	for a := int32(2); a <= bits; a++ {
		less = -and(-and(-a, a+bits), -and(-and(a, -a-bits), less))
	}
	want := powerOfTwo(2*bits - 1).minus(powerOfTwo(bits - 1))
	got, finished := race.Within(1e9, 1, func(t *race.Task) Number { return Projected(t, append(clauses, []int32{less}), shown) })
	if !finished || got.Int().Cmp(want.Int()) != 0 {
		t.Errorf("got %v, finished: %v", got.Int(), finished)
	}
}

func TestKeysFollowTheSeedAndDrawNothing(t *testing.T) {
	task := race.Unlimited(1)
	one, other := newCache(task), newCache(race.Unlimited(2))
	if one.keyOf(0, cnf.Plain(1)) == other.keyOf(0, cnf.Plain(1)) {
		t.Error("two seeds give one key")
	}
	if task.Rand().Uint64() != race.Unlimited(1).Rand().Uint64() {
		t.Error("the cache drew from the task's generator")
	}
}
