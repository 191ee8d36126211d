package clausal

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/formula/circuit"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	edgeTicks = 5
	manyUsers = 2
)

// node is what the search knows of an input or a gate.
type node struct {
	level    int32 // the deepest of its inputs'
	variable int32 // in its level's solver
	valuedAt int64
	value    bool
	encoded  uint8 // a bit for each sign
	asserted uint8 // likewise
	users    uint8 // gates that have it as a fanin, up to manyUsers
}

// board is the circuit, cut into levels, with the current play.
type board struct {
	task    *race.Task
	circuit *circuit.Circuit
	blocks  [][]circuit.Lit
	root    circuit.Lit
	nodes   []node
	clock   int64
	movedAt []int64 // by level: a gate's value is stale when it is older
}

func newBoard(t *race.Task, f *circuit.Formula) *board {
	b := &board{task: t, circuit: f.Circuit, blocks: f.Blocks(), nodes: make([]node, len(f.Levels))}
	b.movedAt = make([]int64, len(b.blocks))
	for depth, block := range b.blocks {
		for _, input := range block {
			b.nodes[input.Node()].level = int32(depth)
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
		if b.circuit.Kind(n) != circuit.Input {
			level = b.deepest(b.circuit.Fanins(n))
		}
		b.nodes = append(b.nodes, node{level: int32(level)})
		b.countUses(n)
	}
}

func (b *board) countUses(gate int32) {
	for _, fanin := range b.circuit.Fanins(gate) {
		n := &b.nodes[fanin.Node()]
		n.users = min(n.users+1, manyUsers)
	}
}

// stratify rebuilds a cone so that each AND has one fanin for all levels before its own.
func (b *board) stratify(root circuit.Lit) circuit.Lit {
	images := make([]circuit.Lit, b.circuit.Nodes())
	image := func(l circuit.Lit) circuit.Lit { return images[l.Node()] ^ l.Sign() }
	var fanins []circuit.Lit
	for _, n := range b.circuit.Cone(root) {
		fanins = fanins[:0]
		for _, fanin := range b.circuit.Fanins(n) {
			fanins = append(fanins, image(fanin))
		}
		switch kind := b.circuit.Kind(n); kind {
		case circuit.Input:
			images[n] = circuit.Plain(n)
		case circuit.And:
			images[n] = b.chain(fanins)
		default:
			images[n] = b.circuit.Gate(kind, fanins)
		}
		b.adopt(0)
	}
	return image(root)
}

// chain returns the conjunction of the literals, level by level. It overwrites them.
func (b *board) chain(lits []circuit.Lit) circuit.Lit {
	slices.SortFunc(lits, func(x, y circuit.Lit) int { return cmp.Compare(b.levelOf(x), b.levelOf(y)) })
	start := 0
	for end := 1; end < len(lits); end++ {
		if b.levelOf(lits[end]) != b.levelOf(lits[end-1]) {
			lits[end-1], start = b.circuit.And(lits[start:end]...), end-1
		}
	}
	return b.circuit.And(lits[start:]...)
}

func (b *board) goal(player int) circuit.Lit { return b.root ^ circuit.Constant(player == universal) }

func (b *board) levelOf(l circuit.Lit) int { return int(b.nodes[l.Node()].level) }

// deepest returns the deepest level of the literals, or -1.
func (b *board) deepest(lits []circuit.Lit) int {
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
func (b *board) holds(l circuit.Lit) bool {
	n := &b.nodes[l.Node()]
	if n.valuedAt < b.movedAt[n.level] {
		b.evaluate(l.Node())
	}
	return n.value != l.Negated()
}

// actual returns a literal or its negation, whichever is true.
func (b *board) actual(l circuit.Lit) circuit.Lit { return l ^ circuit.Constant(!b.holds(l)) }

func (b *board) evaluate(id int32) {
	n, fanins := &b.nodes[id], b.circuit.Fanins(id)
	n.valuedAt = b.clock
	b.task.Tick(edgeTicks * (1 + len(fanins)))
	switch b.circuit.Kind(id) {
	case circuit.And:
		n.value = true
		for i := 0; i < len(fanins) && n.value; i++ {
			n.value = b.holds(fanins[i])
		}
	case circuit.Xor:
		n.value = b.holds(fanins[0]) != b.holds(fanins[1])
	case circuit.Ite:
		n.value = b.holds(b.branch(fanins))
	}
}

// branch returns the fanin that an ITE selects.
func (b *board) branch(fanins []circuit.Lit) circuit.Lit {
	if b.holds(fanins[0]) {
		return fanins[1]
	}
	return fanins[2]
}
