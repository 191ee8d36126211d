package gates

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// evenly is the relative difference below which two weights count as equal.
const evenly = 1e-6

// Orient negates inputs until false is, for each, the value that seems to serve its player. Every
// engine tries false first and keeps a value until it fails, so this settles their first guesses by
// the circuit where its file has arbitrary signs. An encoder's own signs know more, and stay.
//
// Orient changes f, whose inputs keep their nodes, and returns the way back to f as it was.
func Orient(task *race.Task, f *aig.Formula) engine.Reduction {
	o := &orientation{levels: slices.Clone(f.Levels), outer: outerBlock(f), signs: make([]aig.Lit, len(f.Levels))}
	if !option.GatesOrient.Get(task) {
		return o
	}
	cone := f.Cone(f.Root)
	task.Tick(8 * edgeTicks * len(cone))
	if w := weigh(f, cone); !w.deliberate(f) {
		copy(o.signs, guesses(f, cone, w))
	}
	if slices.Contains(o.signs, aig.True) {
		copier := aig.NewCopier(f.Circuit, f.Circuit, func(input aig.Lit) aig.Lit { return input ^ o.signs[input.Var()] })
		for _, node := range cone { // which keeps the gates in their order
			copier.Copy(cnf.Plain(node))
		}
		f.Root = copier.Copy(f.Root)
		f.Compact()
	}
	return o
}

// weights estimates, by literal, how much the root's truth hangs on the literal's.
type weights []float64

// weigh passes the root's weight down. A conjunct gets all of it, and one of many disjuncts little.
func weigh(f *aig.Formula, cone []int32) weights {
	const heaviest = 1e100
	w := make(weights, 2*f.Nodes())
	w[f.Root] = 1
	add := func(l aig.Lit, plain, negated float64) { w[l], w[l.Not()] = w[l]+plain, w[l.Not()]+negated }
	for _, node := range slices.Backward(cone) {
		plain, negated, fanins := w[cnf.Plain(node)], w[cnf.Plain(node).Not()], f.Fanins(node)
		if sum := plain + negated; sum > heaviest {
			plain, negated = plain/sum*heaviest, negated/sum*heaviest
		}
		either := (plain + negated) / 4
		for i, fanin := range fanins {
			switch kind := f.Kind(node); {
			case kind == aig.And:
				add(fanin, plain, negated/float64(len(fanins)))
			case kind == aig.Xor || i == 0:
				add(fanin, either, either)
			default:
				add(fanin, plain/2, negated/2)
			}
		}
	}
	return w
}

// favoured returns the value of a node that serves a player, unless neither does.
func (w weights) favoured(node int32, universal bool) (value aig.Lit, found bool) {
	plain, negated := w[cnf.Plain(node)], w[cnf.Plain(node).Not()]
	return aig.Constant(plain > negated != universal), math.Abs(plain-negated) > evenly*plain
}

// deliberate reports whether a player's inputs lean one way by more than chance would have them.
func (w weights) deliberate(f *aig.Formula) bool {
	const deviations = 3
	var counts [2][2]float64 // by player and value
	for input := int32(1); int(input) < len(f.Levels); input++ {
		if value, found := w.favoured(input, false); found {
			counts[f.Levels[input]%2][value]++
		}
	}
	return slices.ContainsFunc(counts[:], func(c [2]float64) bool { return math.Abs(c[0]-c[1]) > deviations*math.Sqrt(c[0]+c[1]) })
}

// guesses returns the value of each node in the first play. An input that serves nobody by itself is
// mostly compared with something, and then takes the value that gives the comparison its best result.
func guesses(f *aig.Formula, cone []int32, w weights) []aig.Lit {
	values, open := make([]aig.Lit, f.Nodes()), make([]bool, f.Nodes())
	value := func(l aig.Lit) aig.Lit { return values[l.Var()] ^ l.Sign() }
	for _, node := range cone {
		switch fanins := f.Fanins(node); f.Kind(node) {
		case aig.Input:
			if best, found := w.favoured(node, f.Universal(node)); found {
				values[node] = best
			} else {
				open[node] = true
			}
		case aig.And:
			values[node] = aig.Constant(!slices.ContainsFunc(fanins, func(l aig.Lit) bool { return value(l) == aig.False }))
		case aig.Ite:
			values[node] = value(fanins[2-value(fanins[0])])
		case aig.Xor:
			other, input := fanins[0], fanins[1]
			if !open[input.Var()] {
				other, input = input, other
			}
			if open[input.Var()] {
				if best, found := w.favoured(node, f.Universal(input.Var())); found {
					values[input.Var()], open[input.Var()], open[other.Var()] = best^value(other), false, false
				}
			}
			values[node] = value(input) ^ value(other)
		}
	}
	return values
}

// orientation leads from a circuit to one in which some inputs are negated.
type orientation struct {
	levels []int32 // by input
	outer  qbf.Block
	signs  []aig.Lit // by input
}

func (o *orientation) Lift(task *race.Task, answer engine.Answer) engine.Answer {
	return engine.Extend(task, answer, o.outer, func(s *aig.Strategy) {
		copier := s.CopierTo(s.Circuit, func(input int32) aig.Lit { return s.Inputs[input] ^ o.signs[input] })
		for input := int32(1); int(input) < len(o.levels); input++ {
			if o.levels[input]%2 == engine.Winner(answer.Verdict) {
				s.Functions[input] = copier.Copy(s.Functions[input]) ^ o.signs[input]
			}
		}
	})
}
