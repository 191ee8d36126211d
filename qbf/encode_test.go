package qbf_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
)

var encodings = []qbf.Encoding{qbf.Direct, qbf.Gates}

func drawRand(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
}

// smallGraph has few enough positions to try all their negations.
func smallGraph(r *rand.Rand) *qbf.Graph {
	g := &qbf.Graph{Bits: 1 + r.IntN(3)}
	for positions := 2 + r.IntN(6); positions > 0; {
		clause := make([]int32, min(positions, 1+r.IntN(g.Bits)))
		for i, bit := range r.Perm(g.Bits)[:len(clause)] {
			clause[i] = int32(bit + 1)
		}
		g.Clauses = append(g.Clauses, clause)
		positions -= len(clause)
	}
	return g
}

func satisfiable(clauses [][]int32, literals ...int32) bool {
	for _, literal := range literals {
		var rest [][]int32
		for _, clause := range clauses {
			if !slices.Contains(clause, literal) {
				rest = append(rest, slices.DeleteFunc(slices.Clone(clause), func(l int32) bool { return l == -literal }))
			}
		}
		clauses = rest
	}
	if len(clauses) == 0 {
		return true
	}
	shortest := slices.MinFunc(clauses, func(a, b []int32) int { return len(a) - len(b) })
	return len(shortest) > 0 && (satisfiable(clauses, shortest[0]) || satisfiable(clauses, -shortest[0]))
}

// signings lists every way to sign the variables.
func signings(vars []int32) [][]int32 {
	all := make([][]int32, 1<<len(vars))
	for signs := range all {
		for i, v := range vars {
			all[signs] = append(all[signs], v*int32(1-2*(signs>>i&1)))
		}
	}
	return all
}

// checkWitnessMaps checks that both maps keep satisfiability, for every move of either adversary.
func checkWitnessMaps(t *rapid.T, e *qbf.Encoded) {
	var universals []int32
	if e.Formula.Prefix[0].Universal {
		universals = e.Formula.Prefix[0].Vars
	}
	for _, assignment := range signings(universals) {
		negations := e.Negations(assignment)
		if negations.Fits(e.Graph) != nil || satisfiable(negations) != satisfiable(e.Formula.Clauses, assignment...) {
			t.Fatalf("%v under %v is not like %v", e.Formula, assignment, negations)
		}
	}
	for _, literals := range signings(slices.Concat(e.Graph.Clauses...)) {
		var negations qbf.Negations
		for _, clause := range e.Graph.Clauses {
			negations, literals = append(negations, literals[:len(clause)]), literals[len(clause):]
		}
		if assignment := e.Assignment(negations); satisfiable(negations) != satisfiable(e.Formula.Clauses, assignment...) {
			t.Fatalf("%v is not like %v under %v", negations, e.Formula, assignment)
		}
	}
}

func TestEncodeKeepsEveryMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e, err := smallGraph(drawRand(t)).Encode(rapid.SampledFrom(encodings).Draw(t, "encoding"))
		if err != nil {
			t.Fatal(err)
		}
		checkWitnessMaps(t, e)
	})
}

func TestEncodeNumbersOnlyTheBitsThatOccur(t *testing.T) {
	g := &qbf.Graph{Bits: math.MaxInt32, Clauses: [][]int32{{math.MaxInt32, 7}, {7}, {}}}
	e, err := g.Encode(qbf.Direct)
	if err != nil {
		t.Fatal(err)
	}
	if want := [][]int32{{2, 1}, {3, 1}, {-3, -1}, {}}; !slices.EqualFunc(e.Formula.Clauses, want, slices.Equal) {
		t.Errorf("got %v, want %v", e.Formula.Clauses, want)
	}
	if got := e.Assignment(qbf.Negations{{1}}); got != nil {
		t.Errorf("negations that do not fit gave %v", got)
	}
}

func TestEncodeRefuses(t *testing.T) {
	long := make([]int32, 70)
	for i := range long {
		long[i] = int32(i + 1)
	}
	for _, c := range []struct {
		graph    qbf.Graph
		encoding qbf.Encoding
		cause    string
	}{
		{qbf.Graph{Bits: 70, Clauses: [][]int32{long[:30], long[:30]}}, qbf.Direct, "literals"},
		{qbf.Graph{Bits: 70, Clauses: [][]int32{long, long}}, qbf.Direct, "literals"},
		{qbf.Graph{Bits: 1, Clauses: [][]int32{{1, 1}}}, qbf.Gates, "twice"},
		{qbf.Graph{}, qbf.Gates + 1, "unknown encoding"},
	} {
		if _, err := c.graph.Encode(c.encoding); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("got error %v, want one about %q", err, c.cause)
		}
	}
}
