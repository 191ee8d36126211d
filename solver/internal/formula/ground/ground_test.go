package ground

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/clausal"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
)

func TestCircuits(t *testing.T) {
	grounded := 0
	gametest.OnCircuits(t, 8, func(task *race.Task, f *aig.Formula) engine.Answer {
		answer := Solve(task, f.Clone(task), clausal.Solve)
		if !answer.Decided() {
			return clausal.Solve(task, f)
		}
		grounded++
		return answer
	})
	if grounded == 0 {
		t.Error("no circuit was grounded")
	}
}

// builder writes a game in which the players take cells in turn, and the first wants one of some sets.
type builder struct {
	*aig.Formula
	level int32
}

func (b *builder) block(size int) []aig.Lit {
	inputs := make([]aig.Lit, size)
	for i := range inputs {
		inputs[i], b.Levels = b.NewInput(), append(b.Levels, b.level)
	}
	b.level++
	return inputs
}

func (b *builder) equal(x, y []aig.Lit) aig.Lit {
	same := make([]aig.Lit, len(y))
	for i := range same {
		same[i] = b.Xor(x[i], y[i]).Not()
	}
	return b.And(same...)
}

func (b *builder) implies(condition, l aig.Lit) aig.Lit { return b.Or(condition.Not(), l) }

// compactGame returns such a game in a compact encoding. After each of the second player's moves a
// flag says whether it was legal, and the colour of an empty cell is free.
func compactGame(task *race.Task, r *rand.Rand, bits, moves int) *aig.Formula {
	b := &builder{Formula: &aig.Formula{Circuit: aig.New(task), Levels: []int32{0}}}
	blocks := make([][]aig.Lit, moves)
	for i := range blocks {
		blocks[i] = b.block(bits + min(i, 1-i%2))
	}
	choice := b.NewInput()
	b.Levels = append(b.Levels, b.level-1)
	cell, history := b.block(bits), b.block(2*moves+2)
	at := func(c int) aig.Lit { return b.equal(cell, constants(c, bits)) }
	set := func() aig.Lit { return b.Or(at(r.IntN(1<<bits)), at(r.IntN(1<<bits))) }
	rest := b.implies(b.Ite(choice, set(), set()), b.And(history[2*moves], history[2*moves+1].Not()))
	for i := moves - 1; i >= 0; i-- {
		before, after, here := history[2*i:2*i+2], history[2*i+2:2*i+4], b.equal(blocks[i], cell)
		step := b.Ite(here, b.And(after[0], after[1]^aig.Constant(i%2 == 0)), b.equal(before, after))
		if i%2 == 0 {
			rest = b.And(b.implies(here, before[0].Not()), step, rest)
		} else {
			legal := blocks[i+1][bits]
			rest = b.And(b.implies(here, b.Xor(legal, before[0])), b.implies(legal, b.And(step, rest)))
		}
	}
	given := at(r.IntN(1 << bits))
	b.Root = b.And(b.Xor(history[0], given).Not(), b.implies(given, history[1]^aig.Lit(r.IntN(2))), rest)
	return b.Formula
}

func TestCompactGamesLoseTheirCellsAndKeepTheirWinner(t *testing.T) {
	const bits, moves = 2, 3
	verdicts := map[qbf.Verdict]int{}
	for seed := range uint64(18) {
		task := gametest.Task(seed, true)
		f := compactGame(task, rand.New(rand.NewPCG(seed, 1)), bits, moves)
		answer := Solve(task, f.Clone(task), func(task *race.Task, grounded *aig.Formula) engine.Answer {
			if blocks := grounded.Blocks(); len(blocks) > moves {
				t.Errorf("seed %d: the blocks %v are left", seed, blocks)
			}
			return clausal.Solve(task, grounded)
		})
		if err := gametest.CheckCircuitAnswer(task, f, answer); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		verdicts[answer.Verdict]++
	}
	if len(verdicts) < 2 {
		t.Errorf("the games are one-sided: %v", verdicts)
	}
}

// statelessGame returns a game without cells: the first player's moves must differ from the second's
// earlier ones, and in the end name a pair of neighbours.
func statelessGame(task *race.Task, r *rand.Rand, bits, moves int) *aig.Formula {
	b := &builder{Formula: &aig.Formula{Circuit: aig.New(task), Levels: []int32{0}}}
	blocks := make([][]aig.Lit, moves)
	for i := range moves - 1 {
		blocks[i] = b.block(bits)
	}
	last := b.block(3 * bits)
	blocks[moves-1] = last[:bits]
	pair := [2][]aig.Lit{last[bits : 2*bits], last[2*bits:]}
	var rules []aig.Lit
	for i := range blocks {
		for j := 1; i%2 == 0 && j < i; j += 2 {
			rules = append(rules, b.equal(blocks[i], blocks[j]).Not())
		}
	}
	for side := range pair {
		mine := aig.False
		for i := 0; i < moves; i += 2 {
			mine = b.Or(mine, b.equal(pair[side], blocks[i]))
		}
		rules = append(rules, mine)
	}
	neighbours := aig.False
	for range 1 + r.IntN(3) {
		first := r.IntN(1 << bits)
		second := (first + 1 + r.IntN(1<<bits-1)) % (1 << bits)
		neighbours = b.Or(neighbours, b.And(b.equal(pair[0], constants(first, bits)), b.equal(pair[1], constants(second, bits))))
	}
	b.Root = b.And(append(rules, neighbours)...)
	return b.Formula
}

func constants(value, bits int) []aig.Lit {
	word := make([]aig.Lit, bits)
	for i := range word {
		word[i] = aig.Lit(value >> i & 1)
	}
	return word
}

func TestStatelessGamesLoseTheirComparisonsAndKeepTheirWinner(t *testing.T) {
	verdicts := map[qbf.Verdict]int{}
	for seed := range uint64(18) {
		task := gametest.Task(seed, true)
		f := statelessGame(task, rand.New(rand.NewPCG(seed, 1)), 2, 5)
		g := &grounder{Formula: f.Clone(task), task: task}
		if g.Compact(); !g.decode() {
			t.Fatalf("seed %d: nothing was decoded", seed)
		}
		for _, node := range g.Cone(g.Root) {
			if fanins := g.Fanins(node); g.Kind(node) == aig.Xor && fanins[0].Var() <= 8 && fanins[1].Var() > 8 {
				t.Errorf("seed %d: the last block is still compared with an earlier move", seed)
			}
		}
		answer := clausal.Solve(task, g.Formula)
		if err := gametest.CheckCircuitAnswer(task, f, answer); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		verdicts[answer.Verdict]++
	}
	if len(verdicts) < 2 {
		t.Errorf("the games are one-sided: %v", verdicts)
	}
}
