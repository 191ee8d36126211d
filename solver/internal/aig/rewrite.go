package aig

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// Table maps nodes to literals, and is emptied in constant time.
type Table struct {
	entries []entry
	epoch   uint32
}

type entry struct {
	epoch uint32 // one more than the table's while the entry is live
	value Lit
}

// Clear empties the table.
func (t *Table) Clear() {
	if t.epoch++; t.epoch+1 == 0 {
		*t = Table{}
	}
}

// Get returns the entry of a literal's node, negated if the literal is.
func (t *Table) Get(l Lit) (Lit, bool) {
	if node := int(l.Var()); node < len(t.entries) && t.entries[node].epoch == t.epoch+1 {
		return t.entries[node].value ^ l.Sign(), true
	}
	return False, false
}

// Set makes Get(l) return value.
func (t *Table) Set(l, value Lit) {
	node := int(l.Var())
	if node >= len(t.entries) {
		t.entries = append(t.entries, make([]entry, node+1-len(t.entries))...)
	}
	t.entries[node] = entry{t.epoch + 1, value ^ l.Sign()}
}

// Rewriter substitutes literals for the inputs of a circuit, and remembers each node's image.
type Rewriter struct {
	Table
	circuit *Circuit
	stack   []Lit
	replace func(input Lit) Lit
	// Affected, unless it is nil, marks the nodes whose image may differ from themselves.
	Affected []bool
}

// NewRewriter returns a rewriter that asks replace for the image of each plain input that has none
// yet. That function may call Rewrite.
func NewRewriter(c *Circuit, replace func(input Lit) Lit) *Rewriter {
	return &Rewriter{circuit: c, replace: replace}
}

// Rewrite returns the image of a literal.
func (r *Rewriter) Rewrite(l Lit) Lit {
	if int(l.Var()) < len(r.Affected) && !r.Affected[l.Var()] {
		return l
	}
	if image, known := r.Get(l); known {
		return image
	}
	image := l &^ 1
	switch r.circuit.kinds[l.Var()] {
	case Const:
	case Input:
		image = r.replace(image)
	default:
		image = r.rewriteGate(l.Var())
	}
	r.Set(l&^1, image)
	return image ^ l.Sign()
}

func (r *Rewriter) rewriteGate(node int32) Lit {
	kind, fanins := r.circuit.kinds[node], r.circuit.Fanins(node)
	r.circuit.task.Tick(edgeTicks * (1 + len(fanins)))
	base := len(r.stack)
	for i, fanin := range fanins {
		image := r.Rewrite(fanin)
		if kind == And && image == False {
			r.stack = r.stack[:base]
			return False
		}
		if kind == Ite && i == 0 && image <= True {
			return r.Rewrite(fanins[2-image])
		}
		r.stack = append(r.stack, image)
	}
	images := r.stack[base:]
	r.stack = r.stack[:base]
	if slices.Equal(images, fanins) {
		return cnf.Plain(node)
	}
	return r.circuit.Gate(kind, images)
}

// Cone returns the nodes that the roots depend on, in ascending order, without the constant.
func (c *Circuit) Cone(roots ...Lit) []int32 {
	var cone []int32
	seen := make([]bool, c.Nodes())
	for _, root := range roots {
		seen[root.Var()] = true
	}
	for node := int32(c.Nodes() - 1); node > 0; node-- {
		if seen[node] {
			cone = append(cone, node)
			for _, fanin := range c.Fanins(node) {
				seen[fanin.Var()] = true
			}
		}
	}
	c.task.Tick(c.Nodes() + 2*edgeTicks*len(cone))
	slices.Reverse(cone)
	return cone
}

// Polarities marks the literals of root's cone that occur positively in it.
func (c *Circuit) Polarities(root Lit, cone []int32) []bool {
	helps := make([]bool, 2*c.Nodes())
	helps[root] = true
	for _, node := range slices.Backward(cone) {
		plain, negated := helps[cnf.Plain(node)], helps[cnf.Plain(node).Not()]
		for i, fanin := range c.Fanins(node) {
			both := c.kinds[node] == Xor || c.kinds[node] == Ite && i == 0
			helps[fanin] = helps[fanin] || plain || both
			helps[fanin.Not()] = helps[fanin.Not()] || negated || both
		}
	}
	c.task.Tick(2 * edgeTicks * len(cone))
	return helps
}

// Cofactor returns l with a value for the occurrences of an input within the given depth of it.
func (c *Circuit) Cofactor(l, input, value Lit, depth int) Lit {
	if l&^1 == input {
		return value ^ l.Sign()
	}
	if depth == 0 || l.Var() < input.Var() || c.kinds[l.Var()] <= Input {
		return l
	}
	fanins := c.Fanins(l.Var())
	c.task.Tick(edgeTicks / 2 * len(fanins))
	var images []Lit
	for i, fanin := range fanins {
		if image := c.Cofactor(fanin, input, value, depth-1); image != fanin {
			if images == nil {
				images = slices.Clone(fanins)
			}
			images[i] = image
		}
	}
	if images == nil {
		return l
	}
	return c.Gate(c.kinds[l.Var()], images) ^ l.Sign()
}

// Fingerprints hashes the structure below each node of a cone, in a way that survives Compact.
func (c *Circuit) Fingerprints(cone []int32) []uint64 {
	prints := make([]uint64, c.Nodes())
	for _, node := range cone {
		sum := uint64(c.kinds[node])
		if c.kinds[node] == Input {
			sum += uint64(node) << 8
		}
		for _, fanin := range c.Fanins(node) {
			sum += mix(prints[fanin.Var()] + uint64(fanin.Sign()))
		}
		prints[node] = mix(mix(sum))
	}
	c.task.Tick(2 * edgeTicks * len(cone))
	return prints
}
