package ground

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

const (
	millisecond   = 1_000_000 // ticks
	trimmedLevels = 2
	checkTicks    = 200 * millisecond // for one SAT call
)

// definer looks for inputs whose best value is a function of the known ones.
type definer struct {
	*grounder
	known      []bool // by input
	parameters []aig.Lit
	refuted    map[guess]bool
	deadline   int64 // in the task's ticks
}

// guess names a candidate in a way that survives changes to the circuit.
type guess struct {
	input, sign aig.Lit
	fingerprint uint64
}

func (g *grounder) newDefiner() *definer {
	return &definer{
		grounder: g, known: make([]bool, len(g.Levels)), refuted: map[guess]bool{},
		deadline: g.task.Ticks() + int64(option.GroundEffort.Get(g.task))*millisecond,
	}
}

func (d *definer) late() bool { return d.task.Ticks() > d.deadline }

// defineHistory eliminates the innermost block, and reports whether nothing of it is left. The
// parameters are about to be expanded, so functions that read them count as no deeper for it.
//
// A content that does not matter, like the colour of an empty cell, is free, and then none of its
// history is determined until the rest is. So where the definitions get stuck, the earliest input
// counts as known. These seeds are defined last, from the latest back.
func (g *grounder) defineHistory(block, parameters []aig.Lit) bool {
	d := g.newDefiner()
	d.parameters = parameters
	for input := range block[0].Var() {
		d.known[input] = true
	}
	open := d.defineAll(slices.Clone(block))
	if 4*len(open) > 3*len(block) {
		return false
	}
	var seeds []aig.Lit
	for ; len(open) > 0; open = d.defineAll(open) {
		if d.late() {
			return false
		}
		i := d.earliest(open)
		d.known[open[i].Var()], seeds = true, append(seeds, open[i])
		open = slices.Delete(open, i, i+1)
	}
	clear(d.refuted)
	g.prune()
	for _, seed := range slices.Backward(seeds) {
		if !d.define(seed) {
			return false
		}
	}
	return true
}

// earliest returns the index of the input whose constraints end first, and then are smallest.
func (d *definer) earliest(inputs []aig.Lit) int {
	nodes, keys := d.Nodes(), make([]int64, len(inputs))
	for i, input := range inputs {
		s := d.newScoping(input)
		either := d.And(s.newOutlook(d.known, aig.False).possible(d.goal(input)), s.newOutlook(d.known, aig.True).possible(d.goal(input)))
		keys[i] = int64(d.Levels[d.lastRead(either, input.Var())])<<32 + int64(len(d.Cone(either)))
	}
	d.Truncate(nodes)
	return slices.Index(keys, slices.Min(keys))
}

// defineOuter eliminates those of the chosen inputs that have a best value, given their own block
// and the earlier ones.
func (g *grounder) defineOuter(chosen func(input aig.Lit) bool) {
	d := g.newDefiner()
	for _, block := range g.Match().Blocks {
		for _, input := range block {
			d.known[input.Var()] = true
		}
		for _, input := range block {
			if !d.late() && chosen(input) {
				d.define(input)
			}
		}
	}
}

// isFlag reports whether an input leaves no trace in later positions: no deeper gate that is shared
// reads it. Such are flags that a player must set to the truth, and claims of a win.
func (g *grounder) isFlag(input aig.Lit) bool {
	s := g.newScoping(input)
	levels, used := g.deepest(s.cone, math.MaxInt32), make([]bool, g.Nodes())
	for _, node := range s.cone {
		for _, fanin := range g.Fanins(node) {
			if used[fanin.Var()] && s.reads(fanin) && levels[fanin.Var()] > g.Levels[input.Var()] {
				return false
			}
			used[fanin.Var()] = true
		}
	}
	return true
}

// defineAll defines inputs until none is left that can be, and returns those that are left.
func (d *definer) defineAll(open []aig.Lit) []aig.Lit {
	for before := len(open) + 1; len(open) < before; {
		before, open = len(open), slices.DeleteFunc(open, d.define)
	}
	return open
}

func (d *definer) define(input aig.Lit) bool {
	if d.late() {
		return false
	}
	nodes, s := d.Nodes(), d.newScoping(input)
	s.splits = d.parameters != nil
	s.local = func(scope aig.Lit) (elimination, bool) {
		for value := range aig.True + 1 {
			if function, found := d.function(s, scope, value); found {
				return elimination{s.substituting(function).Rewrite(scope), function}, true
			}
		}
		return elimination{}, false
	}
	e, ok := s.push(d.goal(input))
	if ok {
		d.commit(input, e)
	} else {
		d.Truncate(nodes)
	}
	return ok
}

// function tries the function that is a default value, except where the known inputs rule that out.
// It then reads as little as it can of its deepest levels: what a later move demands of the input is
// no part of its definition.
func (d *definer) function(s *scoping, scope, fallback aig.Lit) (aig.Lit, bool) {
	known := slices.Clone(d.known)
	keeps := s.newOutlook(known, fallback).possible(scope)
	key := guess{s.input, fallback<<1 | keeps.Sign(), d.Fingerprints(d.Cone(keeps))[keeps.Var()]}
	if d.refuted[key] {
		return aig.False, false
	}
	check := s.newCheck(scope, fallback)
	defer check.release()
	if !check.harmless(keeps) {
		d.refuted[key] = true
		return aig.False, false
	}
	var needed []int32 // levels
	for tried := int32(len(known)); ; {
		if tried = d.lastRead(keeps, tried); tried == 0 || len(needed) == trimmedLevels && d.Levels[tried] < needed[trimmedLevels-1] {
			return keeps ^ fallback.Not(), true
		}
		known[tried] = false
		if fewer := s.newOutlook(known, fallback).possible(scope); check.harmless(fewer) {
			keeps = fewer
		} else {
			known[tried], needed = true, slices.Compact(append(needed, d.Levels[tried]))
		}
	}
}

// lastRead returns the last input before a given one that a function reads, or 0. Parameters and
// seeds do not count.
func (d *definer) lastRead(function aig.Lit, before int32) (last int32) {
	if len(d.parameters) > 0 {
		before = min(before, d.parameters[0].Var())
	}
	for _, node := range d.Cone(function) {
		if node < before {
			last = node
		}
	}
	return last
}

// outlook tells what the known inputs leave possible once the scoping's input has a value.
type outlook struct {
	*scoping
	value   aig.Lit
	unknown []bool // by node
	images  map[aig.Lit]aig.Lit
}

func (s *scoping) newOutlook(known []bool, value aig.Lit) *outlook {
	o := &outlook{scoping: s, value: value, unknown: make([]bool, len(s.depends)), images: map[aig.Lit]aig.Lit{}}
	for _, node := range s.cone {
		o.unknown[node] = s.Kind(node) == aig.Input && !known[node] ||
			slices.ContainsFunc(s.Fanins(node), func(l aig.Lit) bool { return o.unknown[l.Var()] })
	}
	s.task.Tick(2 * edgeTicks * len(s.cone))
	return o
}

// possible returns a function of the known inputs that holds wherever l can. It leaves out the
// conjuncts that do not read the input, as they say nothing of its value.
func (o *outlook) possible(l aig.Lit) aig.Lit {
	switch {
	case l&^1 == o.input:
		return o.value ^ l.Sign()
	case !o.reads(l) && o.unknown[l.Var()]:
		return aig.True
	case !o.reads(l):
		return l
	}
	image, done := o.images[l]
	if !done {
		image = o.possibleGate(l)
		o.images[l] = image
	}
	return image
}

func (o *outlook) possibleGate(gate aig.Lit) aig.Lit {
	fanins, sign := o.Fanins(gate.Var()), gate.Sign()
	o.task.Tick(edgeTicks * (8 + len(fanins)))
	choice := func(condition, then, otherwise aig.Lit) aig.Lit {
		return o.Or(o.And(o.possible(condition), o.possible(then)), o.And(o.possible(condition.Not()), o.possible(otherwise)))
	}
	switch o.Kind(gate.Var()) {
	case aig.Xor:
		return choice(fanins[0], fanins[1].Not()^sign, fanins[1]^sign)
	case aig.Ite:
		return choice(fanins[0], fanins[1]^sign, fanins[2]^sign)
	}
	var parts []aig.Lit
	for _, fanin := range fanins {
		if gate.Negated() || o.reads(fanin) {
			parts = append(parts, o.possible(fanin^sign)^sign)
		}
	}
	return o.And(parts...) ^ sign
}

// check asks whether a default value ever loses a scope that the other value would win.
type check struct {
	solver  *sat.Solver
	encoder *aig.Encoder
}

func (s *scoping) newCheck(scope, fallback aig.Lit) check {
	c := check{solver: sat.New(s.task)}
	c.encoder = aig.NewEncoder(s.Circuit, c.solver)
	if !s.splits {
		levels := s.deepest(s.cone, math.MaxInt32)[:len(s.depends)]
		level := levels[s.input.Var()]
		c.encoder.Open = func(node int32) bool {
			return int(node) >= len(levels) || s.depends[node] || level-2 <= levels[node] && levels[node] <= level
		}
	}
	c.encoder.Assert(s.cofactor(scope, fallback).Not())
	c.encoder.Assert(s.cofactor(scope, fallback.Not()))
	return c
}

// harmless reports whether that is known not to happen under a condition.
func (c check) harmless(condition aig.Lit) bool {
	return c.solver.SolveWithin(checkTicks, c.encoder.Implying(condition)) == qbf.Unsat
}

func (c check) release() {
	c.solver.Release()
	c.encoder.Release()
}
