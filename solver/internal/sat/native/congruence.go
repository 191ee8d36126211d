package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// congruence finds gates of one kind on equivalent inputs, and learns that their outputs are
// equivalent too, which spreads through two copies of a circuit. Gates are compared by a hash alone,
// and each equivalence is then proved by propagation, so soundness does not rest on the gates.
type congruence struct {
	*Solver
	gates   []gate
	inputs  []cnf.Lit    // the gates', one after another
	readers lists[int32] // by plain literal of a root: the gates that have an input in its class
	classes cnf.Forest   // of literals
	outputs map[uint64]cnf.Lit
	pending []int32
}

// mergeCongruent needs clauses that have just been collected. It reports whether it learnt anything.
func (s *Solver) mergeCongruent(budget int64) (found bool) {
	if budget == 0 || s.refuted {
		return false
	}
	end := s.now() + budget
	c := congruence{Solver: s, readers: newLists[int32](len(s.values)), classes: cnf.NewForest(len(s.values))}
	c.gates, c.inputs = s.recognizeGates(end)
	c.outputs = make(map[uint64]cnf.Lit, len(c.gates))
	for i, g := range c.gates {
		c.pending = append(c.pending, int32(i))
		for _, l := range c.inputs[g.start:g.end] {
			c.readers.push(l&^1, int32(i))
		}
	}
	for ; len(c.pending) > 0 && !s.refuted && s.now() < end; c.pending = c.pending[1:] {
		g := c.gates[c.pending[0]]
		key, output := c.normalize(g)
		if twin, met := c.outputs[key]; !met {
			c.outputs[key] = output
		} else if twin = c.root(twin); twin != output && c.proveImplication(output, twin, g) && c.proveImplication(twin, output, g) {
			c.join(output, twin)
			found = true
		}
	}
	return found
}

func (c *congruence) root(l cnf.Lit) cnf.Lit { return cnf.Lit(c.classes.Root(int32(l))) }

// normalize returns a hash of a gate's function of the roots, and the root that has that function.
func (c *congruence) normalize(g gate) (key uint64, output cnf.Lit) {
	in := c.built[:0]
	for _, l := range c.inputs[g.start:g.end] {
		in = append(in, c.root(l))
	}
	c.built, output = in, c.root(g.output)
	c.work += 2*heapTicks + literalTicks*len(in)
	if !g.choice {
		slices.Sort(in)
		in = slices.Compact(in)
	} else {
		if key = 1; in[0].Negated() {
			in[0], in[1], in[2] = in[0].Not(), in[2], in[1]
		}
		sign := in[1].Sign()
		in[1], in[2], output = in[1]^sign, in[2]^sign, output^sign
		if in[1] == in[2].Not() && in[1] < in[0] { // a parity, whose inputs commute
			in[0], in[1], in[2] = in[1], in[0], in[0].Not()
		}
	}
	for _, l := range in {
		key = (key ^ key>>32 + uint64(l)<<1) * 0x9e3779b97f4a7c15
	}
	return key, output
}

// proveImplication learns that one output implies another. For a choice that takes a case first.
func (c *congruence) proveImplication(from, to cnf.Lit, g gate) bool {
	if g.choice {
		c.prove(from.Not(), to, c.inputs[g.start])
	}
	return c.prove(from.Not(), to)
}

// prove learns a clause, or a part of it, if making it false propagates to a conflict.
func (c *congruence) prove(clause ...cnf.Lit) bool {
	if c.refuted || c.satisfied(clause) {
		return !c.refuted
	}
	ending, holding := c.falsify(clause)
	if ending != noRef {
		c.learnFalsified(c.sufficient(ending, holding), 1, ending)
	}
	c.backtrack(0)
	return c.propagateRoot() && ending != noRef
}

// join unites two roots' classes under the one that more gates read, and has the other's looked at again.
func (c *congruence) join(a, b cnf.Lit) {
	if len(c.readers.of(a&^1)) > len(c.readers.of(b&^1)) {
		a, b = b, a
	}
	c.classes.Join(int32(a), int32(b))
	c.classes.Join(int32(a.Not()), int32(b.Not()))
	for _, i := range c.readers.of(a &^ 1) {
		c.readers.push(b&^1, i)
		c.pending = append(c.pending, i)
	}
}
