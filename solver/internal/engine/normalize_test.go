package engine

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func TestNormalizeBindsMergesAndRenumbers(t *testing.T) {
	const huge = math.MaxInt32
	normal := Normalize(&qbf.Formula{
		Prefix:  []qbf.Block{{Vars: []int32{9}}, {Universal: true}, {Universal: true, Vars: []int32{5}}, {Vars: []int32{2}}, {Universal: true, Vars: []int32{3}}},
		Clauses: [][]int32{{2, 2, -huge}, {5, -5, 9}, {-3}, {}},
	})
	want := &Normal{
		Formula:  &qbf.Formula{Prefix: []qbf.Block{{Vars: []int32{1, 2}}, {Universal: true, Vars: []int32{3}}}, Clauses: [][]int32{{2, -1}, {-3}, {}}},
		Renaming: Renaming{Names: []int32{0, huge, 2, 3}, Outer: qbf.Block{Vars: []int32{huge, 9}}},
	}
	if !reflect.DeepEqual(normal, want) {
		t.Errorf("got %+v of %+v", normal, normal.Formula)
	}
	if got := normal.Lift(nil, Answer{Verdict: qbf.Sat, Assignment: []int32{1, 2}}).Assignment; !reflect.DeepEqual(got, []int32{huge, -9}) {
		t.Errorf("lifted to %v", got)
	}
}

func TestNormalizeKeepsTheVerdict(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		f := brute.RandomCircuit(r, 7, 3, 1+r.IntN(5))
		f.Prefix = f.Prefix[r.IntN(2):]
		if got, want := brute.Formula(Normalize(f).Formula), brute.Formula(f); got != want {
			t.Fatalf("got %v, want %v for %v", got, want, f)
		}
	})
}
