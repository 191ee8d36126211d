package qbf

import (
	"slices"
	"strconv"
)

// Prenex returns an equivalent circuit without quantifier gates, whose prefix binds every variable
// in blocks that alternate and are not empty. Assignments and strategies speak of this form.
//
// Variables keep their numbers and names. One that is bound in several places, or whose gate counts
// both plain and negated, gets further copies, named x_2, x_3 and so on. The prefix has the fewest
// blocks that keep each quantifier after those whose variables it reads, and a gate's variables
// stand as far inside as that allows. The result may share memory with c.
//
// An error means an invalid circuit, or one whose copies multiply beyond any use.
func (c *Circuit) Prenex() (*Circuit, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(c.Gates, func(gate Gate) bool { return gate.Op.quantifies() }) {
		prenex := *c
		prenex.Prefix = c.closedPrefix(func(int32) bool { return true })
		return &prenex, nil
	}
	u := newUnfolding(c)
	output, err := u.unfold()
	if err != nil {
		return nil, err
	}
	return u.circuit(output), nil
}

// closedPrefix returns the prefix after a block of the free variables, with empty blocks dropped
// and like neighbours merged. isFree is asked about those that the prefix does not bind.
func (c *Circuit) closedPrefix(isFree func(v int32) bool) []Block {
	bound := c.boundBy(c.Prefix)
	var free Block
	for v := range int32(c.Vars) {
		if !bound[v+1] && isFree(v+1) {
			free.Vars = append(free.Vars, v+1)
		}
	}
	prefix := appendBlock(nil, free)
	for _, block := range c.Prefix {
		prefix = appendBlock(prefix, block)
	}
	return prefix
}

// boundBy marks the variables of a prefix.
func (c *Circuit) boundBy(prefix []Block) []bool {
	bound := make([]bool, c.Vars+1)
	for _, block := range prefix {
		for _, v := range block.Vars {
			bound[v] = true
		}
	}
	return bound
}

// appendBlock extends a prefix that it built itself, and keeps it alternating.
func appendBlock(prefix []Block, block Block) []Block {
	if len(block.Vars) == 0 {
		return prefix
	}
	if len(prefix) == 0 || prefix[len(prefix)-1].Universal != block.Universal {
		prefix = append(prefix, Block{Universal: block.Universal})
	}
	last := &prefix[len(prefix)-1]
	last.Vars = append(last.Vars, block.Vars...)
	return prefix
}

// circuit numbers the unfolded nodes, and gives them a prefix.
func (u *unfolding) circuit(output int32) *Circuit {
	source := u.source
	prefix := source.closedPrefix(func(v int32) bool { return u.readOutside[v] || !u.boundByGate[v] })
	c := &Circuit{Vars: source.Vars}
	numbers := make([]int32, source.Vars+1+len(u.nodes))
	for v := range source.Vars + 1 {
		numbers[v] = int32(v)
	}
	taken := source.boundBy(prefix)
	var copied []int32
	for i, n := range u.nodes {
		if n.copyOf == 0 {
			continue
		}
		v := n.copyOf
		if taken[v] {
			copied = append(copied, v)
			c.Vars++
			v = int32(c.Vars)
		}
		taken[n.copyOf], numbers[source.Vars+1+i] = true, v
		u.scopes[n.scope].vars = append(u.scopes[n.scope].vars, v)
	}
	renumber := func(literal int32) int32 { return negateIf(literal < 0, numbers[variable(literal)]) }
	for i, n := range u.nodes {
		if n.copyOf == 0 {
			for j, literal := range n.inputs {
				n.inputs[j] = renumber(literal)
			}
			numbers[source.Vars+1+i] = c.addGate(n.op, n.inputs...)
		}
	}
	c.Output, c.Names = renumber(output), source.namesWithCopies(copied)
	c.Prefix = u.arrange(prefix)

	// What is left is bound by gates and never read, so any block will do.
	unread := Block{Universal: len(c.Prefix) > 0 && c.Prefix[len(c.Prefix)-1].Universal}
	for v := range int32(source.Vars) {
		if !taken[v+1] {
			unread.Vars = append(unread.Vars, v+1)
		}
	}
	c.Prefix = appendBlock(c.Prefix, unread)
	return c
}

// namesWithCopies returns the names of c's variables, then a new one for each copy of one.
func (c *Circuit) namesWithCopies(copied []int32) []string {
	if len(copied) == 0 {
		return c.Names
	}
	names, taken := make([]string, c.Vars), make(map[string]bool, c.Vars)
	for i := range names {
		names[i] = c.Name(int32(i + 1))
		taken[names[i]] = true
	}
	copies := make([]int, c.Vars+1)
	for _, v := range copied {
		name := names[v-1]
		for taken[name] {
			copies[v]++
			name = names[v-1] + "_" + strconv.Itoa(copies[v]+1)
		}
		names, taken[name] = append(names, name), true
	}
	return names
}

// arrange adds the scopes' variables to the prefix. Each goes no further out than what it depends on.
func (u *unfolding) arrange(prefix []Block) (arranged []Block) {
	firstUniversal := len(prefix) > 0 && prefix[0].Universal
	count := u.blocksNeeded(prefix, firstUniversal)
	if len(prefix) == 0 {
		if other := u.blocksNeeded(prefix, true); other < count {
			firstUniversal, count = true, other
		}
	}
	blocks := make([]Block, count)
	for level := range blocks {
		blocks[level].Universal = firstUniversal != (level%2 == 1)
	}
	copy(blocks, prefix)
	latest := slices.Repeat([]int{count - 1}, len(u.scopes))
	for i, s := range slices.Backward(u.scopes) {
		if len(s.vars) > 0 && blocks[latest[i]].Universal != s.universal {
			latest[i]--
		}
		latest[s.after] = min(latest[s.after], latest[i])
	}
	for i, s := range u.scopes {
		if len(s.vars) > 0 {
			blocks[latest[i]].Vars = append(blocks[latest[i]].Vars, s.vars...)
		}
	}
	for _, block := range blocks {
		arranged = appendBlock(arranged, block)
	}
	return arranged
}

// blocksNeeded returns the length of the prefix if each scope takes the earliest block that it can.
func (u *unfolding) blocksNeeded(prefix []Block, firstUniversal bool) int {
	levelOf := make([]int, u.source.Vars+1)
	for level, block := range prefix {
		for _, v := range block.Vars {
			levelOf[v] = level
		}
	}
	count, earliest := len(prefix), make([]int, len(u.scopes))
	for i, s := range u.scopes {
		if len(s.vars) == 0 {
			continue
		}
		earliest[i] = max(earliest[s.after], levelOf[s.innermostOuter])
		if s.universal != (firstUniversal != (earliest[i]%2 == 1)) {
			earliest[i]++
		}
		count = max(count, earliest[i]+1)
	}
	return count
}
