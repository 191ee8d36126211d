package aig

// Copier copies functions from one circuit to another, or within one, and remembers each node's
// image. Set gives a node an image beforehand. Unlike Rewriter it takes any depth, and always
// visits a whole cone.
type Copier struct {
	Table
	from, to *Circuit
	leaf     func(input Lit) Lit
	aliases  Table
	pending  []Lit
	images   []Lit
}

// NewCopier returns a copier that asks leaf for the image of each plain input that has neither an
// image nor an alias. That function must not call Copy.
func NewCopier(from, to *Circuit, leaf func(input Lit) Lit) *Copier {
	return &Copier{from: from, to: to, leaf: leaf}
}

// Alias gives an input the image of another literal of the source. Aliases must form no cycle.
func (c *Copier) Alias(input, l Lit) { c.aliases.Set(input, l) }

// Copy returns the image of a literal.
func (c *Copier) Copy(l Lit) Lit {
	for c.pending = append(c.pending[:0], l&^1); len(c.pending) > 0; {
		if top := len(c.pending) - 1; c.settle(c.pending[top]) {
			c.pending = c.pending[:top]
		} else if top > len(c.from.edges)+c.from.Nodes() {
			panic("aig: the aliases form a cycle")
		}
	}
	image, _ := c.Get(l)
	return image
}

// settle gives a plain literal its image, or queues what that waits for and reports false.
func (c *Copier) settle(l Lit) bool {
	if _, known := c.Get(l); known {
		return true
	}
	kind, parts := c.from.Kind(l.Var()), c.from.Fanins(l.Var())
	alias, aliased := c.aliases.Get(l)
	if aliased {
		parts = []Lit{alias}
	}
	c.to.task.Tick(edgeTicks * (1 + len(parts)))
	c.images = c.images[:0]
	for _, part := range parts {
		if image, known := c.Get(part); known {
			c.images = append(c.images, image)
		} else {
			c.pending = append(c.pending, part&^1)
		}
	}
	switch {
	case len(c.images) < len(parts):
		return false
	case aliased:
		c.Set(l, c.images[0])
	case kind == Const:
		c.Set(l, l)
	case kind == Input:
		c.Set(l, c.leaf(l))
	default:
		c.Set(l, c.to.Gate(kind, c.images))
	}
	return true
}
