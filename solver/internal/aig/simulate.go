package aig

// Word returns a literal's values in 64 plays, given each node's.
func Word(words []uint64, l Lit) uint64 { return words[l.Var()] ^ -uint64(l.Sign()) }

// Simulate computes the words of the gates among some nodes, which are in ascending order.
func (c *Circuit) Simulate(nodes []int32, words []uint64) {
	words[0] = 0
	edges := 0
	for _, node := range nodes {
		fanins := c.Fanins(node)
		switch edges += len(fanins); c.kinds[node] {
		case And:
			all := ^uint64(0)
			for _, fanin := range fanins {
				all &= Word(words, fanin)
			}
			words[node] = all
		case Xor:
			words[node] = Word(words, fanins[0]) ^ Word(words, fanins[1])
		case Ite:
			condition := Word(words, fanins[0])
			words[node] = condition&Word(words, fanins[1]) | ^condition&Word(words, fanins[2])
		}
	}
	c.task.Tick(4*len(nodes) + 2*edges)
}
