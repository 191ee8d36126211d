// Package gatestest tests engines on formulas that encode circuits, in the ways real encoders do.
package gatestest

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
)

var circuits = flag.Int("circuits", 1500, "random circuits to compare with brute force")

// AgainstBruteForce checks verdicts and witnesses on seeded random formulas of 2 to mostBlocks blocks.
func AgainstBruteForce(t *testing.T, mostBlocks int, solve gametest.Engine) {
	t.Helper()
	compare(t, mostBlocks, solve, false)
}

// CertifiedAgainstBruteForce is AgainstBruteForce with a strategy asked for in most cases.
func CertifiedAgainstBruteForce(t *testing.T, mostBlocks int, solve gametest.Engine) {
	t.Helper()
	compare(t, mostBlocks, solve, true)
}

func compare(t *testing.T, mostBlocks int, solve gametest.Engine, certify bool) {
	t.Helper()
	count := *circuits
	if testing.Short() {
		count /= 10
	}
	verdicts := map[qbf.Verdict]int{}
	for seed := range uint64(count) {
		r := rand.New(rand.NewPCG(seed, 2))
		f := engine.Normalize(draw(r, 2+r.IntN(mostBlocks-1))).Formula
		task := gametest.Task(seed, certify)
		answer := solve(task, f)
		if err := gametest.CheckAnswer(task, f, answer); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		verdicts[answer.Verdict]++
	}
	if min(verdicts[qbf.Sat], verdicts[qbf.Unsat]) < count/5 {
		t.Errorf("the formulas are too one-sided to test much: %v", verdicts)
	}
}

func draw(r *rand.Rand, blocks int) *qbf.Formula {
	switch r.IntN(9) {
	case 0:
		return brute.RandomFormula(r, 12, blocks)
	case 1:
		return brute.RandomCircuit(r, 9, 8, blocks)
	case 2:
		return gametest.Contested(r, blocks, 1+r.IntN(12/blocks))
	case 3:
		return Guarded(r, blocks)
	case 4:
		return Conditional(r, blocks)
	default:
		return implication(r, blocks)
	}
}

// encoder writes gates as clauses.
type encoder struct {
	*qbf.Formula
	random *rand.Rand
	levels []int // by variable
	pool   []int32
}

// implication draws "these equations imply those", over random gates of up to nine inputs.
func implication(r *rand.Rand, blocks int) *qbf.Formula {
	e := encoder{Formula: &qbf.Formula{Prefix: make([]qbf.Block, blocks)}, random: r, levels: []int{0}}
	for level := range e.Prefix {
		e.Prefix[level].Universal = (blocks-level)%2 == 0
	}
	var sides [2][]int32 // what the universal and the existential player want
	for i, inputs := 0, 4+r.IntN(6); i < inputs; i++ {
		level := i * blocks / inputs
		input := e.newVar(level)
		if side := &sides[(blocks-level)%2]; i > 0 && r.IntN(2) == 0 {
			*side = append(*side, e.equation(input)...)
		}
		e.pool = append(e.pool, input)
	}
	for range 1 + r.IntN(3) {
		sides[1] = append(sides[1], e.randomGate())
	}
	r.Shuffle(len(e.Clauses), func(i, j int) { e.Clauses[i], e.Clauses[j] = e.Clauses[j], e.Clauses[i] })
	root := []int32{-e.and(sides[0]...), e.and(sides[1]...)}
	if r.IntN(2) == 0 {
		root = []int32{-e.and(-root[0], -root[1])}
	}
	e.Clauses = append(e.Clauses, root)
	if r.IntN(3) == 0 {
		for _, block := range e.Prefix {
			r.Shuffle(len(block.Vars), func(i, j int) { block.Vars[i], block.Vars[j] = block.Vars[j], block.Vars[i] })
		}
	}
	return e.Formula
}

func (e *encoder) newVar(level int) int32 {
	v := int32(len(e.levels))
	e.levels, e.Prefix[level].Vars = append(e.levels, level), append(e.Prefix[level].Vars, v)
	return v
}

func (e *encoder) pick() int32 {
	return e.pool[e.random.IntN(len(e.pool))] * (1 - 2*e.random.Int32N(2))
}

// equation returns conjuncts that define an input: an equivalence, or the clauses of a gate.
func (e *encoder) equation(input int32) []int32 {
	a, b := e.randomGate(), e.pick()
	if e.random.IntN(2) == 0 {
		const xor = 0b0110
		return []int32{e.table(xor, input, a)}
	}
	return []int32{-e.and(input, -a), -e.and(input, -b), -e.and(-input, a, b)}
}

func (e *encoder) randomGate() int32 {
	inputs := []int32{e.pick(), e.pick(), e.pick()}[:2+e.random.IntN(2)]
	var out int32
	if e.random.IntN(2) == 0 {
		out = -e.and(inputs...)
	} else {
		out = e.table(e.random.Uint(), inputs...)
	}
	e.pool = append(e.pool, cnf.Var(out))
	return out
}

func (e *encoder) and(inputs ...int32) int32 {
	out := e.newOutput(inputs)
	clauses := [][]int32{{out}}
	for _, input := range inputs {
		clauses[0] = append(clauses[0], -input)
		clauses = append(clauses, []int32{-out, input})
	}
	e.add(out, clauses)
	return out
}

// table returns the gate with the given truth table, as one clause a row.
func (e *encoder) table(truth uint, inputs ...int32) int32 {
	out := e.newOutput(inputs)
	clauses := make([][]int32, 1<<len(inputs))
	for row := range clauses {
		clauses[row] = []int32{out * (2*int32(truth>>row&1) - 1)}
		for i, input := range inputs {
			clauses[row] = append(clauses[row], input*(1-2*int32(row>>i&1)))
		}
	}
	e.add(out, clauses)
	return out
}

// newOutput mostly binds a gate innermost; else as early as it can be, or even earlier.
func (e *encoder) newOutput(inputs []int32) int32 {
	level := len(e.Prefix) - 1
	if e.random.IntN(8) == 0 {
		level = 0
		for _, input := range inputs[:e.random.IntN(2)*len(inputs)] {
			level = max(level, e.levels[cnf.Var(input)])
		}
		if e.Prefix[level].Universal {
			level++
		}
	}
	return e.newVar(level)
}

// add adds a gate's clauses, or now and then only those of one direction.
func (e *encoder) add(out int32, clauses [][]int32) {
	if e.random.IntN(12) == 0 {
		dropped := out * (1 - 2*e.random.Int32N(2))
		clauses = slices.DeleteFunc(clauses, func(clause []int32) bool { return clause[0] == dropped })
	}
	e.Clauses = append(e.Clauses, clauses...)
}

// Conditional draws a circuit's clauses, and adds a literal to all those that hold a variable past
// some number. It does that twice.
func Conditional(r *rand.Rand, blocks int) *qbf.Formula {
	f := implication(r, blocks)
	for range 2 {
		excuse, past := (1+r.Int32N(4))*(1-2*r.Int32N(2)), 4+r.Int32N(8)
		for i, clause := range f.Clauses {
			if slices.ContainsFunc(clause, func(literal int32) bool { return cnf.Var(literal) > past }) {
				f.Clauses[i] = append(slices.Clip(clause), excuse)
			}
		}
	}
	return f
}

// Guarded draws a tree of ANDs and ORs in which each disjunct has a label, and each clause repeats
// the labels above it.
func Guarded(r *rand.Rand, blocks int) *qbf.Formula {
	e := encoder{Formula: &qbf.Formula{Prefix: make([]qbf.Block, blocks)}, random: r, levels: []int{0}}
	for level := range e.Prefix {
		e.Prefix[level].Universal = (blocks-level)%2 == 0
	}
	for i, inputs := 0, 5+r.IntN(3); i < inputs; i++ {
		e.pool = append(e.pool, e.newVar(i*blocks/inputs))
	}
	e.guardedClauses(nil, 2+r.IntN(2))
	return e.Formula
}

func (e *encoder) guardedClauses(guards []int32, depth int) {
	const mostVariables = 16
	for range 2 {
		clause := slices.Clone(guards)
		for range 2 {
			if depth == 0 || len(e.levels) > mostVariables || e.random.IntN(3) == 0 {
				clause = append(clause, e.pick())
				continue
			}
			label := e.newOutput([]int32{e.pick()})
			clause = append(clause, label)
			e.guardedClauses(slices.Concat(guards, []int32{-label}), depth-1)
		}
		e.Clauses = append(e.Clauses, clause)
	}
}

// OnCircuit turns an engine for circuits into one for normal formulas.
func OnCircuit(solve func(*race.Task, *aig.Formula) engine.Answer) gametest.Engine {
	return func(t *race.Task, f *qbf.Formula) engine.Answer {
		circuit, defined := gates.Recover(t, f)
		back := engine.Stack{defined, gates.Simplify(t, circuit), gates.Orient(t, circuit)}
		return back.Lift(t, solve(t, circuit))
	}
}
