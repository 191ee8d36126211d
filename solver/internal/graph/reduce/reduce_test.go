package reduce

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/cegar"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func drawRand(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
}

func liftWitness(p Part, negations qbf.Negations) qbf.Negations {
	return p.Stack.Lift(race.Unlimited(1), engine.Answer{Verdict: qbf.Unsat, Negations: negations}).Negations
}

// mixedGraph draws clauses of one to four bits, most of them two or three.
func mixedGraph(r *rand.Rand, bits, clauses int) *qbf.Graph {
	g := &qbf.Graph{Bits: bits}
	for range clauses {
		size := []int{1, 2, 2, 2, 2, 3, 3, 3, 3, 4}[r.IntN(10)]
		g.Clauses = append(g.Clauses, brute.UniformGraph(r, bits, 1, size).Clauses...)
	}
	return g
}

func TestEachStepKeepsTheVerdictAndLiftsWitnesses(t *testing.T) {
	for name, step := range map[string]func(Part, *race.Task) []Part{
		"surplus":    func(p Part, t *race.Task) []Part { return []Part{p.Surplus(t)} },
		"eliminate":  func(p Part, t *race.Task) []Part { return []Part{p.Eliminate(t)} },
		"components": Part.Components,
		"all":        Part.Reduce,
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			r, task := drawRand(t), race.Unlimited(1)
			bits := 2 + r.IntN(4)
			g := mixedGraph(r, bits, bits+r.IntN(4))
			verdict := qbf.Sat
			for _, part := range step(Whole(g), task) {
				if answer := cegar.Solve(task, part.Graph); answer.Verdict == qbf.Unsat {
					verdict = qbf.Unsat
					if err := brute.CheckNegations(g, liftWitness(part, answer.Negations)); err != nil {
						t.Fatalf("%v: %v", g, err)
					}
				}
			}
			if want := brute.Graph(g); verdict != want {
				t.Fatalf("%v: got %v, want %v", g, verdict, want)
			}
		}))
	}
}

// hasSurplus reports whether every set of bits that occur lies in more clauses than it has members.
func hasSurplus(g *qbf.Graph) bool {
	var masks []uint
	var occurring uint
	for _, clause := range g.Clauses {
		var mask uint
		for _, bit := range clause {
			mask |= 1 << (bit - 1)
		}
		masks, occurring = append(masks, mask), occurring|mask
	}
	for set := occurring; set != 0; set = (set - 1) & occurring {
		touched := slices.DeleteFunc(slices.Clone(masks), func(mask uint) bool { return mask&set == 0 })
		if len(touched) <= bits.OnesCount(set) {
			return false
		}
	}
	return true
}

func TestReduceLeavesNothingToReduce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r, task := drawRand(t), race.Unlimited(1)
		g := mixedGraph(r, 12, 9+r.IntN(10))
		if surplus := Whole(g).Surplus(task).Graph; !hasSurplus(surplus) {
			t.Fatalf("%v leaves %v", g, surplus)
		}
		for _, part := range Whole(g).Reduce(task) {
			if g := part.Graph; g.Bits > 0 && (!hasSurplus(g) || eliminable(g)) {
				t.Fatalf("%v can be reduced further", g)
			}
		}
	})
}

// splitTree draws a graph that resolution alone refutes, through long resolvents: it undoes one
// resolution after another, with the bits of a clause going to one half or to both.
func splitTree(r *rand.Rand, bits int) *qbf.Graph {
	clauses := [][]int32{{}}
	for bit := range int32(bits) {
		at := max(0, len(clauses)-1-r.IntN(2))
		left, right := []int32{bit + 1}, []int32{bit + 1}
		for _, old := range clauses[at] {
			side := r.IntN(20)
			if side < 3 {
				left = append(left, old)
			}
			if side > 0 {
				right = append(right, old)
			}
		}
		clauses[at] = left
		clauses = append(clauses, right)
	}
	r.Shuffle(len(clauses), func(i, j int) { clauses[i], clauses[j] = clauses[j], clauses[i] })
	return &qbf.Graph{Bits: bits, Clauses: clauses}
}

func TestLongResolventsLift(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRand(t)
		g := splitTree(r, 1+r.IntN(100))
		part := Whole(g).Eliminate(race.Unlimited(1))
		if part.Graph.Bits != 0 {
			t.Fatalf("%v leaves %v", g, part.Graph)
		}
		if err := brute.CheckNegations(g, liftWitness(part, part.Graph.Clauses)); err != nil {
			t.Fatalf("%v: %v", g, err)
		}
	})
}

func TestWeightIsNeverRoundedDown(t *testing.T) {
	// Clauses of 1, 2, ..., 70 and again 70 bits weigh exactly 1.
	g := &qbf.Graph{Bits: 70}
	var clause []int32
	for bit := range int32(g.Bits) {
		clause = append(clause, bit+1)
		g.Clauses = append(g.Clauses, clause)
	}
	g.Clauses = append(g.Clauses, clause)
	if parts := Whole(g).Components(race.Unlimited(1)); len(parts) != 1 {
		t.Errorf("weight 1 leaves %d parts, want 1", len(parts))
	}
	g.Clauses = g.Clauses[:40]
	if parts := Whole(g).Components(race.Unlimited(1)); len(parts) != 0 {
		t.Errorf("a weight below 1 leaves %d parts, want 0", len(parts))
	}
}

func TestSparseBitsKeepTheirNames(t *testing.T) {
	g := &qbf.Graph{Bits: math.MaxInt32, Clauses: [][]int32{{math.MaxInt32}, {5, math.MaxInt32}, {5}}}
	part := Whole(g).Reduce(race.Unlimited(1))[0]
	if err := brute.CheckNegations(g, liftWitness(part, part.Graph.Clauses)); err != nil {
		t.Error(err)
	}
}

func TestRelaxationOnlyHelpsTheAdversary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r, task := drawRand(t), race.Unlimited(1)
		g, most := brute.UniformGraph(r, 5, 6+r.IntN(6), 3), r.IntN(5)
		relaxed := Whole(g).Relax(task, most)
		if relaxed.Graph.Bits > most || brute.Graph(relaxed.Graph) == qbf.Sat && brute.Graph(g) != qbf.Sat {
			t.Fatalf("%v relaxes to %v, for at most %d bits", g, relaxed.Graph, most)
		}
		if answer := relaxed.Stack.Lift(task, engine.Answer{Verdict: qbf.Unsat}); answer.Decided() {
			t.Fatalf("Unsat lifts to %v", answer.Verdict)
		}
	})
}

func TestTrioProvesOnlySatGraphs(t *testing.T) {
	r, task := rand.New(rand.NewPCG(1, 0)), race.Unlimited(1)
	var proved int
	for range 200 {
		g := brute.UniformGraph(r, 4, 5+r.IntN(3), 2+r.IntN(2))
		answer := NewTrio(task, g).Prove(task, func(g *qbf.Graph) engine.Answer { return engine.Answer{Verdict: brute.Graph(g)} })
		if !answer.Decided() {
			continue
		}
		if proved++; answer.Verdict != qbf.Sat || brute.Graph(g) != qbf.Sat {
			t.Fatalf("%v is %v, but a trio says %v", g, brute.Graph(g), answer.Verdict)
		}
	}
	if proved < 20 {
		t.Errorf("only %d graphs were proved", proved)
	}
}
