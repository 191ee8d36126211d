package reduce

import (
	"cmp"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// roundFraction is the part of the excess bits that goes before the rest are priced anew.
const roundFraction = 8

// Relax returns a graph of at most the given number of bits that is Sat only if the part is. Unlike
// the other reductions it favours the adversary, so only Sat lifts.
//
// The player gives up a bit in all but its two shortest clauses, which then merge. That keeps the
// excess of clauses over bits. The bits go first whose loss adds least to the clauses' weight.
func (p Part) Relax(t *race.Task, bits int) Part {
	e := newEliminator(t, p.Graph)
	e.run()
	left := make([]priced, p.Graph.Bits)
	for i := range left {
		left[i].bit = int32(i + 1)
	}
	for !e.refuted {
		if left = slices.DeleteFunc(left, func(b priced) bool { return e.degrees[b.bit] == 0 }); len(left) <= bits {
			break
		}
		for i := range left {
			left[i].price = e.price(left[i].bit)
		}
		slices.SortStableFunc(left, func(a, b priced) int { return cmp.Compare(a.price, b.price) })
		for _, b := range left[:1+(len(left)-bits-1)/roundFraction] {
			e.giveUp(b.bit)
			e.run()
		}
	}
	clauses, indices, _ := e.rest()
	g, names := renumber(t, clauses, make([]int32, p.Graph.Bits+1))
	return p.derive(g, relaxation{selection{p.Graph, indices, names}, e.spent})
}

type priced struct {
	bit   int32
	price float64
}

// relaxation is an elimination that the adversary cannot undo.
type relaxation struct {
	left  selection
	spent []spending
}

func (r relaxation) Lift(t *race.Task, answer engine.Answer) engine.Answer {
	if answer.Verdict != qbf.Sat {
		return engine.Answer{}
	}
	return r.left.liftSat(t, r.spent, answer)
}

// shortestFirst returns a bit's live positions by the size of their clauses, until the next call.
func (e *eliminator) shortestFirst(bit int32) []int32 {
	e.star = e.live(append(e.star[:0], e.occurrences.Of(bit)...))
	slices.SortStableFunc(e.star, func(a, b int32) int { return cmp.Compare(e.sizeAt(a), e.sizeAt(b)) })
	e.task.Tick(4 * positionTicks * len(e.star))
	return e.star
}

func (e *eliminator) sizeAt(p int32) int { return int(e.clauses[e.positions[p].clause].size) }

// price returns the weight that giving up a bit of three clauses or more would add.
func (e *eliminator) price(bit int32) float64 {
	weight := func(size int) float64 { return math.Ldexp(1, -size) }
	star := e.shortestFirst(bit)
	first, second := e.sizeAt(star[0]), e.sizeAt(star[1])
	added := weight(first+second-2) - weight(first) - weight(second)
	for _, p := range star[2:] {
		added += weight(e.sizeAt(p)) // which doubles
	}
	return added
}

// giveUp merges a bit's two shortest clauses, and strikes it from the others.
func (e *eliminator) giveUp(bit int32) {
	if e.refuted || e.degrees[bit] == 0 {
		return
	}
	for _, p := range e.shortestFirst(bit)[2:] {
		e.noteSize(e.strike(p, false))
	}
	e.resolve(bit)
}
