package reduce

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/graphproof"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func certifyingTask() *race.Task {
	task := race.Unlimited(1)
	task.Configure(option.Settings{Certify: true})
	return task
}

// proveByReduction returns the zero Answer when a component is left.
func proveByReduction(g *qbf.Graph) engine.Answer {
	task := certifyingTask()
	core := Whole(g).Core(task)
	if len(core.Components(task)) > 0 {
		return engine.Answer{}
	}
	return core.Join(task, nil)
}

func checkProof(t rapid.TB, g *qbf.Graph, answer engine.Answer) {
	t.Helper()
	r, err := answer.Proof.Reader()
	if err == nil {
		err = graphproof.Check(race.Unlimited(1), g, r)
	}
	if err != nil {
		t.Fatalf("%d bits and %d clauses: %v", g.Bits, len(g.Clauses), err)
	}
}

// Many small graphs lie side by side, under names that are dense or far apart.
func TestReductionsAreCertified(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r, g := drawRand(t), &qbf.Graph{Bits: math.MaxInt32}
		spacing := []int32{1, 1_000_000}[r.IntN(2)]
		for block := range r.Int32N(20) {
			small := mixedGraph(r, 10, 8+r.IntN(5))
			if r.IntN(4) == 0 {
				small = brute.UniformGraph(r, 5, 7, 3)
			}
			if !proveByReduction(small).Decided() {
				continue
			}
			for _, clause := range small.Clauses {
				for i := range clause {
					clause[i] = (10*block + clause[i]) * spacing
				}
				g.Clauses = append(g.Clauses, clause)
			}
		}
		r.Shuffle(len(g.Clauses), func(i, j int) { g.Clauses[i], g.Clauses[j] = g.Clauses[j], g.Clauses[i] })
		checkProof(t, g, proveByReduction(g))
	})
}

func TestJoinNeedsEveryProof(t *testing.T) {
	task := certifyingTask()
	core := Whole(brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 4, 9, 3)).Core(task)
	if answer := core.Join(task, []Solved{{core.Components(task)[0], engine.Answer{Verdict: qbf.Sat}}}); answer.Decided() {
		t.Errorf("got %v without a proof for the part", answer)
	}
}

// necklace returns three paths between two bits, which only merges can undo.
func necklace(bits int) *qbf.Graph {
	g := &qbf.Graph{Bits: bits}
	ends := [3]int32{1, 1, 1}
	for bit := int32(3); int(bit) <= bits; bit++ {
		g.Clauses = append(g.Clauses, []int32{ends[bit%3], bit})
		ends[bit%3] = bit
	}
	for _, end := range ends {
		g.Clauses = append(g.Clauses, []int32{end, 2})
	}
	return g
}

func TestProofOfManyFrames(t *testing.T) {
	if testing.Short() {
		t.Skip("a frame holds a megabyte")
	}
	g := necklace(150_000)
	checkProof(t, g, proveByReduction(g))
}

// BenchmarkCertificate writes and checks the proof for a graph that the reductions decide.
func BenchmarkCertificate(b *testing.B) {
	for _, bits := range []int{30_000, 300_000} {
		g := necklace(bits)
		b.Run(fmt.Sprintf("bits=%d/write", bits), func(b *testing.B) {
			for b.Loop() {
				proveByReduction(g)
			}
		})
		b.Run(fmt.Sprintf("bits=%d/check", bits), func(b *testing.B) {
			answer := proveByReduction(g)
			for b.Loop() {
				checkProof(b, g, answer)
			}
		})
	}
}
