package exact

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/chart"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// forkTicks bounds the work on one node of a crown: a bit in many clauses has too many splits to list.
const forkTicks = 200_000_000

// Path names a subtree to another process: for each move from the root, the bit and then the set of
// clauses that negate it.
type Path [][2]uint64

// Crown is the top of a search. The graph is Sat if no subtree below it holds a witness.
type Crown struct {
	// Paths lists the subtrees in the order of the certificate. It is empty if the root has too many.
	Paths []Path
	// Proof is set if the search certifies. Its trees are the stretches around the subtrees' trees.
	Proof Fragment
}

// Fragment is one process's part of a certificate. Its trees rest on no lemmas but its own, so the
// lemmas of several fragments can be listed one after another, repeats and all.
type Fragment struct {
	Lemmas *proof.Spool
	Trees  []*proof.Spool
}

// Cuttable lists the numbers of bits at which Cut takes a reduced component, the quickest first. Fewer
// than it has stand for a relaxation.
func Cuttable(t *race.Task, g *qbf.Graph) (sizes []int) {
	if excess := len(g.Clauses) - g.Bits; excess <= widestExcess {
		sizes = slices.DeleteFunc(relaxations(t, excess), func(bits int) bool { return bits >= g.Bits })
	}
	if _, _, fits := pack(g); fits {
		sizes = append(sizes, g.Bits)
	}
	return sizes
}

// Cut searches a graph that fits a position, and has no empty clause, level by level, until the wanted
// number of subtrees is open. It decides nothing: a node without children stays a subtree, for Search
// to look at again.
func Cut(t *race.Task, g *qbf.Graph, wanted int) (crown Crown) {
	graph, names, _ := pack(g)
	p, lemmas := newProblem(t, graph, len(names))
	defer p.memo.Release()
	if course := chart.NewCourse(t, graph); course != nil && option.ExactCharts.Get(t) > 0 {
		p.order = course.Bits
	}
	root := new(subtree)
	var leaves []*subtree
	open := []*subtree{root}
	for ; len(open) > 0 && len(open)+len(leaves) < wanted; open = open[1:] {
		children, listed := p.fork(t, open[0])
		if !listed && open[0] == root {
			return Crown{}
		} else if !listed {
			break // its neighbours would do no better
		}
		if open = append(open, children...); len(children) == 0 {
			leaves = append(leaves, open[0])
		}
	}
	leaves = append(leaves, open...)
	if lemmas != nil {
		leaves, crown.Proof.Trees = around(t, root, leaves)
		crown.Proof.Lemmas = lemmas.Frames(t)
	}
	for _, leaf := range leaves {
		crown.Paths = append(crown.Paths, leaf.path.export())
	}
	return crown
}

// fork searches the first node of a subtree, and returns its children unless they are too many.
func (p *problem) fork(t *race.Task, tree *subtree) (children []*subtree, listed bool) {
	p.pool.waiting = nil
	return race.Budgeted(t, forkTicks, func(t *race.Task) []*subtree {
		s := newSearch(t, p)
		s.cutting = true
		s.witnessBelow(tree)
		return p.pool.waiting
	})
}

// around puts the leaves in the order of the root's proof, and returns its stretches around them.
func around(t *race.Task, root *subtree, leaves []*subtree) (ordered []*subtree, trees []*proof.Spool) {
	owners := map[*certificate.Writer]*subtree{}
	for _, leaf := range leaves {
		owners[&leaf.proof] = leaf
	}
	var whole certificate.Writer // the root may be a leaf itself
	whole.Include(&root.proof)
	gaps, stretches := whole.Around(func(w *certificate.Writer) bool { return owners[w] != nil })
	for _, gap := range gaps {
		ordered = append(ordered, owners[gap])
	}
	for _, stretch := range stretches {
		trees = append(trees, stretch.Frames(t))
	}
	return ordered, trees
}

func (p path) export() Path {
	moves := make(Path, len(p))
	for i, m := range p {
		moves[i] = [2]uint64{uint64(m.bit), m.negated}
	}
	return moves
}

func (p Path) moves() (moves path) {
	for _, m := range p {
		moves = append(moves, move{int(m[0]), m[1]})
	}
	return moves
}

// Search looks for a witness in one or more subtrees of g's crown. Sat means that they hold none.
// To certify that, it returns a tree for each.
func Search(t *race.Task, g *qbf.Graph, paths []Path) (answer engine.Answer, fragment Fragment) {
	graph, names, _ := pack(g)
	starts := make([]path, len(paths))
	for i, path := range paths {
		starts[i] = path.moves()
	}
	result := decide(t, graph, len(names), starts)
	if result.trees != nil {
		fragment.Lemmas = result.lemmas.Frames(t)
	}
	for _, tree := range result.trees {
		fragment.Trees = append(fragment.Trees, tree.Frames(t))
	}
	return result.answer(g, names), fragment
}

// Stitch returns g's certificate, given the lemmas of all fragments, and the crown's stretches with
// the subtrees' trees between them.
func Stitch(t *race.Task, g *qbf.Graph, lemmas, tree *proof.Spool) *proof.Spool {
	_, names, _ := pack(g)
	var listed, stitched certificate.Writer
	listed.Continue(lemmas)
	stitched.Continue(tree)
	return assemble(t, g, names, &listed, &stitched)
}
