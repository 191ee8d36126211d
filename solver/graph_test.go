package solver

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// sparseGraph is like brute.UniformGraph, in time that does not grow with the square of the size.
func sparseGraph(r *rand.Rand, bits int, alpha float64, k int) *qbf.Graph {
	g := &qbf.Graph{Bits: bits}
	for range int(alpha * float64(bits)) {
		clause := make([]int32, 0, k)
		for len(clause) < k {
			if bit := 1 + r.Int32N(int32(bits)); !slices.Contains(clause, bit) {
				clause = append(clause, bit)
			}
		}
		g.Clauses = append(g.Clauses, clause)
	}
	return g
}

// withHidden adds a random graph on twenty of g's bits.
func withHidden(r *rand.Rand, g *qbf.Graph, alpha float64) *qbf.Graph {
	names := r.Perm(g.Bits)
	for _, clause := range sparseGraph(r, 20, alpha, 3).Clauses {
		for i, bit := range clause {
			clause[i] = int32(names[bit] + 1)
		}
		g.Clauses = append(g.Clauses, clause)
	}
	r.Shuffle(len(g.Clauses), func(i, j int) { g.Clauses[i], g.Clauses[j] = g.Clauses[j], g.Clauses[i] })
	return g
}

// fourPaths joins bits 1 and 2 by four long paths, so that a witness needs every clause.
func fourPaths(r *rand.Rand, bits int) *qbf.Graph {
	g := &qbf.Graph{Bits: bits + 2}
	ends := []int32{1, 1, 1, 1}
	for i, inner := range r.Perm(bits) {
		g.Clauses = append(g.Clauses, []int32{ends[i%4], int32(inner + 3)})
		ends[i%4] = int32(inner + 3)
	}
	for _, end := range ends {
		g.Clauses = append(g.Clauses, []int32{end, 2})
	}
	r.Shuffle(len(g.Clauses), func(i, j int) { g.Clauses[i], g.Clauses[j] = g.Clauses[j], g.Clauses[i] })
	return g
}

// disjoint puts graphs side by side.
func disjoint(graphs ...*qbf.Graph) *qbf.Graph {
	union := &qbf.Graph{}
	for _, g := range graphs {
		for _, clause := range cnf.CloneClauses(g.Clauses) {
			for i := range clause {
				clause[i] += int32(union.Bits)
			}
			union.Clauses = append(union.Clauses, clause)
		}
		union.Bits += g.Bits
	}
	return union
}

// decideGraph runs "auto" and reports its warnings as errors.
func decideGraph(t interface{ Errorf(string, ...any) }, g *qbf.Graph, threads int) Result {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	result, err := Solve(ctx, g, Options{Threads: threads, Warn: func(line string) { t.Errorf("%s", line) }})
	if err != nil {
		t.Errorf("%v", err)
	}
	return result
}

func TestGraphPortfolioOnUnions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		var graphs []*qbf.Graph
		want := qbf.Sat
		for wanted, mayBeUnsat := 1+r.IntN(10), r.IntN(2) == 0; len(graphs) < wanted; {
			g := brute.RandomGraph(r, 4)
			if verdict := brute.Graph(g); verdict == qbf.Sat || mayBeUnsat {
				graphs, want = append(graphs, g), max(want, verdict)
			}
		}
		if got := decideGraph(t, disjoint(graphs...), 1+r.IntN(2)).Verdict; got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestManyGraphParts(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	if brute.Graph(tight) != qbf.Sat {
		t.Fatal("the part is not SAT")
	}
	easy, hopeless := slices.Repeat([]*qbf.Graph{tight}, 100), make([]*qbf.Graph, 8)
	for i := range hopeless {
		hopeless[i] = sparseGraph(r, 60, 1.6, 3)
	}
	if got := decideGraph(t, disjoint(easy...), 2).Verdict; got != qbf.Sat {
		t.Errorf("SAT parts: got %v", got)
	}
	if got := decideGraph(t, disjoint(append(hopeless, sparseGraph(r, 60, 4, 3))...), 1).Verdict; got != qbf.Unsat {
		t.Errorf("an easy part behind hopeless ones: got %v", got)
	}
}

var largeGraphs = []struct {
	name string
	want qbf.Verdict
	draw func(r *rand.Rand, bits int) *qbf.Graph
}{
	{"pairs-0.4", qbf.Sat, func(r *rand.Rand, bits int) *qbf.Graph { return sparseGraph(r, bits, 0.4, 2) }},
	{"pairs-1.5", qbf.Unsat, func(r *rand.Rand, bits int) *qbf.Graph { return sparseGraph(r, bits, 1.5, 2) }},
	{"pairs-paths", qbf.Unsat, fourPaths},
	{"sparse-0.9", qbf.Sat, func(r *rand.Rand, bits int) *qbf.Graph { return sparseGraph(r, bits, 0.9, 3) }},
	{"hidden-in-0.9", qbf.Unsat, func(r *rand.Rand, bits int) *qbf.Graph { return withHidden(r, sparseGraph(r, bits, 0.9, 3), 2) }},
	{"hidden-in-1.2", qbf.Unsat, func(r *rand.Rand, bits int) *qbf.Graph { return withHidden(r, sparseGraph(r, bits, 1.2, 3), 2) }},
	{"hidden-in-3", qbf.Unsat, func(r *rand.Rand, bits int) *qbf.Graph { return withHidden(r, sparseGraph(r, bits, 3, 3), 2) }},
}

func TestLargeGraphs(t *testing.T) {
	for _, c := range largeGraphs {
		if got := decideGraph(t, c.draw(rand.New(rand.NewPCG(1, 0)), 10_000), 1).Verdict; got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func benchmarkGraph(b *testing.B, g *qbf.Graph, want qbf.Verdict) {
	b.ReportAllocs()
	for b.Loop() {
		if got := decideGraph(b, g, 0).Verdict; got != want {
			b.Fatalf("got %v, want %v", got, want)
		}
	}
}

func BenchmarkLargeGraphs(b *testing.B) {
	for _, c := range largeGraphs {
		for _, bits := range []int{300_000, 3_000_000} {
			b.Run(fmt.Sprintf("%s/%d", c.name, bits), func(b *testing.B) {
				benchmarkGraph(b, c.draw(rand.New(rand.NewPCG(1, 0)), bits), c.want)
			})
		}
	}
}

func BenchmarkFarAboveTheThreshold(b *testing.B) {
	benchmarkGraph(b, sparseGraph(rand.New(rand.NewPCG(1, 0)), 1000, 8, 3), qbf.Unsat)
}

func BenchmarkTinyGraph(b *testing.B) {
	benchmarkGraph(b, sparseGraph(rand.New(rand.NewPCG(1, 0)), 7, 2, 3), qbf.Unsat)
}
