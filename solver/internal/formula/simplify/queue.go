package simplify

// candidates is a heap of variables, the lowest score first. Scoring a variable again leaves its
// old entry behind, to be skipped.
type candidates struct {
	entries []uint64 // score, then variable
	current []uint64 // by variable: its valid entry, or 0
}

func (c *candidates) push(v int32, score uint32) {
	entry := uint64(score)<<32 | uint64(v)
	if c.current[v] == entry {
		return
	}
	c.current[v] = entry
	i := len(c.entries)
	c.entries = append(c.entries, entry)
	for ; i > 0 && c.entries[(i-1)/2] > entry; i = (i - 1) / 2 {
		c.entries[i] = c.entries[(i-1)/2]
	}
	c.entries[i] = entry
}

// pop returns 0 when no variable is left.
func (c *candidates) pop() int32 {
	for len(c.entries) > 0 {
		entry := c.popEntry()
		if v := int32(entry); c.current[v] == entry {
			c.current[v] = 0
			return v
		}
	}
	return 0
}

func (c *candidates) popEntry() uint64 {
	n := len(c.entries) - 1
	top, last := c.entries[0], c.entries[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && c.entries[child+1] < c.entries[child] {
			child++
		}
		if last <= c.entries[child] {
			break
		}
		c.entries[i], i = c.entries[child], child
	}
	c.entries[i] = last
	c.entries = c.entries[:n]
	return top
}
