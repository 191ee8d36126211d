package qbf

import (
	"fmt"
	"slices"
)

// An unfolding may have this many inputs of gates, or growthLimit times those of its source.
const (
	leastUnfoldingLimit = 1 << 24
	growthLimit         = 8
)

// unfolding copies a circuit without its quantifier gates, and collects those as scopes.
//
// A quantifier gate is copied once for each polarity, and for each binding of the variables that it
// reads. The output is then monotone in each copy, so F(Qx G) = Qx F(G), however often F uses it.
// A copy can thus join the prefix as soon as the variables that it reads are there.
//
// The walk is depth first on a stack of its own. A copy of a gate is reused for as long as the
// innermost scope that it reads stays open, and no scope hides a variable that has been read.
type unfolding struct {
	source      *Circuit
	boundByGate []bool  // by variable
	readOutside []bool  // by variable: where no gate binds it
	rank        []int32 // by variable: grows along the prefix
	quantified  []bool  // by gate: whether a quantifier gate is at or below it

	nodes  []node // node i is number source.Vars+1+i
	scopes []scope
	budget int

	bindings []binding // by variable
	hidden   []binding // those that open scopes replaced
	open     []int32   // scopes, outermost first; the first stands for the prefix
	reads    recency   // of the open scopes
	clock    int
	memo     [][2]unfolded // by gate and polarity
	visits   []visit
	results  []unfolded // of the visits' operands so far
}

// node is a gate, or a scope's copy of a variable.
type node struct {
	op            Op
	inputs        []int32
	copyOf, scope int32
}

// scope is one copy of a quantifier gate.
type scope struct {
	universal bool
	// What it reads: the innermost other scope or 0, and the innermost variable of the prefix or 0.
	after, innermostOuter int32
	vars                  []int32

	opened    int // on the clock
	lastHider int // when the innermost scope that hides a variable in use was opened, from this one outwards
}

type binding struct {
	depth int32 // in open
	node  int32 // 0 until the variable is read
}

// unfolded is the copy of a literal, with the innermost things that it reads.
type unfolded struct {
	literal        int32
	depth, scope   int32
	innermostOuter int32
	made           int // on the clock
}

// visit is a gate that waits for its operands.
type visit struct {
	literal  int32
	negative bool // the gate's polarity
	operands []int32
	done     int
}

func newUnfolding(c *Circuit) *unfolding {
	u := &unfolding{
		source: c, boundByGate: make([]bool, c.Vars+1), readOutside: make([]bool, c.Vars+1), rank: make([]int32, c.Vars+1),
		quantified: make([]bool, len(c.Gates)), bindings: make([]binding, c.Vars+1), memo: make([][2]unfolded, len(c.Gates)),
		scopes: []scope{{}}, open: []int32{0}, reads: newRecency(len(c.Gates)),
	}
	for level, block := range c.Prefix {
		for _, v := range block.Vars {
			u.rank[v] = int32(level + 1)
		}
	}
	for i, gate := range c.Gates {
		for _, v := range gate.Bound {
			u.boundByGate[v] = true
		}
		u.quantified[i] = gate.Op.quantifies() || slices.ContainsFunc(gate.Inputs, u.isQuantified)
		u.budget += growthLimit * cost(gate)
	}
	u.budget = max(u.budget, leastUnfoldingLimit)
	return u
}

// cost is the size of a gate, in units of about an input.
func cost(gate Gate) int { return 8 + len(gate.Inputs) + len(gate.Bound) }

func (u *unfolding) isQuantified(literal int32) bool {
	i := u.source.gateIndex(literal)
	return i >= 0 && u.quantified[i]
}

// unfold returns the copy of the output.
func (u *unfolding) unfold() (int32, error) {
	limit := u.budget
	for u.request(u.source.Output, false); len(u.visits) > 0; {
		if u.budget < 0 {
			return 0, fmt.Errorf("the prenex form would be larger than %d gate inputs: nested quantifier gates that count both plain and negated double at each level", limit)
		}
		if top := &u.visits[len(u.visits)-1]; top.done < len(top.operands) {
			top.done++
			u.request(top.operands[top.done-1], top.negative)
		} else {
			u.finish()
		}
	}
	return u.results[0].literal, nil
}

// request pushes the copy of a literal in a polarity, or starts the visit that will.
func (u *unfolding) request(literal int32, negative bool) {
	i := u.source.gateIndex(literal)
	if i < 0 {
		u.push(u.readVariable(variable(literal)), literal)
		return
	}
	negative = u.quantified[i] && negative != (literal < 0)
	if known := *u.memoOf(i, negative); u.stillHolds(known) {
		u.push(known, literal)
		return
	}
	gate := u.source.Gates[i]
	u.budget -= cost(gate)
	if gate.Op.quantifies() {
		u.openScope(gate.Bound, (gate.Op == Forall) != negative)
	}
	u.visits = append(u.visits, visit{literal: literal, negative: negative, operands: u.operands(gate)})
}

func (u *unfolding) memoOf(gate int, negative bool) *unfolded {
	if negative {
		return &u.memo[gate][1]
	}
	return &u.memo[gate][0]
}

func (u *unfolding) stillHolds(known unfolded) bool {
	return known.literal != 0 && int(known.depth) < len(u.open) && u.open[known.depth] == known.scope &&
		known.made >= u.scopes[u.open[len(u.open)-1]].lastHider
}

// operands returns literals in which a gate is monotone, as far as they hold quantifiers. For an
// Xor or an Ite that may take four, a, b, c and d, which stand for (a and b) or (c and d).
func (u *unfolding) operands(gate Gate) []int32 {
	switch in := gate.Inputs; {
	case gate.Op == Xor && slices.ContainsFunc(in, u.isQuantified):
		return []int32{in[0], -in[1], -in[0], in[1]}
	case gate.Op == Ite && u.isQuantified(in[0]):
		return []int32{in[0], in[1], -in[0], in[2]}
	default:
		return in
	}
}

func (u *unfolding) readVariable(v int32) unfolded {
	b := &u.bindings[v]
	if b.depth == 0 {
		b.node, u.readOutside[v] = v, true
		return unfolded{literal: v, innermostOuter: v}
	}
	if b.node == 0 {
		b.node = u.add(node{copyOf: v, scope: u.open[b.depth]})
	}
	return unfolded{literal: b.node, depth: b.depth, scope: u.open[b.depth]}
}

// push hands a copy to the visit that waits for it, with the sign of the literal that was asked for.
func (u *unfolding) push(result unfolded, asked int32) {
	u.reads.touch(int(result.depth), u.clock)
	result.literal = negateIf(asked < 0, result.literal)
	u.results = append(u.results, result)
}

func (u *unfolding) add(n node) int32 {
	u.nodes = append(u.nodes, n)
	return int32(u.source.Vars + len(u.nodes))
}

// finish builds the gate of the innermost visit.
func (u *unfolding) finish() {
	top := u.visits[len(u.visits)-1]
	first, i := len(u.results)-len(top.operands), u.source.gateIndex(top.literal)
	result, inputs := unfolded{made: u.clock}, make([]int32, len(top.operands))
	for j, operand := range u.results[first:] {
		inputs[j], result.depth = operand.literal, max(result.depth, operand.depth)
		if u.rank[operand.innermostOuter] > u.rank[result.innermostOuter] {
			result.innermostOuter = operand.innermostOuter
		}
	}
	switch gate := u.source.Gates[i]; {
	case gate.Op.quantifies():
		result.literal, result.depth = inputs[0], u.closeScope(gate.Bound, result.innermostOuter)
	case len(inputs) != len(gate.Inputs):
		either := []int32{u.add(node{op: And, inputs: inputs[:2:2]}), u.add(node{op: And, inputs: inputs[2:]})}
		result.literal = u.add(node{op: Or, inputs: either})
	default:
		result.literal = u.add(node{op: gate.Op, inputs: inputs})
	}
	result.scope = u.open[result.depth]
	*u.memoOf(i, top.negative) = result
	u.visits, u.results = u.visits[:len(u.visits)-1], u.results[:first]
	u.push(result, top.literal)
}

func (u *unfolding) openScope(bound []int32, universal bool) {
	u.clock++
	s := scope{universal: universal, opened: u.clock, lastHider: u.scopes[u.open[len(u.open)-1]].lastHider}
	for _, v := range bound {
		if u.bindings[v].node != 0 {
			s.lastHider = u.clock
		}
		u.hidden, u.bindings[v] = append(u.hidden, u.bindings[v]), binding{depth: int32(len(u.open))}
	}
	u.open, u.scopes = append(u.open, int32(len(u.scopes))), append(u.scopes, s)
}

// closeScope returns the depth of the innermost scope that the closed one has read.
func (u *unfolding) closeScope(bound []int32, innermostOuter int32) int32 {
	for _, v := range slices.Backward(bound) {
		u.bindings[v], u.hidden = u.hidden[len(u.hidden)-1], u.hidden[:len(u.hidden)-1]
	}
	s := &u.scopes[u.open[len(u.open)-1]]
	u.open = u.open[:len(u.open)-1]
	depth := u.reads.lastTouchedSince(len(u.open)-1, s.opened)
	s.after, s.innermostOuter = u.open[depth], innermostOuter
	return int32(depth)
}

// recency keeps when each of the places 1, 2, ... was last touched, in a Fenwick tree of maxima.
type recency struct{ place, span []int }

func newRecency(places int) recency { return recency{make([]int, places+1), make([]int, places+1)} }

// touch ignores place 0. Time never goes back.
func (r recency) touch(place, time int) {
	r.place[place] = time
	for ; place > 0 && place < len(r.span) && r.span[place] != time; place += place & -place {
		r.span[place] = time
	}
}

// lastTouchedSince returns the highest place up to the given one that was touched at or after a time, or 0.
func (r recency) lastTouchedSince(place, time int) int {
	for place > 0 && r.place[place] < time {
		if r.span[place] < time {
			place -= place & -place
		} else {
			place--
		}
	}
	return place
}
