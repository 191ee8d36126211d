// Package cube cuts a formula into cubes: the leaves of a decision tree that a lookahead grows. Each
// leaves an ordinary formula, and their verdicts, refutations and strategies combine into the whole's.
//
// The tree is a game tree. It starts in the outermost block, and goes on to the next only below a
// node where each earlier variable is set, implied by the clauses, or in no clause that is left.
//
// Invariant: so a node's variable could be bound outermost without changing the verdict there. Apart
// from that the lookahead is only advice: even a cube that it refutes is solved again.
package cube

import (
	"container/heap"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// mostLeaves bounds the tree, in multiples of the wanted cubes, when the lookahead refutes most.
const mostLeaves = 4

// Tree lists the nodes of a decision tree, the root first.
type Tree []Node

// Node is a decision, or a leaf if it has no variable.
type Node struct {
	Var int32 `json:",omitempty"`
	// Then is the child where the variable is true. The other child is the next node.
	Then int `json:",omitempty"`
	// Easy marks a leaf that the lookahead has decided.
	Easy bool `json:",omitempty"`
}

// Cube is the literals on the way to a leaf.
type Cube struct {
	Leaf     int
	Literals []int32
}

// Cubes lists the leaves, the easy ones last, so that dealing them in turn spreads the others evenly.
func (tree Tree) Cubes() []Cube {
	var hard, easy []Cube
	var walk func(at int, path []int32)
	walk = func(at int, path []int32) {
		switch n := tree[at]; {
		case n.Var != 0:
			walk(n.Then, append(path, n.Var))
			walk(n.Then+1, append(path, -n.Var))
		case n.Easy:
			easy = append(easy, Cube{at, slices.Clone(path)})
		default:
			hard = append(hard, Cube{at, slices.Clone(path)})
		}
	}
	walk(0, nil)
	return append(hard, easy...)
}

// Grow returns a tree with about the wanted number of cubes that the lookahead cannot refute, or
// with fewer if the formula is easy.
func (f *Formula) Grow(t *race.Task, wanted int) Tree {
	normal := engine.Normalize(f.clauses)
	branchable := len(normal.Names) - 1
	for f.circuit != nil && int(normal.Names[branchable]) > f.circuit.Vars {
		branchable-- // a gate
	}
	look := newLookahead(t, normal.Formula, int32(branchable))
	look.withTrials = f.Plain() && isStructured(normal.Clauses)
	tree, open := Tree{{}}, &buds{{literals: look.units()}}
	for open.Len() > 0 && open.Len() < wanted && len(tree) < 2*mostLeaves*wanted {
		b := heap.Pop(open).(bud)
		v, sizes := look.choose(b.literals)
		if v == 0 {
			tree[b.node].Easy = true
			continue
		}
		tree[b.node] = Node{Var: normal.Names[v], Then: len(tree)}
		for side, l := range [...]cnf.Lit{cnf.Plain(v), cnf.Plain(v).Not()} {
			heap.Push(open, bud{len(tree), b.depth + 1, sizes[side], append(slices.Clone(look.reasons), l)})
			tree = append(tree, Node{})
		}
	}
	return tree
}

// bud is a leaf that may be split.
type bud struct {
	node, depth int
	assigned    int       // variables, after propagation
	literals    []cnf.Lit // that propagate to those
}

// buds is a heap with the hardest first. The measure is that of cube-and-conquer.
type buds []bud

func (h buds) Len() int           { return len(h) }
func (h buds) Less(i, j int) bool { return h[i].depth*h[i].assigned < h[j].depth*h[j].assigned }
func (h buds) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *buds) Push(b any)        { *h = append(*h, b.(bud)) }

func (h *buds) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// Settles reports whether a verdict on a cube is the whole's: when its winner made all the decisions.
func (f *Formula) Settles(cube []int32, verdict qbf.Verdict) bool {
	return !slices.ContainsFunc(cube, func(literal int32) bool { return f.goal(cnf.Var(literal)) != verdict })
}

// Verdicts returns each node's verdict, given those of some leaves.
func (f *Formula) Verdicts(tree Tree, ofLeaf func(leaf int) qbf.Verdict) []qbf.Verdict {
	verdicts := make([]qbf.Verdict, len(tree))
	for at, n := range slices.Backward(tree) {
		if n.Var == 0 {
			verdicts[at] = ofLeaf(at)
		} else if a, b := verdicts[n.Then], verdicts[n.Then+1]; a == b || a == f.goal(n.Var) {
			verdicts[at] = a
		} else if b == f.goal(n.Var) {
			verdicts[at] = b
		}
	}
	return verdicts
}

// winningChild returns a child that has the root's verdict, and the literal that leads there.
func (n Node) winningChild(verdicts []qbf.Verdict) (child int, literal int32) {
	if verdicts[n.Then] == verdicts[0] {
		return n.Then, n.Var
	}
	return n.Then + 1, -n.Var
}
