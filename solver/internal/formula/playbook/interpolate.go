package playbook

import (
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// The replies of a tree are told apart by interpolation. The expansion is refuted once more, and
// each clause of the proof gets a selection: a path of the tree, as a function of the loser's moves.
// Invariant: a loser who meets their goal along a clause's path satisfies the clause with the
// variables of that path. So nobody beats the path of the empty clause.

const stepTicks = 30

// part is a conjunct of the expansion, which the loser needs at a leaf.
type part struct {
	leaf *branch
	goal aig.Lit
}

// selection holds, for each depth of the tree, the bits of the chosen branch's index. Those of one
// depth read only the moves before it. A nil selection stands for any path.
type selection [][]aig.Lit

// selects returns the condition that a branch is chosen, given that its parent is.
func (s selection) selects(c *aig.Circuit, at *branch) aig.Lit {
	if s == nil {
		return aig.Constant(at.index == 0)
	}
	agree := slices.Clone(s[at.depth-1])
	for bit := range agree {
		agree[bit] ^= aig.Constant(at.index>>bit&1 == 0)
	}
	return c.And(agree...)
}

// interpolator gives each clause of a refutation its selection.
type interpolator struct {
	*expansion
	trace   *trace
	encoder *aig.Encoder
	owners  []*branch
	actual  *aig.Copier // from copies to the inputs that they copy
	widths  []int       // of an index, by depth
	paths   map[*branch]selection
}

// interpolate returns a selection of a part whose goal fails.
func (x *expansion) interpolate(root *branch, parts []part) selection {
	if len(parts) == 0 {
		return nil
	}
	in := &interpolator{
		expansion: x, trace: &trace{task: x.task, memory: x.task.NewAccount()},
		owners: x.owners(root), paths: map[*branch]selection{root: nil},
	}
	defer in.trace.memory.Set(0)
	in.actual = aig.NewCopier(x.formula.Circuit, x.formula.Circuit, func(input aig.Lit) aig.Lit {
		if from, copied := x.origins[input]; copied {
			return from.input
		}
		return input
	})
	asserters := in.refute(parts)
	selections := make([]selection, len(in.trace.steps))
	for _, id := range in.trace.core() {
		switch s := in.trace.steps[id]; {
		case asserters[id] != nil:
			selections[id] = in.pathTo(asserters[id])
		case len(s.hints) == 0:
			selections[id] = in.pathTo(in.deepestOwner(s.clause))
		default:
			pivots := in.trace.replay(id)
			selections[id] = selections[s.hints[len(pivots)]]
			for i, pivot := range slices.Backward(pivots) {
				selections[id] = in.resolve(in.encoder.Source(pivot.Signed()), selections[s.hints[i]], selections[id])
			}
		}
	}
	return selections[in.trace.empty]
}

// refute traces a refutation of the parts, and returns the leaves of the clauses that assert them.
// All other clauses define gates.
func (in *interpolator) refute(parts []part) map[proof.ID]*branch {
	solver := sat.NewTraced(in.task, in.trace)
	defer solver.Release()
	in.encoder = aig.NewEncoder(in.formula.Circuit, solver)
	defer in.encoder.Release()
	asserters := map[proof.ID]*branch{}
	for _, p := range parts {
		solver.Add(in.encoder.Implying(p.goal))
		asserters[in.trace.lastInput] = p.leaf
		in.widen(p.leaf)
	}
	if solver.Solve() {
		panic("playbook: the loser beats all replies")
	}
	in.trace.falseIn = make([]proof.ID, 2*solver.Vars()+2)
	return asserters
}

// widen makes room for the indices on the path to a leaf.
func (in *interpolator) widen(leaf *branch) {
	in.widths = append(in.widths, make([]int, max(0, leaf.depth-len(in.widths)))...)
	for at := leaf; at.parent != nil; at = at.parent {
		in.widths[at.depth-1] = max(in.widths[at.depth-1], bits.Len(uint(at.index)))
	}
}

func (in *interpolator) deepestOwner(clause []cnf.Lit) *branch {
	deepest := in.owners[0]
	for _, l := range clause {
		if owner := in.owners[in.encoder.Source(l.Var()).Var()]; owner.depth > deepest.depth {
			deepest = owner
		}
	}
	return deepest
}

// pathTo returns a constant selection that passes through a branch.
func (in *interpolator) pathTo(end *branch) selection {
	path, known := in.paths[end]
	if known {
		return path
	}
	for _, width := range in.widths {
		path = append(path, make([]aig.Lit, width))
	}
	for at := end; at.parent != nil; at = at.parent {
		for bit := range path[at.depth-1] {
			path[at.depth-1][bit] = aig.Constant(at.index>>bit&1 == 1)
		}
	}
	in.task.Tick(stepTicks * len(path))
	in.paths[end] = path
	return path
}

// resolve joins the selections of a clause with the pivot and of one with its negation. The one
// that first leaves the path to the pivot's owner does without the pivot. If neither does, the pivot
// has a value in the play, and the one in which it is false is taken.
func (in *interpolator) resolve(pivot aig.Lit, with, without selection) selection {
	in.task.Tick(stepTicks * (1 + len(with)))
	if with == nil || without != nil && slices.EqualFunc(with, without, slices.Equal) {
		return without
	}
	if without == nil {
		return with
	}
	c, owner := in.formula.Circuit, in.owners[pivot.Var()]
	path := make([]*branch, owner.depth)
	for at := owner; at.parent != nil; at = at.parent {
		path[at.depth-1] = at
	}
	joined := make(selection, len(with))
	first, open := aig.False, aig.True // with is taken; neither is yet
	for depth := range joined {
		switch {
		case depth < len(path):
			stays, otherStays := with.selects(c, path[depth]), without.selects(c, path[depth])
			first = c.Or(first, c.And(open, stays.Not()))
			if open == aig.True && otherStays == aig.True {
				joined[depth] = with[depth]
			}
			open = c.And(open, stays, otherStays)
		case depth == len(path) && len(owner.children) > 0:
			// Below a leaf nothing is left to choose, and its pivots may read later moves.
			first = c.Or(first, c.And(open, in.actual.Copy(pivot).Not()))
		}
		for bit := len(joined[depth]); bit < len(with[depth]); bit++ {
			joined[depth] = append(joined[depth], c.Ite(first, with[depth][bit], without[depth][bit]))
		}
	}
	return joined
}
