package gates

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// Limits on one test of whether conditions fix an input.
const (
	windowDepth    = 3
	mostConditions = 300
	searchTicks    = 50_000
	newWindowTicks = 8_000
	sampleWords    = 4
)

// nested picks definitions from the conditions on the inputs. It settles nodes bottom up, and a
// condition counts once both its cofactors are settled, so no input comes to depend on itself.
// Applied in that order, no definition disturbs the grounds of a later one.
type nested struct {
	*simplifier
	conditions   []condition
	waiting      []int32   // by node, then by condition: how many of its parts are not settled
	heights      []int32   // indexed like waiting: the longest path below, through replacements
	users        [][]int32 // by node: indices into waiting
	ready        [][]int32 // by input: its conditions that count
	tested       []int     // by input: how many were ready at its last test
	settled      []int32   // nodes whose users have not been told
	work         cnf.Worklist[int32]
	replacements aig.Table
	tautologies  []aig.Lit
	found        bool
	plays        [sampleWords][]uint64 // random ones, by node
}

func (s *simplifier) newNested(conditions []condition) *nested {
	inputs, nodes := len(s.Levels), int32(s.Nodes())
	n := &nested{
		simplifier: s, conditions: conditions,
		waiting: make([]int32, int(nodes)+len(conditions)), users: make([][]int32, nodes),
		heights: make([]int32, int(nodes)+len(conditions)),
		ready:   make([][]int32, inputs), tested: make([]int, inputs),
	}
	n.work.Extend(inputs)
	for node := range nodes {
		n.await(node, s.Fanins(node))
	}
	all := make([][]int32, inputs)
	for i := range conditions {
		n.await(nodes+int32(i), conditions[i].cofactors[:])
		all[conditions[i].input] = append(all[conditions[i].input], int32(i))
	}
	for input := range int32(inputs) {
		if n.waiting[input] = 1; !n.definable(input, all[input]) {
			n.settle(input)
		}
	}
	return n
}

// definable reports whether an input's conditions may fix it, once all else is settled.
func (n *nested) definable(input int32, ids []int32) bool {
	var fingerprint uint64
	for _, i := range ids {
		if _, found := n.conditions[i].evident(); found {
			return true
		}
		fingerprint += n.conditions[i].fingerprint
	}
	if fingerprint == n.freeUnder[input] {
		return false
	}
	w, refuted := n.newWindow(ids)
	w.release()
	if refuted || len(ids) > mostConditions {
		return true
	}
	n.freeUnder[input] = fingerprint
	return false
}

func (n *nested) await(user int32, parts []aig.Lit) {
	for _, part := range parts {
		n.users[part.Var()] = append(n.users[part.Var()], user)
	}
	n.waiting[user] = int32(len(parts))
	n.task.Tick(6 * edgeTicks * len(parts))
}

// run reports whether it defined any input. When stuck, it leaves the first open input as it is.
func (n *nested) run() bool {
	for input := range int32(len(n.Levels)) {
		n.propagate()
		if n.waiting[input] > 0 && !n.define(input) {
			n.settle(input)
		}
	}
	return n.found
}

func (n *nested) settle(input int32) {
	n.waiting[input], n.settled = 0, append(n.settled, input)
}

func (n *nested) propagate() {
	for len(n.settled) > 0 || !n.work.Empty() {
		if len(n.settled) == 0 {
			// Tests of an input with many conditions thin out, or they would cost their square.
			if input := n.work.Pop(); n.waiting[input] > 0 && len(n.ready[input]) > n.tested[input]*5/4 {
				n.define(input)
			}
			continue
		}
		node := n.settled[len(n.settled)-1]
		n.settled = n.settled[:len(n.settled)-1]
		for _, user := range n.users[node] {
			n.heights[user] = max(n.heights[user], n.heights[node]+1)
			if n.waiting[user]--; n.waiting[user] > 0 {
				continue
			}
			if i := user - int32(len(n.users)); i < 0 {
				n.settled = append(n.settled, user)
			} else {
				n.admit(i)
			}
		}
	}
}

// admit makes a condition count.
func (n *nested) admit(i int32) {
	c, height := n.conditions[i], n.heights[len(n.users)+int(i)]
	if n.waiting[c.input] == 0 || height > aig.MostDepth/2 {
		return
	}
	n.heights[c.input] = max(n.heights[c.input], height)
	if function, found := c.evident(); found {
		n.replace(c.input, function)
		return
	}
	n.ready[c.input] = append(n.ready[c.input], i)
	n.work.Push(c.input)
}

func (n *nested) replace(input int32, function aig.Lit) {
	n.replacements.Set(cnf.Plain(input), function)
	n.settle(input)
	n.found = true
}

// define settles an input, and reports true, if its ready conditions never allow both values.
func (n *nested) define(input int32) bool {
	ready := n.ready[input]
	if len(ready) == n.tested[input] {
		return false
	}
	n.tested[input] = len(ready)
	function, found := n.implied(ready)
	if found {
		n.replace(input, function)
	}
	return found
}

// evident returns the input's function if the condition alone is a unit or an equivalence.
func (c condition) evident() (function aig.Lit, found bool) {
	low, high := c.cofactors[0], c.cofactors[1]
	if low == aig.False {
		return aig.True, true
	}
	return high, high == aig.False || high == low.Not()
}

// window is a solver on the surroundings of some conditions' cofactors.
type window struct {
	solver      *sat.Solver
	encoder     *aig.Encoder
	cofactors   []aig.Lit // two a condition
	assumptions []int32   // their literals in the solver
}

// newWindow reports whether the conditions' cofactors contradict each other.
func (n *nested) newWindow(ids []int32) (w window, refuted bool) {
	if len(ids) < 2 || len(ids) > mostConditions || n.late() || n.sampledFree(ids) {
		return w, false
	}
	for _, i := range ids {
		w.cofactors = append(w.cofactors, n.conditions[i].cofactors[:]...)
	}
	n.task.Tick(newWindowTicks)
	w.solver = sat.New(n.task)
	w.encoder = aig.NewEncoder(n.Circuit, w.solver)
	w.encoder.Window(w.cofactors, windowDepth)
	for _, cofactor := range w.cofactors {
		w.assumptions = append(w.assumptions, w.encoder.Literal(cofactor))
	}
	return w, w.refutes(w.assumptions...)
}

// sampledFree reports whether a random play lets the conditions' input take both values, which spares
// most searches.
func (n *nested) sampledFree(ids []int32) bool {
	var fresh []int32
	for node := len(n.plays[0]); node < n.Nodes(); node++ {
		fresh = append(fresh, int32(node))
	}
	for k := range n.plays {
		for range fresh {
			n.plays[k] = append(n.plays[k], n.random.Uint64())
		}
		n.Simulate(fresh, n.plays[k])
	}
	for _, words := range n.plays {
		free := ^uint64(0)
		for _, i := range ids {
			free &= aig.Word(words, n.conditions[i].cofactors[0]) & aig.Word(words, n.conditions[i].cofactors[1])
		}
		if n.task.Tick(edgeTicks * len(ids)); free != 0 {
			return true
		}
	}
	return false
}

func (w window) refutes(assumptions ...int32) bool {
	return w.solver.SolveWithin(searchTicks, assumptions...) == qbf.Unsat
}

func (w window) release() {
	if w.solver != nil {
		w.solver.Release()
		w.encoder.Release()
	}
}

// implied looks for cofactors that contradict each other. The input then equals the conjunction of
// the true ones among them. It notes the conjuncts that this function satisfies.
func (n *nested) implied(ready []int32) (function aig.Lit, found bool) {
	w, refuted := n.newWindow(ready)
	defer w.release()
	if !refuted {
		return aig.False, false
	}
	var sides [2][]aig.Lit
	core := slices.Sorted(slices.Values(w.solver.Core()))
	for i, literal := range w.assumptions {
		if _, used := slices.BinarySearch(core, literal); used {
			sides[i%2] = append(sides[i%2], w.cofactors[i])
		}
	}
	// Either side will do, and the one with more parts has the shorter ones.
	if function = n.And(sides[1]...); len(sides[0]) > len(sides[1]) {
		function = n.And(sides[0]...).Not()
	}
	holds := w.encoder.Literal(function)
	for k, i := range ready {
		if w.refutes(-holds, -w.assumptions[2*k]) && w.refutes(holds, -w.assumptions[2*k+1]) {
			n.tautologies = append(n.tautologies, n.conditions[i].conjunct)
		}
	}
	return function, true
}
