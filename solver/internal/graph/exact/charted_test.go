package exact

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/chart"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// withChart is the search along a chart alone, with a certificate.
func withChart(effort float64) solver {
	settings, _ := option.Settings{Certify: true}.With("exact.effort", effort)
	return configured(settings, func(t *race.Task, g *qbf.Graph) engine.Answer {
		graph, names, _ := pack(g)
		return searchCharted(t, graph, []path{nil}).whole(t, g, names)
	})
}

// checkChart fails unless the search along a chart gives the verdict, with sound evidence.
func checkChart(t rapid.TB, r *rand.Rand, g *qbf.Graph, want qbf.Verdict) {
	t.Helper()
	answer := run(t, 1+r.IntN(3), withChart([]float64{0, 1000}[r.IntN(2)]), g)
	if want == qbf.Sat {
		checkProof(t, g, answer)
	} else if answer.Verdict != want {
		t.Fatalf("%v: got %v, want %v", g, answer.Verdict, want)
	} else if err := brute.CheckNegations(g, answer.Negations); err != nil {
		t.Fatalf("%v: %v", g, err)
	}
}

func TestChartAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := seeded(t)
		for g, verdict := (&qbf.Graph{Bits: 4 + r.IntN(2)}), qbf.Sat; verdict == qbf.Sat; {
			g.Clauses = append(g.Clauses, brute.UniformGraph(r, g.Bits, 1, []int{1, 2, 2, 3, 3, 3, 3, 3}[r.IntN(8)]).Clauses...)
			verdict = brute.Graph(g)
			checkChart(t, r, g, verdict)
		}
	})
}

// The graphs come from the search that plays the game. Those with long clauses have wide stars.
func TestChartAgreesAtTheThreshold(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 0))
	for _, kind := range []struct {
		graphs, bits int
		sizes        []int
	}{{8, 6, []int{3, 4, 4}}, {20, 9, []int{2, 3, 3, 3, 4}}, {8, 13, []int{3}}} {
		if testing.Short() {
			kind.graphs, kind.bits = kind.graphs/4, min(kind.bits, 9)
		}
		for range kind.graphs {
			lastSat, firstUnsat := threshold(t, r, kind.bits, kind.sizes...)
			checkChart(t, r, lastSat, qbf.Sat)
			checkChart(t, r, firstUnsat, qbf.Unsat)
		}
	}
}

func TestChartOfFullClauses(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 0))
	for copies, want := range map[int]qbf.Verdict{7: qbf.Sat, 8: qbf.Unsat, 11: qbf.Unsat} {
		checkChart(t, r, &qbf.Graph{Bits: 3, Clauses: slices.Repeat([][]int32{{1, 2, 3}}, copies)}, want)
	}
	checkChart(t, r, &qbf.Graph{Bits: 4, Clauses: slices.Repeat([][]int32{{1, 2, 3, 4}}, 15)}, qbf.Sat)
}

// One bit is in as many clauses as a key holds, and one graph has as many bits as a position.
func TestChartAtItsLimits(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 0))
	hub := brute.UniformGraph(r, 12, chart.WidestStar, 3)
	for i := range hub.Clauses {
		hub.Clauses[i] = append(hub.Clauses[i], 13)
	}
	hub.Bits, hub.Clauses = 13, append(hub.Clauses, []int32{1, 2}, []int32{1, 2}, []int32{1, 2})
	checkChart(t, r, hub, run(t, 1, playing(solve), hub).Verdict)
	hub.Clauses = append(hub.Clauses, []int32{1, 2})
	checkChart(t, r, hub, qbf.Unsat)
	checkChart(t, r, ring(32), qbf.Sat)
}

func joined(t *testing.T, spools ...*proof.Spool) *proof.Spool {
	var all bytes.Buffer
	for _, spool := range spools {
		r, err := spool.Reader()
		if err != nil {
			t.Fatal(err)
		}
		_, _ = io.Copy(&all, r)
	}
	whole := new(proof.Spool)
	_, _ = whole.Write(all.Bytes())
	return whole
}

// Each subtree is searched with a chart or without, below a crown that follows the chart's order or not.
func TestSubtreesOfBothSearchesAreStitched(t *testing.T) {
	r, task := rand.New(rand.NewPCG(10, 0)), race.Unlimited(1)
	toss := func() {
		settings, _ := option.Settings{Certify: true}.With([]string{"exact.charts", "exact.opening"}[r.IntN(2)], 0)
		settings, _ = settings.With("exact.sift", -500)
		task.Configure(settings)
	}
	for range 8 {
		g, unsat := threshold(t, r, 8, 3)
		toss()
		crown := Cut(task, g, 12)
		lemmas, tree := []*proof.Spool{crown.Proof.Lemmas}, []*proof.Spool{crown.Proof.Trees[0]}
		for i, path := range crown.Paths {
			toss()
			answer, fragment := Search(task, g, []Path{path})
			if answer.Verdict != qbf.Sat {
				t.Fatalf("%v below %v: got %v", g, path, answer)
			}
			lemmas, tree = append(lemmas, fragment.Lemmas), append(tree, fragment.Trees[0], crown.Proof.Trees[i+1])
		}
		checkProof(t, g, engine.Answer{Verdict: qbf.Sat, Proof: Stitch(task, g, joined(t, lemmas...), joined(t, tree...))})

		paths := Cut(task, unsat, 12).Paths
		toss()
		if answer, _ := Search(task, unsat, paths); answer.Verdict != qbf.Unsat || brute.CheckNegations(unsat, answer.Negations) != nil {
			t.Fatalf("%v: got %v", unsat, answer)
		}
	}
}
