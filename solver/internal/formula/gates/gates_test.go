package gates_test

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

// playOut decides a circuit by trying all moves.
func playOut(task *race.Task, f *aig.Formula) engine.Answer {
	cofactor := func(goal aig.Lit, literal int32) aig.Lit {
		r := aig.NewRewriter(f.Circuit, func(input aig.Lit) aig.Lit { return input })
		r.Set(cnf.Pack(literal), aig.True)
		return r.Rewrite(goal)
	}
	known := map[aig.Lit]bool{aig.False: false, aig.True: true}
	var holds func(goal aig.Lit) bool
	holds = func(goal aig.Lit) bool {
		if _, found := known[goal]; !found {
			input := f.Cone(goal)[0]
			value := holds(cofactor(goal, input))
			if value == f.Universal(input) {
				value = holds(cofactor(goal, -input))
			}
			known[goal] = value
		}
		return known[goal]
	}
	var prefix []qbf.Block
	for i, inputs := range f.Blocks() {
		if len(inputs) > 0 {
			prefix = append(prefix, qbf.Block{Universal: i%2 == 1})
		}
		for _, input := range inputs {
			prefix[len(prefix)-1].Vars = append(prefix[len(prefix)-1].Vars, input.Var())
		}
	}
	return gatestest.PlayOutGame(task, prefix, func(played []int32) qbf.Verdict {
		goal := f.Root
		for _, literal := range played {
			goal = cofactor(goal, literal)
		}
		if holds(goal) {
			return qbf.Sat
		}
		return qbf.Unsat
	})
}

func TestAgainstBruteForce(t *testing.T) {
	gatestest.CertifiedAgainstBruteForce(t, 5, gatestest.OnCircuit(playOut))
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
		f, _ := gates.Recover(race.Unlimited(1), forallExists(3, append(test.clauses, []int32{4})))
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
	if circuit, _ := gates.Recover(race.Unlimited(1), f); !circuit.TooDeep() {
		t.Error("the chain is not reported")
	}
}

// encodeCircuit returns the clauses of a random circuit under one constraint. Every gate is used.
func encodeCircuit(r *rand.Rand, inputs, size int32) (clauses [][]int32) {
	sign := func(v int32) int32 { return v * (1 - 2*r.Int32N(2)) }
	for g := inputs + 1; g <= inputs+size; g++ {
		others := r.Perm(int(g - 2))
		a, b, c := sign(g-1), sign(int32(others[0]+1)), sign(int32(others[1]+1))
		clauses = append(clauses, [][][]int32{
			{{-g, a}, {-g, b}, {g, -a, -b}},
			{{g, a}, {g, b}, {g, c}, {-g, -a, -b, -c}},
			{{-g, a, b}, {-g, -a, -b}, {g, -a, b}, {g, a, -b}},
			{{-g, -a, b}, {-g, a, c}, {g, -a, -b}, {g, a, -c}},
		}[r.IntN(4)]...)
	}
	return append(clauses, []int32{inputs + size, inputs + size/2})
}

func TestShufflingHidesNoGate(t *testing.T) {
	const universals, inputs, size = 5, 10, 80
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 3))
		clauses, names := encodeCircuit(r, inputs, size), r.Perm(inputs+size-universals)
		for _, clause := range clauses {
			for i, literal := range clause {
				if v := cnf.Var(literal); v > universals {
					name := int32(names[v-universals-1])
					clause[i] = cnf.WithSign(name+universals+1, literal) * (1 - name%2*2)
				}
			}
		}
		r.Shuffle(len(clauses), func(i, j int) { clauses[i], clauses[j] = clauses[j], clauses[i] })
		if circuit, _ := gates.Recover(race.Unlimited(1), forallExists(universals, clauses)); len(circuit.Levels)-1 > inputs {
			t.Errorf("seed %d: %d inputs, want %d", seed, len(circuit.Levels)-1, inputs)
		}
	}
}

// guardedKinds holds the formulas that each rule for guards is meant for.
var guardedKinds = map[string]func(*rand.Rand, int) *qbf.Formula{"gates.unguard": gatestest.Guarded, "gates.excuses": gatestest.Conditional}

func TestRulesForGuardsDefineMore(t *testing.T) {
	for rule, draw := range guardedKinds {
		var inputs [2]int // without the rule, and with it
		for seed := range uint64(50) {
			f := engine.Normalize(draw(rand.New(rand.NewPCG(seed, 5)), 2)).Formula
			for on := range inputs {
				gametest.With(func(task *race.Task, f *qbf.Formula) engine.Answer {
					circuit, _ := gates.Recover(task, f)
					inputs[on] += len(circuit.Levels) - 1
					return engine.Answer{}
				}, rule, float64(on))(race.Unlimited(1), f)
			}
		}
		if inputs[1] >= inputs[0] {
			t.Errorf("%s leaves %d of %d inputs", rule, inputs[1], inputs[0])
		}
	}
}

func TestRulesForGuardsAgainstBruteForce(t *testing.T) {
	for rule, draw := range guardedKinds {
		for seed := range uint64(600) {
			r, task := rand.New(rand.NewPCG(seed, 5)), gametest.Task(seed, true)
			f := engine.Normalize(draw(r, 2+r.IntN(4))).Formula
			if err := gametest.CheckAnswer(task, f, gatestest.OnCircuit(playOut)(task, f)); err != nil {
				t.Fatalf("%s, seed %d: %v", rule, seed, err)
			}
		}
	}
}

func TestOrientationForgetsTheSigns(t *testing.T) {
	for signs := range aig.Lit(16) {
		// For all a, b there are c, d: (a ∨ c) ∧ (a ∨ b) ∧ (d = c), with each choice of signs.
		task := race.Unlimited(1)
		f := &aig.Formula{Circuit: aig.New(task), Levels: []int32{0, 1, 1, 2, 2}}
		a, b, c, d := f.NewInput(), f.NewInput(), f.NewInput(), f.NewInput()
		build := func(a, b, c, d aig.Lit) aig.Lit { return f.And(f.Or(a, c), f.Or(b, a), f.Xor(d, c).Not()) }
		f.Root = build(a^signs&1, b^signs>>1&1, c^signs>>2&1, d^signs>>3)
		gates.Orient(task, f)
		if want := build(a, b, c.Not(), d.Not()); f.Root != want {
			t.Errorf("signs %04b: the root is %v, want %v", signs, f.Root, want)
		}
	}
}

func TestOrientationKeepsSignsThatLeanOneWay(t *testing.T) {
	task := race.Unlimited(1)
	f := &aig.Formula{Circuit: aig.New(task), Levels: make([]int32, 21)}
	var inputs []aig.Lit
	for range f.Levels[1:] {
		inputs = append(inputs, f.NewInput())
	}
	f.Root = f.And(inputs...)
	if gates.Orient(task, f); f.Root != f.And(inputs...) {
		t.Errorf("the root has the fanins %v", f.Fanins(f.Root.Var()))
	}
}
