package paper

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// smallGraph draws a graph with few enough configurations to go through them all.
func smallGraph(t *rapid.T, maxFreeEdges int) *qbf.Graph {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	for {
		if g := brute.RandomGraph(r, 5); cnf.Literals(g.Clauses)-g.Bits <= maxFreeEdges {
			return g
		}
	}
}

// spread renames the bits at random among more of them, which keeps the verdict.
func spread(t *rapid.T, g *qbf.Graph, bits int) *qbf.Graph {
	names := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "names"), 0)).Perm(bits)
	wide := &qbf.Graph{Bits: bits, Clauses: cnf.CloneClauses(g.Clauses)}
	for _, clause := range wide.Clauses {
		for i, bit := range clause {
			clause[i] = int32(names[bit-1] + 1)
		}
	}
	return wide
}

func TestCompleteAgainstBruteForce(t *testing.T) {
	for name, c := range map[string]struct{ maxFreeEdges, bits int }{
		"one word": {22, 5}, "several words": {18, 9}, "SAT calls": {12, maxTableBits + 1},
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			g := smallGraph(t, c.maxFreeEdges)
			wide := spread(t, g, c.bits)
			task := race.Unlimited(1)
			task.Configure(option.Settings{Backend: rapid.SampledFrom([]option.Backend{option.Gini, option.Native}).Draw(t, "backend")})
			answer := Complete(task, wide)
			if want := brute.Graph(g); answer.Verdict != want {
				t.Fatalf("verdict %v, want %v for %v", answer.Verdict, want, wide)
			}
			if answer.Verdict == qbf.Unsat {
				if err := brute.CheckNegations(wide, answer.Negations); err != nil {
					t.Fatal(err)
				}
			}
		}))
	}
}

func TestCompleteOnDegenerateGraphs(t *testing.T) {
	for _, bits := range []int{0, maxTableBits + 1} {
		if got := Complete(race.Unlimited(1), &qbf.Graph{Bits: bits}).Verdict; got != qbf.Sat {
			t.Errorf("no clauses on %d bits: %v", bits, got)
		}
		if got := Complete(race.Unlimited(1), &qbf.Graph{Bits: bits, Clauses: [][]int32{{}}}).Verdict; got != qbf.Unsat {
			t.Errorf("an empty clause on %d bits: %v", bits, got)
		}
	}
}

func BenchmarkSevenBits(b *testing.B) {
	g, task := brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 7, 12, 3), race.Unlimited(1)
	for b.Loop() {
		Complete(task, g)
	}
	b.ReportMetric(float64(task.Ticks())/float64(b.N), "ticks/op")
}
