package dense

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/graph/tree"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func TestPeelingRemovesABitOfLeastDegree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task := race.Unlimited(1)
		g := brute.RandomGraph(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), 30)
		p := peel(task, g, reduce.NewIncidence(task, g))
		ends := append(slices.Clone(p.cuts[1:]), cut{from: int32(len(g.Clauses))})
		for i, c := range p.cuts {
			left := reduce.Whole(g).Select(task, p.clauses[c.from:]).Graph
			incidence, least := reduce.NewIncidence(task, left), len(left.Clauses)
			for bit := range int32(left.Bits) {
				least = min(least, len(incidence.Of(bit+1)))
			}
			if int(c.bits) != left.Bits || c.weight != weightOf(left) || int(ends[i].from-c.from) != least {
				t.Fatalf("cut %+v of %v leaves %v", c, g, left)
			}
		}
	})
}

func TestFindsAHiddenRegion(t *testing.T) {
	for name, c := range map[string]struct{ bits, around, hidden int }{
		"sparser surroundings": {1500, 1800, 40},
		"denser surroundings":  {3000, 9000, 40},
	} {
		r := rand.New(rand.NewPCG(1, 0))
		g, hidden := brute.UniformGraph(r, c.bits, c.around, 3), brute.UniformGraph(r, 20, c.hidden, 3)
		g.Clauses = append(g.Clauses, hidden.Clauses...)
		answer, _ := race.Within(1e9, 1, func(t *race.Task) engine.Answer { return Solve(t, g, tree.Solve, duel.Solve) })
		if err := answer.Negations.Fits(g); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		checker := sat.New(race.Unlimited(1))
		for _, clause := range answer.Negations {
			checker.Add(clause...)
		}
		if checker.Solve() {
			t.Errorf("%s: the witness is satisfiable", name)
		}
	}
}

func TestStepsAsideOnEvenGraphs(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, g := range []*qbf.Graph{{}, {Clauses: [][]int32{{}}}, brute.UniformGraph(r, 100, 240, 3), brute.UniformGraph(r, 1200, 2400, 3)} {
		if answer, finished := race.Within(1e9, 1, func(t *race.Task) engine.Answer { return Solve(t, g, tree.Solve, duel.Solve) }); !finished || answer.Decided() {
			t.Errorf("%d bits: finished %v, verdict %v", g.Bits, finished, answer.Verdict)
		}
	}
}
