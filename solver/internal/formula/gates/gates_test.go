package gates_test

import (
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

// playOut decides a circuit by trying all moves, and leaves the first player's winning one.
func playOut(_ *race.Task, recovered *aig.Formula) engine.Answer {
	match, values := recovered.Match(), map[aig.Lit]aig.Lit{}
	move := func(input aig.Lit) bool { return values[input] == aig.True }
	var wins func(blocks [][]aig.Lit, goal aig.Lit) bool
	wins = func(blocks [][]aig.Lit, goal aig.Lit) bool {
		if len(blocks) == 0 || goal.Var() == 0 {
			return goal == aig.True
		}
		for row := range 1 << len(blocks[0]) {
			for i, input := range blocks[0] {
				values[input] = aig.Lit(row >> i & 1)
			}
			rest := aig.NewRewriter(recovered.Circuit, func(input aig.Lit) aig.Lit {
				if slices.Contains(blocks[0], input) {
					return values[input]
				}
				return input
			}).Rewrite(goal)
			if !wins(blocks[1:], rest.Not()) {
				return true
			}
		}
		return false
	}
	verdict := match.Verdict(wins(match.Blocks, match.Goal))
	return engine.Answer{Verdict: verdict, Assignment: recovered.Move(move)}
}

func TestAgainstBruteForce(t *testing.T) {
	gatestest.AgainstBruteForce(t, 4, gatestest.OnCircuit(playOut))
}

func forallExists(universals int32, clauses [][]int32) *qbf.Formula {
	f := &qbf.Formula{Prefix: []qbf.Block{{Universal: true}, {}}, Clauses: clauses}
	for v := range int32(f.MaxVar()) {
		block := &f.Prefix[min(v/universals, 1)]
		block.Vars = append(block.Vars, v+1)
	}
	return f
}

func TestEachKindOfGateIsRecovered(t *testing.T) {
	const a, b, c = aig.Lit(2), aig.Lit(4), aig.Lit(6) // the inputs
	for name, test := range map[string]struct {
		clauses [][]int32
		kind    aig.Kind
		fanins  []aig.Lit
	}{
		"and":         {[][]int32{{-4, 1}, {-4, 2}, {-4, 3}, {4, -1, -2, -3}}, aig.And, []aig.Lit{a, b, c}},
		"one-sided":   {[][]int32{{-4, 1}, {-4, -3}}, aig.And, []aig.Lit{a, c.Not()}},
		"equivalence": {[][]int32{{-4, 3}, {4, -3}}, aig.And, []aig.Lit{c}},
		"xor":         {[][]int32{{-4, 1, 3}, {-4, -1, -3}, {4, -1, 3}, {4, 1, -3}}, aig.Xor, []aig.Lit{a, c}},
		"ite":         {[][]int32{{-4, -1, 2}, {-4, 1, 3}, {4, -1, -2}, {4, 1, -3}}, aig.Ite, []aig.Lit{a, b, c}},
		"constant":    {[][]int32{{4, 3}, {4, -3}}, aig.And, nil},
	} {
		f := gates.Recover(race.Unlimited(1), forallExists(3, append(test.clauses, []int32{4})))
		if want := f.Gate(test.kind, test.fanins); f.Root != want {
			t.Errorf("%s: the root is %v, want %v", name, f.Root, want)
		}
	}
}

func TestDefinitionsUnderAnImplicationAreSubstituted(t *testing.T) {
	// For all x, y, z there is e: if z = x ∧ y, then e = x ∧ y and e = z.
	task := race.Unlimited(1)
	f := &aig.Formula{Circuit: aig.New(task), Levels: []int32{0, 1, 1, 1, 2}}
	x, y, z, e := f.NewInput(), f.NewInput(), f.NewInput(), f.NewInput()
	premise := f.And(f.Or(z.Not(), x), f.Or(z.Not(), y), f.And(z.Not(), x, y).Not())
	f.Root = f.Or(premise.Not(), f.And(f.Xor(e, f.And(x, y)).Not(), f.Xor(e, z).Not()))
	if gates.Simplify(task, f); f.Root != aig.True {
		t.Errorf("blocks %v remain", f.Blocks())
	}
}

func TestLongChainIsReportedAsTooDeep(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a large formula")
	}
	var clauses [][]int32
	v := int32(3)
	for ; v <= aig.MostDepth+10; v++ {
		input := 1 + v%2
		clauses = append(clauses, []int32{-v, 1 - v}, []int32{-v, input}, []int32{v, v - 1, -input})
	}
	f := engine.Normalize(forallExists(2, append(clauses, []int32{v - 1}))).Formula
	if !gates.Recover(race.Unlimited(1), f).TooDeep() {
		t.Error("the chain is not reported")
	}
}
