package playbook

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
)

func exists(c *aig.Circuit, l aig.Lit, inputs ...aig.Lit) aig.Lit {
	for _, input := range inputs {
		cofactor := func(value aig.Lit) aig.Lit {
			copier := aig.NewCopier(c, c, func(other aig.Lit) aig.Lit { return other })
			copier.Set(input, value)
			return copier.Copy(l)
		}
		l = c.Or(cofactor(aig.False), cofactor(aig.True))
	}
	return l
}

// The engines' tests cover books and trees, but their trees are seldom uneven. A short line leaves
// both players' later inputs free, and no choice in a longer one may come to read those.
func TestUnevenTrees(t *testing.T) {
	refuted := 0
	for seed := range uint64(150) {
		r, task := rand.New(rand.NewPCG(seed, 1)), race.Unlimited(seed)
		f := &aig.Formula{Circuit: aig.New(task), Levels: []int32{0}}
		blocks := make([][]aig.Lit, 5)
		for level, size := range []int{4, 1, 2, 1, 3} {
			for range size {
				blocks[level], f.Levels = append(blocks[level], f.NewInput()), append(f.Levels, int32(level))
			}
		}
		inputs, u, v := slices.Concat(blocks...), blocks[1][0], blocks[3][0]
		pick := func() aig.Lit { return inputs[r.IntN(len(inputs))] ^ aig.Lit(r.IntN(2)) }
		f.Root = aig.True
		for range 40 {
			f.Root = f.And(f.Root, f.And(pick(), pick(), pick()).Not())
		}
		short := exists(f.Circuit, f.And(f.Root, u.Not()), inputs[4:]...)
		long := exists(f.Circuit, f.And(f.Root, u), append(blocks[4], u)...)
		long = exists(f.Circuit, exists(f.Circuit, long.Not(), v).Not(), blocks[2]...)
		if exists(f.Circuit, f.And(short, long), blocks[0]...) != aig.False {
			continue
		}
		refuted++
		play := func(input, value aig.Lit, next ...*Reply) *Reply { return &Reply{Move{{input, value}}, next} }
		book := New(task, f, qbf.Unsat)
		book.Follow(Refutation{Blocks: blocks, Replies: []*Reply{play(u, aig.False), play(u, aig.True, play(v, aig.False), play(v, aig.True))}})
		if err := gametest.CheckCircuitStrategy(f, qbf.Unsat, book.Strategy()); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if refuted < 20 {
		t.Errorf("only %d trees are refutations", refuted)
	}
}
