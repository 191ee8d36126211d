package graphproof_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// exhaustion spells a search in a random order, with its own stages and some others.
func exhaustion(r *rand.Rand, g *qbf.Graph) []uint64 {
	proof := []uint64{4, 0, 65}
	var stages []uint64
	var spent uint64
	for _, bit := range r.Perm(g.Bits) {
		spent |= 1 << bit
		proof, stages = append(proof, uint64(bit+1)), append(stages, spent, spent|1<<r.IntN(g.Bits), 1+r.Uint64N(1<<g.Bits-1))
	}
	proof = append(proof, 0)
	for _, clause := range r.Perm(len(g.Clauses)) {
		proof = append(proof, uint64(clause+1))
	}
	slices.Sort(stages)
	slices.Reverse(stages)
	return slices.Concat(proof, []uint64{0}, stages, []uint64{0})
}

// Whatever its order and stages, an exhaustive search passes for the Sat graphs and for no others.
func TestExhaustionAgreesWithBruteForce(t *testing.T) {
	graphs := 60
	if testing.Short() {
		graphs = 10
	}
	r := rand.New(rand.NewPCG(4, 0))
	for range graphs {
		g, verdict := &qbf.Graph{Bits: 4 + r.IntN(2)}, qbf.Sat
		for verdict == qbf.Sat {
			g.Clauses = append(g.Clauses, brute.UniformGraph(r, g.Bits, 1, 2+min(r.IntN(6), 1)).Clauses...)
			verdict = brute.Graph(g)
			if proof := exhaustion(r, g); (check(g, pack(g, proof)) == nil) != (verdict == qbf.Sat) {
				t.Fatalf("%v is %v, and the check of %v says %v", g, verdict, proof, check(g, pack(g, proof)))
			}
		}
	}
}

// A clause on all bits forbids one assignment. Most of these clauses overflow the words.
func TestExhaustionOfWideBits(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 0))
	for bits, copies := range map[int]int{3: 8, 4: 16} {
		g := &qbf.Graph{Bits: bits, Clauses: slices.Repeat([][]int32{[]int32{1, 2, 3, 4}[:bits]}, copies)}
		if check(g, pack(g, exhaustion(r, g))) == nil {
			t.Errorf("%d clauses on %d bits pass", copies, bits)
		}
		g.Clauses = g.Clauses[1:]
		if err := check(g, pack(g, exhaustion(r, g))); err != nil {
			t.Errorf("%d clauses on %d bits: %v", copies-1, bits, err)
		}
	}
}
