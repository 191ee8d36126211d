package cube

import (
	"maps"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Move returns the assignment of the outermost block for a tree whose root is decided, or nil if
// that block's player loses. It is a winning leaf's assignment, with the leaf's cube.
func (f *Formula) Move(tree Tree, verdicts []qbf.Verdict, ofLeaf func(leaf int) []int32) (move []int32) {
	if len(f.prefix) == 0 || engine.WinFor(f.prefix[0]) != verdicts[0] {
		return nil
	}
	var cube []int32
	at := 0
	for tree[at].Var != 0 {
		child, literal := tree[at].winningChild(verdicts)
		at, cube = child, append(cube, literal)
	}
	value := f.valuation(slices.Concat(ofLeaf(at), cube))
	for _, v := range f.prefix[0].Vars {
		if value(v) <= 0 {
			v = -v
		}
		move = append(move, v)
	}
	return move
}

// Strategy joins the leaves' strategies for a tree whose root is decided. The winner's decisions
// become constants, and the loser's become multiplexers.
func (f *Formula) Strategy(t *race.Task, tree Tree, verdicts []qbf.Verdict, ofLeaf func(leaf int) *qbf.Strategy) *aig.Strategy {
	s := aig.NewStrategy(t)
	var join func(at int) map[int32]aig.Lit
	join = func(at int) map[int32]aig.Lit {
		n := tree[at]
		if n.Var == 0 {
			return adopt(s, ofLeaf(at))
		}
		if f.goal(n.Var) == verdicts[0] {
			child, literal := n.winningChild(verdicts)
			functions := join(child)
			if functions[n.Var] = aig.False; literal > 0 {
				functions[n.Var] = aig.True
			}
			return functions
		}
		functions, otherwise := join(n.Then), join(n.Then+1)
		for _, v := range slices.Sorted(maps.Keys(functions)) {
			// An earlier variable must not read this one, and need not: by the tree's invariant,
			// either side's function serves.
			if f.block(v) > f.block(n.Var) {
				functions[v] = s.Ite(s.Input(n.Var), functions[v], otherwise[v])
			}
		}
		return functions
	}
	s.Functions = join(0)
	return s
}

// adopt copies a leaf's gates into s, and returns its functions.
func adopt(s *aig.Strategy, leaf *qbf.Strategy) map[int32]aig.Lit {
	images := []aig.Lit{aig.False}
	image := func(literal uint32) aig.Lit { return images[literal/2] ^ cnf.Lit(literal).Sign() }
	for _, v := range leaf.Inputs {
		images = append(images, s.Input(v))
	}
	for _, gate := range leaf.Gates {
		images = append(images, s.And(image(gate[0]), image(gate[1])))
	}
	functions := make(map[int32]aig.Lit, len(leaf.Outputs))
	for _, output := range leaf.Outputs {
		functions[output.Var] = image(output.Literal)
	}
	return functions
}
