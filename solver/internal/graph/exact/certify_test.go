package exact

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/graphproof"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func configured(settings option.Settings, solve solver) solver {
	return func(t *race.Task, g *qbf.Graph) engine.Answer {
		t.Configure(settings)
		return solve(t, g)
	}
}

// certifying does without charts, which have tests of their own.
func certifying(solve solver) solver {
	settings, _ := option.Settings{Certify: true}.With("exact.charts", 0)
	return configured(settings, solve)
}

func checkProof(t rapid.TB, g *qbf.Graph, answer engine.Answer) {
	t.Helper()
	if answer.Verdict != qbf.Sat || answer.Proof == nil {
		t.Fatalf("%v: got %v, want a proof", g, answer)
	}
	r, err := answer.Proof.Reader()
	if err == nil {
		err = graphproof.Check(race.Unlimited(1), g, r)
	}
	if err != nil {
		t.Fatalf("%v: %v", g, err)
	}
}

func TestThresholdIsCertified(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	for _, kind := range []struct {
		graphs, bits int
		sizes        []int
	}{
		{40, 6, []int{1, 2, 2, 3, 3, 3, 3, 4}}, {10, 6, []int{3, 4, 4}}, {30, 10, []int{2, 3, 3, 3, 4, 5}}, {10, 12, []int{3}},
	} {
		if testing.Short() {
			kind.graphs, kind.bits = kind.graphs/10, min(kind.bits, 8)
		}
		for range kind.graphs {
			g, _ := threshold(t, r, kind.bits, kind.sizes...)
			checkProof(t, g, run(t, 1, certifying(Solve), g))
			checkProof(t, g, run(t, 2+r.IntN(3), certifying(solve), g))
		}
	}
}

// Without play the trees are deep, so that clauses die and reasons come from far above.
func TestExtremeTunablesAreCertified(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r, settings := seeded(t), option.Settings{Certify: true}
		for _, row := range option.Table() {
			settings, _ = settings.With(row.Name, []float64{row.Min, row.Default, row.Max}[r.IntN(3)])
		}
		g, _ := threshold(t, r, 4+r.IntN(5), 2, 3, 3, 3)
		checkProof(t, g, run(t, 1+r.IntN(3), configured(settings, solve), g))
		checkProof(t, g, run(t, 1, configured(settings, Solve), g))
	})
}

func TestPlainCasesAreCertified(t *testing.T) {
	for _, g := range []*qbf.Graph{{}, {Bits: 3}, ring(32), {Bits: 4, Clauses: slices.Repeat([][]int32{{4, 2, 3, 1}}, 15)}} {
		checkProof(t, g, run(t, 1, certifying(Solve), g))
	}
}

// The wide star has more splits than a node collects at a time.
func TestWideStarIsCertified(t *testing.T) {
	settings, _ := option.Settings{Certify: true}.With("exact.sift", -500)
	settings, _ = settings.With("exact.charts", 0)
	r := rand.New(rand.NewPCG(6, 0))
	g := brute.UniformGraph(r, 7, 13, 3)
	for i := range g.Clauses[:10] {
		g.Clauses[i] = append(g.Clauses[i], 8)
	}
	g.Bits, g.Clauses = 8, append(g.Clauses, []int32{1, 2}, []int32{3, 4})
	for threads := 1; threads <= 2; threads++ {
		checkProof(t, g, run(t, threads, configured(settings, solve), g))
	}
}

func TestLargeGraphsAreCertified(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	// Relaxing a ring leaves little of its clauses, so the long ones need trios.
	sizes := []int{60, 150, 1000}
	if testing.Short() {
		sizes = sizes[:2]
	}
	for _, bits := range sizes {
		g := ring(bits)
		g.Clauses = append(g.Clauses, brute.UniformGraph(r, bits, 4, 3).Clauses...)
		checkProof(t, g, run(t, 2, certifying(Solve), g))
	}
}

// A small Unsat graph is tied into a long ring, where no relaxation or trio may lose it.
func TestLargeUnsatGraphIsNotCalledSat(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 0))
	for range 5 {
		_, small := threshold(t, r, 6, 2, 3)
		g := ring(50)
		g.Clauses = append(g.Clauses, small.Clauses...)
		if answer := run(t, 1, Solve, g); answer.Verdict == qbf.Sat {
			t.Fatalf("%v is called Sat", g)
		}
	}
}

func TestComponentsAreSolvedApart(t *testing.T) {
	r, g := rand.New(rand.NewPCG(5, 0)), &qbf.Graph{}
	add := func(part *qbf.Graph) {
		for _, clause := range cnf.CloneClauses(part.Clauses) {
			for i := range clause {
				clause[i] += int32(g.Bits)
			}
			g.Clauses = append(g.Clauses, clause)
		}
		g.Bits += part.Bits
	}
	for range 12 {
		lastSat, _ := threshold(t, r, 7, 3)
		add(lastSat)
	}
	checkProof(t, g, run(t, 2, certifying(Solve), g))
	_, firstUnsat := threshold(t, r, 8, 3)
	add(firstUnsat)
	if answer := run(t, 2, certifying(Solve), g); answer.Verdict != qbf.Unsat || answer.Negations.Fits(g) != nil {
		t.Errorf("with an Unsat component: got %v", answer)
	}
}

// BenchmarkCertificate sets writing and checking a proof beside the plain search.
func BenchmarkCertificate(b *testing.B) {
	for _, bits := range []int{14, 17} {
		g, _ := threshold(b, rand.New(rand.NewPCG(1, 0)), bits, 3)
		answer := run(b, 1, certifying(Solve), g)
		for _, step := range []struct {
			name string
			do   func()
		}{
			{"solve", func() { run(b, 1, Solve, g) }},
			{"write", func() { run(b, 1, certifying(Solve), g) }},
			{"check", func() { checkProof(b, g, answer) }},
		} {
			b.Run(fmt.Sprintf("bits=%d/%s", bits, step.name), func(b *testing.B) {
				for b.Loop() {
					step.do()
				}
				b.ReportMetric(float64(answer.Proof.Len()), "proof-bytes")
			})
		}
	}
}
