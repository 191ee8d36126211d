package aig

// Words holds the value of each node in 64 plays.
type Words []uint64

// Of returns a literal's values.
func (w Words) Of(l Lit) uint64 { return w[l.Var()] ^ -uint64(l.Sign()) }

// Evaluate sets a gate's values from those of its fanins. It leaves an input's as they are.
func (w Words) Evaluate(c *Circuit, node int32) {
	fanins := c.Fanins(node)
	switch c.kinds[node] {
	case And:
		all := ^uint64(0)
		for _, fanin := range fanins {
			all &= w.Of(fanin)
		}
		w[node] = all
	case Xor:
		w[node] = w.Of(fanins[0]) ^ w.Of(fanins[1])
	case Ite:
		w[node] = w.Of(fanins[0])&w.Of(fanins[1]) | ^w.Of(fanins[0])&w.Of(fanins[2])
	}
}
