package playbook

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// Reply is a move of the winner, with the moves that may follow it at their next block.
type Reply struct {
	Move Move
	Next []*Reply
}

// Refutation is a tree of replies that the loser cannot beat, even when told the reply before each
// move that follows it: the expansion of the formula along the tree has no model.
type Refutation struct {
	Blocks [][]aig.Lit // of the whole game
	// Level is the loser's block that the replies answer, or -1 when the winner moves first.
	Level   int
	Replies []*Reply
	// Unless is a condition on the blocks up to Level under which the replies need not win.
	Unless aig.Lit
}

// branch is a reply at its place in the tree. The root has no move.
type branch struct {
	*Reply
	parent       *branch
	depth, index int
	children     []*branch // none where the replies are told apart by evaluation
	copies       map[aig.Lit]aig.Lit
}

// expansion is the loser's goal along the paths of a tree. Each branch has its own copies of the
// inputs that the loser sets after its move.
type expansion struct {
	*Book
	Refutation
	blockOf  map[aig.Lit]int
	rewriter *aig.Rewriter
	path     []*branch // from the root to the branch at hand
	moves    aig.Table // of the path
	copying  bool
	origins  map[aig.Lit]origin // by copy
}

type origin struct {
	input aig.Lit
	owner *branch
}

// Follow adds a case for each reply. Once a case of the first replies holds, one of its successors'
// does at each later block, and the play is won.
func (b *Book) Follow(r Refutation) {
	x := &expansion{Book: b, Refutation: r, blockOf: map[aig.Lit]int{}, origins: map[aig.Lit]origin{}}
	x.rewriter = aig.NewRewriter(b.formula.Circuit, x.image)
	for i, block := range r.Blocks {
		for _, input := range block {
			x.blockOf[input] = i
		}
		b.task.Tick(choiceTicks * len(block))
	}
	root := &branch{Reply: &Reply{Next: r.Replies}}
	leaves := x.grow(root, nil)
	var parts []part
	if len(leaves) > 1 || len(root.children) > 0 && r.Unless != aig.False {
		parts = x.instantiate(leaves)
		if r.Unless != aig.False {
			parts = append(parts, part{&branch{parent: root, depth: 1, index: len(root.children)}, r.Unless.Not()})
		}
	}
	x.copying = false
	x.write(root, aig.True, x.interpolate(root, parts))
}

// block returns where the replies to a branch are played.
func (x *expansion) block(at *branch) int { return x.Level + 1 + 2*at.depth }

// grow builds the branches below one, and appends the leaves. Replies in the last block get no
// branches: nothing is copied after them, so whether one wins can be read off the goal.
func (x *expansion) grow(at *branch, leaves []*branch) []*branch {
	if len(at.Next) == 0 || x.block(at) == len(x.Blocks)-1 {
		return append(leaves, at)
	}
	for i, reply := range at.Next {
		at.children = append(at.children, &branch{Reply: reply, parent: at, depth: at.depth + 1, index: i})
		leaves = x.grow(at.children[i], leaves)
	}
	return leaves
}

// instantiate returns the loser's goal at each leaf.
func (x *expansion) instantiate(leaves []*branch) []part {
	x.copying = true
	parts := make([]part, len(leaves))
	for i, leaf := range leaves {
		var goals []aig.Lit
		for _, reply := range leaf.Next {
			goals = append(goals, x.goal(leaf, reply.Move))
		}
		if len(goals) == 0 {
			goals = append(goals, x.goal(leaf, nil))
		}
		parts[i] = part{leaf, x.formula.And(goals...)}
	}
	return parts
}

// goal returns the loser's goal after the moves that lead to a leaf, and a last one.
func (x *expansion) goal(leaf *branch, last Move) aig.Lit {
	x.path = append(x.path[:0], make([]*branch, leaf.depth+1)...)
	x.moves.Clear()
	x.play(last)
	for at := leaf; at != nil; at = at.parent {
		x.path[at.depth] = at
		x.play(at.Move)
	}
	x.rewriter.Clear()
	return x.rewriter.Rewrite(x.formula.Root) ^ aig.Constant(!x.universal)
}

func (x *expansion) play(move Move) {
	for _, choice := range move {
		x.moves.Set(choice.Input, choice.Value)
	}
	x.task.Tick(choiceTicks + len(move))
}

// image returns what an input becomes along the path. Past its end both players' inputs are free.
func (x *expansion) image(input aig.Lit) aig.Lit {
	if value, set := x.moves.Get(input); set {
		return x.rewriter.Rewrite(value)
	}
	block, leaf := x.blockOf[input], x.path[len(x.path)-1]
	switch winners := (block-x.Level)%2 == 1; {
	case block <= x.Level:
		return input
	case winners && (block < x.block(leaf) || len(leaf.Next) > 0):
		return aig.False
	case !x.copying:
		return input
	}
	owner := x.path[min((block-x.Level)/2, leaf.depth)]
	if owner.copies == nil {
		owner.copies = map[aig.Lit]aig.Lit{}
	}
	copied, found := owner.copies[input]
	if !found {
		copied = x.formula.NewInput()
		owner.copies[input], x.origins[copied] = copied, origin{input, owner}
	}
	x.task.Tick(2 * choiceTicks)
	return copied
}

// write adds the cases below a branch, given the condition that the play reaches it.
func (x *expansion) write(at *branch, reached aig.Lit, chosen selection) {
	for _, child := range at.children {
		when := x.formula.And(reached, chosen.selects(x.formula.Circuit, child))
		x.Add(x.block(at), when, child.Move)
		x.write(child, when, chosen)
	}
	if len(at.children) > 0 {
		return
	}
	for i, reply := range at.Next {
		wins := aig.True
		if i < len(at.Next)-1 || at.depth == 0 && x.Unless != aig.False {
			wins = x.goal(at, reply.Move).Not()
		}
		x.Add(x.block(at), x.formula.And(reached, wins), reply.Move)
	}
}

// owners returns, by node, the deepest branch whose copies it depends on.
func (x *expansion) owners(root *branch) []*branch {
	owners := make([]*branch, x.formula.Nodes())
	for node := range int32(len(owners)) {
		owners[node] = root
		if x.formula.Kind(node) == aig.Input && int(node) >= len(x.formula.Levels) {
			if from, copied := x.origins[cnf.Plain(node)]; copied {
				owners[node] = from.owner
			}
		}
		for _, fanin := range x.formula.Fanins(node) {
			if owner := owners[fanin.Var()]; owner.depth > owners[node].depth {
				owners[node] = owner
			}
		}
		x.task.Tick(choiceTicks)
	}
	return owners
}
