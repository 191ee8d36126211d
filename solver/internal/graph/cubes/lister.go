package cubes

import (
	"math"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/solver/internal/graph/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Limits says when a listing gives up: once it has passed any of them.
type Limits struct {
	Count float64
	Cubes int
	Ticks int
}

// Lister is a DPLL search over a formula whose patterns keep changing. It learns nothing, so
// that re-aiming a clause is cheap, and its memory is linear in the formula's size.
type Lister struct {
	task    *race.Task
	formula *aim.Formula
	facts   [][]aim.Fact // for each clause, those that together violate it
	watches []watch      // by fact
	short   []int32      // the clauses of one or two bits
	always  aim.Fact     // holds throughout, and pads short clauses

	state []state // by fact
	trail []aim.Fact
	top   int     // of the trail
	pairs []pair  // clauses that have been down to two open facts on the way to this node
	end   int     // of the pairs
	score []int32 // by fact; zero between nodes
	blank Cube

	out    *Set
	limits Limits
	spent  int        // ticks in this listing
	random *rand.Rand // orders the branches, unless nil
}

// pair is two facts that may not both hold.
type pair struct{ a, b aim.Fact }

// watch lists the clauses that a fact brings closer to violation.
type watch struct {
	pairs []pair  // the other facts of those with up to three bits
	wide  []int32 // the rest
}

// NewLister returns a lister for f's present patterns.
func NewLister(t *race.Task, f *aim.Formula) *Lister {
	facts := 2*f.Bits + 4 // with always, and a scratch bit after it
	l := &Lister{
		task: t, formula: f, always: aim.Fact(2 * f.Bits),
		facts:   make([][]aim.Fact, len(f.Clauses)),
		watches: make([]watch, facts),
		state:   make([]state, facts),
		trail:   make([]aim.Fact, f.Bits+1),
		pairs:   make([]pair, f.Literals+len(f.Clauses)+1),
		score:   make([]int32, facts),
		blank:   make(Cube, NewSet(f.Bits).stride),
	}
	l.state[l.always], l.state[l.always.Not()] = holds, fails
	arena := make([]aim.Fact, f.Literals)
	for a, clause := range f.Clauses {
		l.facts[a], arena = arena[:len(clause)], arena[len(clause):]
		if len(clause) < 3 {
			l.short = append(l.short, int32(a))
		}
	}
	t.Hold(int64(f.Literals)*literalBytes + int64(facts)*factBytes)
	l.Reload()
	return l
}

// Sizes in bytes, and costs in ticks.
const (
	literalBytes = 48
	factBytes    = 56

	literalTicks = 10
	nodeTicks    = 40
	factTicks    = 20
	pairTicks    = 3
	wideTicks    = 8
)

// Reload catches up with any changes to the formula's patterns.
func (l *Lister) Reload() {
	for i := range l.watches {
		w := &l.watches[i]
		w.pairs, w.wide = w.pairs[:0], w.wide[:0]
	}
	for a := range l.facts {
		l.attach(a)
	}
}

// Aim changes the pattern of clause a.
func (l *Lister) Aim(a int, pattern aim.Pattern) {
	facts := l.facts[a]
	for j, f := range facts {
		if w := &l.watches[f]; len(facts) > 3 {
			w.wide = without(w.wide, int32(a))
		} else {
			w.pairs = without(w.pairs, l.others(facts, j))
		}
	}
	l.formula.Patterns[a] = pattern
	l.attach(a)
}

// Facts returns the facts that together violate clause a. Aim changes them in place.
func (l *Lister) Facts(a int) []aim.Fact { return l.facts[a] }

func (l *Lister) attach(a int) {
	facts := l.facts[a]
	for j := range facts {
		facts[j] = l.formula.Fact(a, j)
	}
	for j, f := range facts {
		if w := &l.watches[f]; len(facts) > 3 {
			w.wide = append(w.wide, int32(a))
		} else {
			w.pairs = append(w.pairs, l.others(facts, j))
		}
	}
	l.task.Tick(literalTicks * len(facts))
}

// others returns all but the j-th of up to three facts.
func (l *Lister) others(facts []aim.Fact, j int) pair {
	padded := [3]aim.Fact{l.always, l.always, l.always}
	for i, f := range facts {
		padded[i] = f
	}
	padded[j] = padded[2]
	return pair{padded[0], padded[1]}
}

// without removes one copy of an item that the list holds.
func without[T comparable](list []T, item T) []T {
	i, last := 0, len(list)-1
	for list[i] != item {
		i++
	}
	list[i] = list[last]
	return list[:last]
}

// Solutions fills out with solutions of the formula, and reports whether it holds them all.
func (l *Lister) Solutions(out *Set, limits Limits) bool {
	l.begin(out, limits)
	return l.finish(l.visitAll(l.short, -1), 0)
}

// Freed fills out with assignments that violate clause a and no other, and reports whether it
// holds them all.
func (l *Lister) Freed(a int, out *Set, limits Limits) bool {
	l.begin(out, limits)
	for _, f := range l.facts[a] {
		l.assume(f)
	}
	// Watches cannot leave a clause out, so the neighbours of this one are visited by hand.
	consistent := l.visitAll(l.short, a)
	for _, bit := range l.formula.Clauses[a] {
		consistent = consistent && l.visitAll(l.formula.Holders[bit], a)
	}
	return l.finish(consistent, len(l.facts[a]))
}

// Any fills out with one cube of solutions, found along random branches. It leaves out empty
// when there is none.
func (l *Lister) Any(out *Set) {
	l.random = l.task.Rand()
	l.Solutions(out, Limits{Ticks: math.MaxInt})
	l.random = nil
}

func (l *Lister) begin(out *Set, limits Limits) {
	out.Clear()
	l.out, l.limits, l.spent, l.end = out, limits, 0, 0
}

// finish searches below the root, whose facts from head on have yet to be propagated.
func (l *Lister) finish(consistent bool, head int) bool {
	complete := !consistent || !l.propagate(head) || l.descend(0, 0)
	l.undo(0)
	l.task.Tick(nodeTicks)
	return complete
}
