package exact

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/graphproof"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

func configured(settings option.Settings, solve solver) solver {
	return func(t *race.Task, g *qbf.Graph) engine.Answer {
		t.Configure(settings)
		return solve(t, g)
	}
}

func certifying(solve solver) solver { return configured(option.Settings{Certify: true}, solve) }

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
			kind.graphs, kind.bits = kind.graphs/10, min(kind.bits, 9)
		}
		for range kind.graphs {
			g, _ := threshold(t, r, kind.bits, kind.sizes...)
			checkProof(t, g, run(t, 1, certifying(Solve), g))
			checkProof(t, g, run(t, 2+r.IntN(7), certifying(solve), g))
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
	})
}

func TestPlainCasesAreCertified(t *testing.T) {
	for _, g := range []*qbf.Graph{{}, {Bits: 3}, ring(32), {Bits: 4, Clauses: slices.Repeat([][]int32{{4, 2, 3, 1}}, 15)}} {
		checkProof(t, g, run(t, 1, certifying(Solve), g))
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
