package clausal

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	edgeTicks = 5
	manyUsers = 2
)

// node is what the search knows of an input or a gate.
type node struct {
	valuedAt int64
	level    int32 // the deepest of its inputs'
	value    bool
	users    uint8 // gates that have it as a fanin, up to manyUsers
}

// board is the circuit, cut into levels, with the current play.
type board struct {
	task      *race.Task
	circuit   *aig.Circuit
	blocks    [][]aig.Lit
	root      aig.Lit
	nodes     []node
	originals int // the nodes below are inputs of the formula; later inputs are copies
	clock     int64
	movedAt   []int64 // by level: a gate's value is stale when it is older
}

func newBoard(t *race.Task, f *aig.Formula) *board {
	b := &board{task: t, circuit: f.Circuit, blocks: f.Blocks(), nodes: make([]node, len(f.Levels)), originals: len(f.Levels)}
	b.movedAt = make([]int64, len(b.blocks))
	for depth, block := range b.blocks {
		for _, input := range block {
			b.nodes[input.Var()].level = int32(depth)
		}
	}
	b.adopt(0)
	b.root = b.stratify(f.Root)
	for n := range b.nodes { // the gates that stratify replaced are no users
		b.nodes[n].users = 0
	}
	for _, n := range b.circuit.Cone(b.root) {
		b.countUses(n)
	}
	return b
}

// adopt gives the circuit's new gates their levels, and its new inputs the given one.
func (b *board) adopt(depth int) {
	if b.circuit.Nodes() > cap(b.nodes) {
		b.nodes = slices.Grow(b.nodes, b.circuit.Nodes())
	}
	for n := int32(len(b.nodes)); int(n) < b.circuit.Nodes(); n++ {
		level := depth
		if b.circuit.Kind(n) != aig.Input {
			level = b.deepest(b.circuit.Fanins(n))
		}
		b.nodes = append(b.nodes, node{level: int32(level)})
		b.countUses(n)
	}
}

func (b *board) countUses(gate int32) {
	for _, fanin := range b.circuit.Fanins(gate) {
		n := &b.nodes[fanin.Var()]
		n.users = min(n.users+1, manyUsers)
	}
}

// stratify rebuilds a cone so that each AND has one fanin for all levels before its own.
func (b *board) stratify(root aig.Lit) aig.Lit {
	images := make([]aig.Lit, b.circuit.Nodes())
	image := func(l aig.Lit) aig.Lit { return images[l.Var()] ^ l.Sign() }
	var fanins []aig.Lit
	for _, n := range b.circuit.Cone(root) {
		fanins = fanins[:0]
		for _, fanin := range b.circuit.Fanins(n) {
			fanins = append(fanins, image(fanin))
		}
		switch kind := b.circuit.Kind(n); kind {
		case aig.Input:
			images[n] = cnf.Plain(n)
		case aig.And:
			images[n] = b.chain(fanins)
		default:
			images[n] = b.circuit.Gate(kind, fanins)
		}
		b.adopt(0)
	}
	return image(root)
}

// chain returns the conjunction of the literals, level by level. It overwrites them.
func (b *board) chain(lits []aig.Lit) aig.Lit {
	slices.SortFunc(lits, func(x, y aig.Lit) int { return cmp.Compare(b.levelOf(x), b.levelOf(y)) })
	start := 0
	for end := 1; end < len(lits); end++ {
		if b.levelOf(lits[end]) != b.levelOf(lits[end-1]) {
			lits[end-1], start = b.circuit.And(lits[start:end]...), end-1
		}
	}
	return b.circuit.And(lits[start:]...)
}

func (b *board) goal(player int) aig.Lit { return b.root ^ aig.Constant(player == universal) }

func (b *board) levelOf(l aig.Lit) int { return int(b.nodes[l.Var()].level) }

// deepest returns the deepest level of the literals, or -1.
func (b *board) deepest(lits []aig.Lit) int {
	depth := -1
	for _, l := range lits {
		depth = max(depth, b.levelOf(l))
	}
	return depth
}

// moved marks the gates of a level as stale. Deeper ones must not be read until theirs has moved too.
func (b *board) moved(depth int) {
	b.clock++
	b.movedAt[depth] = b.clock
}

// holds reports whether a literal is true in the current play.
func (b *board) holds(l aig.Lit) bool {
	n := &b.nodes[l.Var()]
	if n.valuedAt < b.movedAt[n.level] {
		b.evaluate(l.Var())
	}
	return n.value != l.Negated()
}

// allHold reports whether the literals were true when they were last evaluated.
func (b *board) allHold(lits []aig.Lit) bool {
	return !slices.ContainsFunc(lits, func(l aig.Lit) bool { return b.nodes[l.Var()].value == l.Negated() })
}

// actual returns a literal or its negation, whichever is true.
func (b *board) actual(l aig.Lit) aig.Lit { return l ^ aig.Constant(!b.holds(l)) }

func (b *board) evaluate(id int32) {
	n, fanins := &b.nodes[id], b.circuit.Fanins(id)
	n.valuedAt = b.clock
	b.task.Tick(edgeTicks * (1 + len(fanins)))
	switch b.circuit.Kind(id) {
	case aig.And:
		n.value = true
		for i := 0; i < len(fanins) && n.value; i++ {
			n.value = b.holds(fanins[i])
		}
	case aig.Xor:
		n.value = b.holds(fanins[0]) != b.holds(fanins[1])
	case aig.Ite:
		n.value = b.holds(b.branch(fanins))
	}
}

// branch returns the fanin that an ITE selects.
func (b *board) branch(fanins []aig.Lit) aig.Lit {
	if b.holds(fanins[0]) {
		return fanins[1]
	}
	return fanins[2]
}
