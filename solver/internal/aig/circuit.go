// Package aig holds structurally hashed Boolean circuits, quantified formulas over them, and
// their translation into clauses.
//
// A node's fanins precede it, so ascending order is topological. Constructors fold constants and
// return an existing node where one has the same shape, which lets copies share their structure.
package aig

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Lit is a node or its negation: a literal whose variable is the node.
type Lit = cnf.Lit

// The constants are the two literals of node 0. A value is carried over an edge by xor with the
// edge's Sign.
const (
	False Lit = iota
	True
)

// Constant returns True or False.
func Constant(value bool) Lit {
	if value {
		return True
	}
	return False
}

// Kind is the function of a node.
type Kind uint8

// The kinds of node.
const (
	Const Kind = iota
	Input
	And // of two or more fanins
	Xor // of two plain fanins
	Ite // condition, then, else; the first two are plain
)

// Costs in ticks, and sizes in bytes.
const (
	edgeTicks   = 8
	lookupTicks = 50
	nodeBytes   = 64 // with the tables that users keep for each node
	edgeBytes   = 8
)

// Circuit is a growing set of nodes.
type Circuit struct {
	task   *race.Task
	kinds  []Kind
	ends   []int32 // node n's fanins are edges[ends[n-1]:ends[n]]
	edges  []Lit
	table  []int32 // open addressing; 0 is an empty slot
	sorted []Lit
	memory race.Account
}

// New returns a circuit of only the constants, whose work and memory count against task.
func New(task *race.Task) *Circuit {
	return &Circuit{task: task, memory: task.NewAccount(), kinds: []Kind{Const}, ends: []int32{0}, table: make([]int32, 64)}
}

// Release tells the task that the circuit is no longer used.
func (c *Circuit) Release() { c.memory.Set(0) }

// Nodes returns the number of nodes.
func (c *Circuit) Nodes() int { return len(c.kinds) }

// Kind returns a node's kind.
func (c *Circuit) Kind(node int32) Kind { return c.kinds[node] }

// Fanins returns a node's fanins, which the caller must not modify.
func (c *Circuit) Fanins(node int32) []Lit {
	if node == 0 {
		return nil
	}
	return c.edges[c.ends[node-1]:c.ends[node]]
}

// IsConjunction reports whether a literal is an AND without negation.
func (c *Circuit) IsConjunction(l Lit) bool { return !l.Negated() && c.kinds[l.Var()] == And }

// NewInput adds an input.
func (c *Circuit) NewInput() Lit { return cnf.Plain(c.push(Input, nil)) }

// And returns the conjunction of the literals.
func (c *Circuit) And(lits ...Lit) Lit {
	c.sorted = append(c.sorted[:0], lits...)
	slices.Sort(c.sorted)
	kept, last := c.sorted[:0], True
	for _, l := range c.sorted {
		if l == False || l == last.Not() {
			return False
		}
		if l != last {
			kept, last = append(kept, l), l
		}
	}
	if len(kept) < 2 {
		return last
	}
	if len(kept) == 2 {
		if choice, found := c.asChoice(kept[0], kept[1]); found {
			return choice
		}
	}
	return c.intern(And, kept)
}

// asChoice recognises (s → t) ∧ (¬s → e), which is how ANDs spell both ITE and XOR.
func (c *Circuit) asChoice(a, b Lit) (Lit, bool) {
	if !c.isPairClause(a) || !c.isPairClause(b) {
		return False, false
	}
	first, second := c.Fanins(a.Var()), c.Fanins(b.Var())
	for i, selector := range first {
		if j := slices.Index(second, selector.Not()); j >= 0 {
			return c.Ite(selector, first[1-i].Not(), second[1-j].Not()), true
		}
	}
	return False, false
}

func (c *Circuit) isPairClause(l Lit) bool {
	return c.IsConjunction(l.Not()) && len(c.Fanins(l.Var())) == 2
}

// Or returns the disjunction of two literals.
func (c *Circuit) Or(a, b Lit) Lit { return c.And(a.Not(), b.Not()).Not() }

// Xor returns the exclusive or of two literals.
func (c *Circuit) Xor(a, b Lit) Lit {
	sign := a.Sign() ^ b.Sign()
	a, b = min(a, b)&^1, max(a, b)&^1
	if a == False || a == b {
		return a ^ b ^ sign
	}
	for _, pair := range [2][2]Lit{{a, b}, {b, a}} {
		if fanins := c.Fanins(pair[0].Var()); c.kinds[pair[0].Var()] == Xor {
			if i := slices.Index(fanins, pair[1]); i >= 0 {
				return fanins[1-i] ^ sign
			}
		}
	}
	return c.intern(Xor, []Lit{a, b}) ^ sign
}

// Ite returns the literal that is then where the condition holds, and otherwise elsewhere.
func (c *Circuit) Ite(condition, then, otherwise Lit) Lit {
	if condition.Negated() {
		condition, then, otherwise = condition.Not(), otherwise, then
	}
	switch {
	case condition == False || then == otherwise:
		return otherwise
	case then == otherwise.Not():
		return c.Xor(condition, otherwise)
	case then == True || then == condition:
		return c.Or(condition, otherwise)
	case then == False || then == condition.Not():
		return c.And(condition.Not(), otherwise)
	case otherwise == False || otherwise == condition:
		return c.And(condition, then)
	case otherwise == True || otherwise == condition.Not():
		return c.Or(condition.Not(), then)
	}
	sign := then.Sign()
	return c.intern(Ite, []Lit{condition, then ^ sign, otherwise ^ sign}) ^ sign
}

// Gate returns the gate of a kind over the fanins.
func (c *Circuit) Gate(kind Kind, fanins []Lit) Lit {
	switch kind {
	case Xor:
		return c.Xor(fanins[0], fanins[1])
	case Ite:
		return c.Ite(fanins[0], fanins[1], fanins[2])
	default:
		return c.And(fanins...)
	}
}

func (c *Circuit) intern(kind Kind, fanins []Lit) Lit {
	c.task.Tick(lookupTicks + edgeTicks*len(fanins))
	if 2*len(c.kinds) > len(c.table) {
		c.growTable()
	}
	slot := c.slot(kind, fanins)
	if c.table[slot] == 0 {
		c.table[slot] = c.push(kind, fanins)
	}
	return cnf.Plain(c.table[slot])
}

// slot returns where the gate is in the table, or the empty place where it belongs.
func (c *Circuit) slot(kind Kind, fanins []Lit) int {
	hash := uint64(kind)
	for _, l := range fanins {
		hash = mix(hash + uint64(l))
	}
	for slot := int(hash >> 33); ; slot++ {
		slot &= len(c.table) - 1
		if node := c.table[slot]; node == 0 || c.kinds[node] == kind && slices.Equal(c.Fanins(node), fanins) {
			return slot
		}
	}
}

func mix(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	return (x ^ x>>29) * golden
}

func (c *Circuit) growTable() {
	size := 2 * len(c.table)
	for size < 2*len(c.kinds) {
		size *= 2
	}
	c.table = make([]int32, size)
	for node, kind := range c.kinds {
		if kind > Input {
			c.table[c.slot(kind, c.Fanins(int32(node)))] = int32(node)
			c.task.Tick(lookupTicks / 2)
		}
	}
}

func (c *Circuit) push(kind Kind, fanins []Lit) int32 {
	const accountEvery = 1 << 12
	c.kinds = append(c.kinds, kind)
	c.edges = append(c.edges, fanins...)
	c.ends = append(c.ends, int32(len(c.edges)))
	if len(c.kinds)%accountEvery == 0 {
		c.account()
	}
	return int32(len(c.kinds) - 1)
}

func (c *Circuit) account() {
	c.memory.Set(nodeBytes*int64(len(c.kinds)) + edgeBytes*int64(len(c.edges)))
}

// Truncate forgets all but the first nodes.
func (c *Circuit) Truncate(nodes int) {
	c.kinds, c.ends, c.edges = c.kinds[:nodes], c.ends[:nodes], c.edges[:c.ends[nodes-1]]
	c.table = c.table[:1]
	c.growTable()
}
