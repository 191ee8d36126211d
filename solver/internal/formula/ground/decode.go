package ground

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/option"
)

// Other encodings have no cells, and compare each move with the earlier ones: "it differs from all",
// "it equals one of mine". Split by the value c of the later word, these become "no earlier move is
// c" and "one of mine is c", which are gates of the position. The split changes no function.

const widestWord = 7

// word is the set of a level's signals that a node compares with those of earlier levels.
type word struct {
	bits [widestWord]aig.Lit // ascending
	size int                 // more than widestWord once bits has overflowed
}

func (w *word) add(bit aig.Lit) {
	if w.size > widestWord {
		return
	}
	if i, found := slices.BinarySearch(w.bits[:w.size], bit); !found {
		if w.size++; w.size <= widestWord {
			copy(w.bits[i+1:], w.bits[i:])
			w.bits[i] = bit
		}
	}
}

func (w *word) join(other word) {
	if other.size > widestWord {
		w.size = other.size
		return
	}
	for _, bit := range other.bits[:other.size] {
		w.add(bit)
	}
}

type decoder struct {
	*grounder
	words   []word // by node
	compare []bool // by node: it compares words at some level
	images  aig.Table
	levels  []int32        // by node
	decoded map[int32]bool // the levels that have had a word split
	failed  bool
}

// decode splits every comparison between levels by its later word. It reports false, and leaves the
// formula as it was, unless they are all narrow and a third of the levels have one.
func (g *grounder) decode() bool {
	nodes, cone := g.Nodes(), g.Cone(g.Root)
	levels := g.deepest(cone, anyLevel)
	d := &decoder{grounder: g, levels: levels, decoded: map[int32]bool{}, words: make([]word, nodes), compare: make([]bool, nodes)}
	for _, node := range cone {
		fanins := g.Fanins(node)
		g.task.Tick(4 * edgeTicks * len(fanins))
		for i, fanin := range fanins {
			if levels[fanin.Var()] == levels[node] {
				d.words[node].join(d.words[fanin.Var()])
				if g.Kind(node) == aig.Xor && levels[fanins[1-i].Var()] < levels[node] {
					d.words[node].add(fanin)
				}
			}
			d.compare[node] = d.compare[node] || d.compare[fanin.Var()] || d.words[node].size > 1
		}
	}
	root := d.rewrite(g.Root)
	if d.failed || 3*len(d.decoded) < len(g.Match().Blocks) {
		g.Truncate(nodes)
		return false
	}
	g.Root = root
	g.Compact()
	return true
}

// rewrite goes down through ANDs, and splits their fanins in groups of those that share a word.
func (d *decoder) rewrite(l aig.Lit) aig.Lit {
	if image, done := d.images.Get(l); done {
		return image
	}
	if !d.compare[l.Var()] || d.failed {
		return l
	}
	if d.Kind(l.Var()) != aig.And {
		d.failed = true
		return l
	}
	var conjuncts []aig.Lit
	var words []word
	groups := map[word][]aig.Lit{}
	for _, fanin := range d.Fanins(l.Var()) {
		if w := d.words[fanin.Var()]; w.size < 2 || w.size > widestWord || d.nests(fanin) {
			conjuncts = append(conjuncts, d.rewrite(fanin))
		} else if groups[w] = append(groups[w], fanin); len(groups[w]) == 1 {
			words = append(words, w)
		}
	}
	for _, w := range words {
		conjuncts = d.split(conjuncts, d.And(groups[w]...), w.bits[:w.size])
	}
	image := d.And(conjuncts...)
	d.images.Set(l&^1, image)
	return image ^ l.Sign()
}

// nests reports whether one of a gate's fanins compares another word than the gate's.
func (d *decoder) nests(gate aig.Lit) bool {
	return slices.ContainsFunc(d.Fanins(gate.Var()), func(fanin aig.Lit) bool {
		return d.compare[fanin.Var()] && d.words[fanin.Var()] != d.words[gate.Var()]
	})
}

// split appends, for each value of some bits, that it implies l under that value.
func (d *decoder) split(conjuncts []aig.Lit, l aig.Lit, bits []aig.Lit) []aig.Lit {
	d.decoded[d.levels[bits[0].Var()]] = true
	r, cube := aig.NewRewriter(d.Circuit, func(input aig.Lit) aig.Lit { return input }), make([]aig.Lit, len(bits))
	for value := range 1 << len(bits) {
		if d.failed = d.failed || d.Nodes() > option.GroundNodes.Get(d.task); d.failed {
			break
		}
		r.Clear()
		for i, bit := range bits {
			cube[i] = bit ^ aig.Constant(value>>i&1 == 0)
			r.Set(cube[i], aig.True)
		}
		conjuncts = append(conjuncts, d.Or(d.And(cube...).Not(), r.Rewrite(l)))
	}
	return conjuncts
}
