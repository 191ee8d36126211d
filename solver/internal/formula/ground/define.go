package ground

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/option"
)

// trimmedLevels is how many levels that a function needs are searched for inputs that it does not.
// The deepest may hold only a coordinate of the cell.
const trimmedLevels = 2

// definer looks for inputs whose best value is a function of the known ones.
type definer struct {
	*grounder
	known      []bool    // by input
	parameters []aig.Lit // the cell; nil outside the last block
	refuted    map[guess]bool
	deadline   int64 // in the task's ticks
}

// guess names a candidate in a way that survives changes to the circuit.
type guess struct {
	input, fallback, sign aig.Lit
	fingerprint           uint64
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
	if 4*len(open) > 3*len(block) { // so many seeds would take long, and suggest no history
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
	levels, used := g.deepest(s.cone, anyLevel), make([]bool, g.Nodes())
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
	key := guess{s.input, fallback, keeps.Sign(), d.Fingerprints(d.Cone(keeps))[keeps.Var()]}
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
