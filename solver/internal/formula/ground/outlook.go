package ground

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

const checkTicks = 200 * millisecond // for one SAT call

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
	if !s.splits { // a flag is settled near its own level, so the other gates are left free
		levels := s.deepest(s.cone, anyLevel)[:len(s.depends)]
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
