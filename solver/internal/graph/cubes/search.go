package cubes

import (
	"math"

	"github.com/adsat-solver/adsat/solver/internal/graph/aim"
)

// state is what the search knows of a fact. The sum over two facts tells their pair's plight.
type state uint8

const (
	open  state = 0
	holds state = 1
	fails state = 4

	// Sums over a pair.
	oneForced = holds
	violated  = 2 * holds
)

// pairScore is what an open pair adds to a fact's score, where a clause that it watches adds 1.
var pairScore = int32(5)

// descend lists the solutions below a propagated node, and reports whether it stayed within the
// limits. The pairs before first are satisfied, and so is every clause with an open fact before free.
func (l *Lister) descend(first int, free aim.Fact) bool {
	first = l.closePairs(first)
	var branch aim.Fact
	if first < l.end {
		branch = l.busiest(l.pairs[first:l.end])
	} else if free = l.nextConstrained(free); free < l.always {
		branch = free
	} else {
		return l.emit()
	}
	if l.random != nil {
		branch ^= aim.Fact(l.random.Uint32() & 1)
	}
	top, end := l.top, l.end
	for range 2 {
		l.assume(branch)
		consistent := l.propagate(top)
		l.charge(nodeTicks + factTicks*(l.top-top) + pairTicks*(end-first))
		if l.spent > l.limits.Ticks || consistent && !l.descend(first, free) {
			return false
		}
		l.undo(top)
		l.end = end
		branch = branch.Not()
	}
	return true
}

func (l *Lister) charge(ticks int) {
	l.spent += ticks
	l.task.Tick(ticks)
}

func (l *Lister) assume(f aim.Fact) {
	l.state[f], l.state[f.Not()] = holds, fails
	l.trail[l.top] = f
	l.top++
}

func (l *Lister) undo(top int) {
	states := l.state
	for _, f := range l.trail[top:l.top] {
		states[f], states[f.Not()] = open, open
	}
	l.top = top
}

// propagate draws the consequences of the trail from head on, and reports whether no clause is
// violated. The loop over pairs has no branch that depends on the states, but for the way out.
func (l *Lister) propagate(head int) bool {
	states, trail, pairs, scratch := l.state, l.trail, l.pairs, l.always+2
	for ; head < l.top; head++ {
		w := &l.watches[trail[head]]
		top, end := l.top, l.end
		for _, p := range w.pairs {
			a := states[p.a]
			sum := a + states[p.b]
			if sum == violated {
				l.top = top
				return false
			}
			pairs[end] = p
			end += one(sum == open)
			forced := one(sum == oneForced)
			f := p.a ^ (p.a^p.b)&-aim.Fact(a&holds)
			f = scratch ^ (scratch^f)&-aim.Fact(forced)
			states[f], states[f.Not()] = fails, holds
			trail[top] = f.Not()
			top += forced
		}
		l.top, l.end = top, end
		if len(w.wide) > 0 && !l.visitAll(w.wide, -1) {
			return false
		}
	}
	return true
}

// one returns 1 for true, without a branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

// visitAll propagates each of the clauses but skip, and reports whether none is violated.
func (l *Lister) visitAll(clauses []int32, skip int) bool {
	l.charge(wideTicks * len(clauses))
	states := l.state
	for _, a := range clauses {
		facts := l.facts[a]
		var seen state
		left := 0
		for _, f := range facts {
			seen |= states[f]
			left += one(states[f] == open)
		}
		if left > 2 || seen >= fails || int(a) == skip {
			continue
		}
		var p pair
		for _, f := range facts {
			if states[f] == open {
				p = pair{f, p.a}
			}
		}
		switch left {
		case 0:
			return false
		case 1:
			l.assume(p.a.Not())
		default:
			l.pairs[l.end] = p
			l.end++
		}
	}
	return true
}

// closePairs moves the satisfied pairs to the front of those from first on, and returns where
// the open ones begin. The order within a node's pairs is free, so nothing needs undoing.
func (l *Lister) closePairs(first int) int {
	states, pairs := l.state, l.pairs[:l.end]
	for i := first; i < len(pairs); i++ {
		p := pairs[i]
		pairs[i], pairs[first] = pairs[first], p
		first += one(states[p.a]|states[p.b] != open)
	}
	return first
}

// busiest returns a fact about the bit of the pairs that sets off most on both of its branches.
func (l *Lister) busiest(pairs []pair) aim.Fact {
	score, watches := l.score, l.watches
	for _, p := range pairs {
		score[p.a] += pairScore
		score[p.b] += pairScore
	}
	merit := func(f aim.Fact) int64 {
		here, there := score[f]+int32(len(watches[f].pairs))+1, score[f.Not()]+int32(len(watches[f.Not()].pairs))+1
		return int64(min(here, maxScore)*min(there, maxScore))<<32 | int64(f)
	}
	var best int64
	for _, p := range pairs {
		best = max(best, merit(p.a), merit(p.b))
	}
	for _, p := range pairs {
		score[p.a], score[p.b] = 0, 0
	}
	return aim.Fact(best).Not()
}

// maxScore keeps the product of two scores from overflowing.
const maxScore = 1 << 15

// nextConstrained returns the first open fact from f on that a clause not yet satisfied watches,
// or always when there is none.
func (l *Lister) nextConstrained(f aim.Fact) aim.Fact {
	states := l.state
	for ; f < l.always; f++ {
		if states[f] != open {
			f |= 1
			continue
		}
		w := &l.watches[f]
		for _, p := range w.pairs {
			if states[p.a]|states[p.b] < fails {
				return f
			}
		}
		for _, a := range w.wide {
			if !l.satisfied(a) {
				return f
			}
		}
	}
	return f
}

func (l *Lister) satisfied(a int32) bool {
	for _, f := range l.facts[a] {
		if l.state[f] == fails {
			return true
		}
	}
	return false
}

// emit records the trail as a cube, and reports whether the listing may go on.
func (l *Lister) emit() bool {
	c := l.out.add(l.blank)
	for _, f := range l.trail[:l.top] {
		c[1+f>>6] |= 1 << (f & 63)
	}
	const bias, infinite, fractionDigits = 1023, 2047, 52
	c[0] = uint64(min(bias+l.formula.Bits-l.top, infinite)) << fractionDigits
	l.out.Count += math.Float64frombits(c[0])
	l.charge(pairTicks * l.formula.Bits)
	return l.out.Count <= l.limits.Count && l.out.Len() <= l.limits.Cubes
}
