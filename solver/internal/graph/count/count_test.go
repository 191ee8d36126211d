package count

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// models yields each model, with variable 1 as the lowest bit.
func models(vars int, clauses [][]int32) iter.Seq[int] {
	masks := make([][2]int, len(clauses))
	for i, clause := range clauses {
		for _, literal := range clause {
			masks[i][uint32(literal)>>31] |= 1 << (cnf.Var(literal) - 1)
		}
	}
	return func(yield func(int) bool) {
		for point := range 1 << vars {
			if !slices.ContainsFunc(masks, func(m [2]int) bool { return point&m[0] == 0 && ^point&m[1] == 0 }) && !yield(point) {
				return
			}
		}
	}
}

func enumerate(vars int, clauses [][]int32) Number {
	return Number{word: uint64(len(slices.Collect(models(vars, clauses))))}
}

func withSigns(r *rand.Rand, clauses [][]int32) [][]int32 {
	for _, clause := range clauses {
		for i := range clause {
			clause[i] *= 1 - 2*r.Int32N(2)
		}
	}
	return clauses
}

func mixedClauses(r *rand.Rand, vars int) (clauses [][]int32) {
	for range 1 + r.IntN(3*vars) {
		clauses = append(clauses, brute.UniformGraph(r, vars, 1, 1+max(r.IntN(4), r.IntN(4), r.IntN(3))).Clauses...)
	}
	return withSigns(r, clauses)
}

// follow loads two CNFs in turn and flips their negations, comparing every count with want's.
func follow(t *rapid.T, r *rand.Rand, counter Counter, vars int, want func([][]int32) Number) {
	for range 2 {
		clauses := mixedClauses(r, vars)
		if got, want := counter.Load(clauses), want(clauses); got != want {
			t.Fatalf("%v has %v models, want %v", clauses, got, want)
		}
		for range 8 {
			clause := r.IntN(len(clauses))
			position := r.IntN(len(clauses[clause]))
			flipped := cnf.CloneClauses(clauses)
			flipped[clause][position] *= -1
			if got, want := counter.Try(clause, position), want(flipped); got != want {
				t.Fatalf("%v has %v models after a flip, want %v", flipped, got, want)
			}
			accepted := r.IntN(2) == 0
			if accepted {
				counter.Accept()
			}
			if slices.Equal(clauses[clause], flipped[clause]) != accepted {
				t.Fatalf("clause %v after a move to %v, accepted: %v", clauses[clause], flipped[clause], accepted)
			}
		}
	}
}

func TestAgainstEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		vars := 1 + r.IntN(12)
		for _, counter := range []Counter{newTable(race.Unlimited(1), vars), newSearch(race.Unlimited(1), vars)} {
			follow(t, r, counter, vars, func(clauses [][]int32) Number { return enumerate(vars, clauses) })
		}
	})
}

func TestSearchAgainstTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		// Tiny leaves make the search branch, split and cache on formulas that a table can count.
		vars := 12 + r.IntN(7)
		search := newSearch(race.Unlimited(1), vars)
		search.leafVars = 2 + r.IntN(12)
		follow(t, r, search, vars, newTable(race.Unlimited(1), vars).Load)
	})
}

func TestNoClausesAndEmptyClause(t *testing.T) {
	for _, vars := range []int{0, 3, 12, 40} {
		counter := New(race.Unlimited(1), vars)
		if got := counter.Load(nil); got != (Number{word: 1 << vars}) {
			t.Errorf("%d free variables have %v models", vars, got)
		}
		if got := counter.Load([][]int32{{}}); !got.IsZero() {
			t.Errorf("an empty clause over %d variables has %v models", vars, got)
		}
	}
}

// A path of binary clauses has a Fibonacci number of models.
func TestCountsPastOneWord(t *testing.T) {
	const vars = 300
	fibonacci := []*big.Int{big.NewInt(0), big.NewInt(1)}
	var path [][]int32
	for v := range int32(vars + 1) {
		fibonacci = append(fibonacci, new(big.Int).Add(fibonacci[v], fibonacci[v+1]))
		if v > 1 {
			path = append(path, []int32{v - 1, v})
		}
	}
	counter := New(race.Unlimited(1), vars)
	got := counter.Load(path)
	if got.Int().Cmp(fibonacci[vars+2]) != 0 {
		t.Fatalf("got %v models, want %v", got.Int(), fibonacci[vars+2])
	}
	want := ((vars+2)*math.Log2(math.Phi) - math.Log2(5)/2) / vars
	if math.Abs(got.Complexity(vars)-want) > 1e-12 {
		t.Errorf("complexity %v, want %v", got.Complexity(vars), want)
	}
	for clause := 0; clause < len(path); clause += 37 {
		got = counter.Try(clause, clause%2)
		counter.Accept()
		if want := New(race.Unlimited(1), vars).Load(path); got.Int().Cmp(want.Int()) != 0 {
			t.Fatalf("got %v models after a flip, want %v", got.Int(), want.Int())
		}
	}
}

func TestArithmetic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func(name string) *big.Int {
			word := new(big.Int).SetUint64(rapid.Uint64().Draw(t, name))
			return word.Lsh(word, rapid.UintRange(0, 70).Draw(t, "shift"))
		}
		a, b := draw("a"), draw("b")
		sum := fromInt(a).plus(fromInt(b))
		if sum.Int().Cmp(new(big.Int).Add(a, b)) != 0 || sum.minus(fromInt(b)).Int().Cmp(a) != 0 ||
			fromInt(a).times(fromInt(b)).Int().Cmp(new(big.Int).Mul(a, b)) != 0 || !sum.minus(sum).IsZero() {
			t.Fatalf("wrong arithmetic on %v and %v", a, b)
		}
	})
}

// BenchmarkMove times a flip, of which one in four is accepted.
func BenchmarkMove(b *testing.B) {
	for _, size := range [][2]int{{10, 17}, {15, 24}, {20, 32}, {22, 36}, {24, 40}, {36, 72}, {54, 126}} {
		b.Run(fmt.Sprintf("n%d-m%d", size[0], size[1]), func(b *testing.B) {
			r, task := rand.New(rand.NewPCG(1, 0)), race.Unlimited(1)
			counter := New(task, size[0])
			counter.Load(withSigns(r, brute.UniformGraph(r, size[0], size[1], 3).Clauses))
			before := task.Ticks()
			for b.Loop() {
				if counter.Try(r.IntN(size[1]), r.IntN(3)); r.IntN(4) == 0 {
					counter.Accept()
				}
			}
			b.ReportMetric(float64(task.Ticks()-before)/float64(b.N), "ticks/op")
		})
	}
}
