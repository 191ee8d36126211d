package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// The breadth of the lookahead.
const (
	// The root is the best of up to mostRoots bits, halved up to rootHalvings times for variety.
	mostRoots, rootHalvings = 2000, 4

	mostFailures = 16
	mostSplits   = 10
	dealsEach    = 2
)

// The cost model of the lookahead.
const (
	// A subtree's cost falls by the factor e^decayPerBit with each assigned bit of mean degree.
	decayPerBit = 0.4
	// restCost is the clauses that a node takes when one value fails, and leafCost the least.
	restCost, leafCost = 250, 10
	// repeatWorth is that of a neighbour in two of a root's clauses, and degreeWorth that of each
	// clause of any other candidate.
	repeatWorth, degreeWorth = 1.5, 0.05
)

// move is a decision with its first value. A bit of 0 means that there is none.
type move struct {
	cnf.Lit
	shared bool   // the bit's two-bit clauses are dealt out to both branches beforehand
	deal   uint64 // random bits for that
}

// chooser is the scratch space of the lookahead.
type chooser struct {
	candidates []int32
	standing   []standing // by bit
	promises   []*position
	probed     []int32
	mostProbes int
	decay      float64 // for each unit of gain
}

type standing struct {
	score  float32 // the worth of the shortened clauses that hold the bit
	reach  float32 // the greatest gain of a probe that gave the bit a value
	probed uint8   // the set of signs that need no probe
}

func newChooser(t *race.Task, bits, positions int) chooser {
	return chooser{
		standing: make([]standing, bits+1), mostProbes: option.TreeProbes.Get(t),
		decay: decayPerBit * float64(bits) / float64(positions),
	}
}

// choose looks ahead for the best decision. A value that fails at once costs a
// single leaf, so it beats any split.
func (b *builder) choose() move {
	if len(b.path) == 0 {
		return move{Lit: cnf.Plain(b.root())}
	}
	b.listCandidates()
	best := b.bestFailure()
	if best.Var() == 0 {
		best = b.bestSplit()
	}
	for _, list := range [...][]int32{b.candidates, b.probed} {
		for _, bit := range list {
			b.standing[bit] = standing{}
		}
	}
	return best
}

// root returns the best of some random bits, by their clauses and the neighbours that those share.
func (b *builder) root() (best int32) {
	top := -1.0
	for range 1 + min(2*b.graph.Bits, mostRoots)>>b.task.Rand().IntN(rootHalvings+1) {
		bit := b.positions[b.task.Rand().IntN(len(b.positions))].bit
		neighbours := b.probed[:0]
		clauses := b.clausesOf(bit)
		for _, c := range clauses {
			for _, p := range b.clause(c) {
				if p.bit != bit {
					neighbours = append(neighbours, p.bit)
				}
			}
		}
		slices.Sort(neighbours)
		repeats := len(neighbours) - len(slices.Compact(neighbours))
		if score := float64(len(clauses)) + repeatWorth*float64(repeats); score > top {
			best, top = bit, score
		}
		b.probed = neighbours
	}
	return best
}

// listCandidates lists the unassigned bits of shortened clauses, the most promising first.
func (b *builder) listCandidates() {
	b.candidates, b.probed = b.candidates[:0], b.probed[:0]
	for _, assigned := range b.trail {
		for _, c := range b.clausesOf(assigned) {
			left := b.unassigned(c)
			if left < 2 {
				continue
			}
			for _, p := range b.clause(c) {
				if b.satisfies[p.bit] != 0 {
					continue
				}
				s := &b.standing[p.bit]
				if s.score == 0 {
					b.candidates = append(b.candidates, p.bit)
					s.score = degreeWorth * float32(len(b.incidence.Of(p.bit)))
				}
				s.score += worth(left)
			}
		}
	}
	b.sortCandidates(b.candidates)
}

func (b *builder) sortCandidates(candidates []int32) {
	b.task.Tick(8 * visitTicks * len(candidates))
	slices.SortFunc(candidates, func(x, y int32) int { return cmp.Compare(b.standing[y].score, b.standing[x].score) })
}

// bestFailure probes the leading candidates, and returns the cheapest value that fails, if any.
func (b *builder) bestFailure() (best move) {
	least, failures := math.Inf(1), 0
	for _, bit := range b.candidates[:min(len(b.candidates), b.mostProbes)] {
		for _, l := range [...]cnf.Lit{cnf.Plain(bit), cnf.Plain(bit).Not()} {
			if b.standing[bit].probed&(1<<signOf(l)) != 0 || !b.fails(l) {
				continue
			}
			if cost := b.failureCost(l); cost < least {
				best.Lit, least = l, cost
			}
			if failures++; failures == mostFailures {
				return best
			}
		}
	}
	return best
}

// fails probes a value. It sets b.cone when that fails, and otherwise notes what it reaches.
func (b *builder) fails(l cnf.Lit) bool {
	length := len(b.trail)
	defer b.undo(length)
	b.assign(l, none)
	conflict, gain := b.propagate()
	if conflict != none {
		b.trace(conflict)
		return true
	}
	for _, bit := range b.trail[length:] {
		s := &b.standing[bit]
		s.reach = max(s.reach, gain)
		s.probed |= b.satisfies[bit]
		// An unspent clause would have implied the other value as well.
		if reason := b.reasons[bit]; reason != none && !b.isSpent(reason) {
			s.probed = 1<<plain | 1<<negated
		}
		b.probed = append(b.probed, bit)
	}
	return false
}

// failureCost estimates the clauses that it takes to refute a value that has just failed, and then
// the opposite one.
func (b *builder) failureCost(l cnf.Lit) float64 {
	cost := len(b.cone)
	for _, c := range b.cone {
		if slices.ContainsFunc(b.clause(c), func(p position) bool { return p.bit == l.Var() }) {
			b.locate(c, l.Var()).promised = signOf(l.Not())
		}
	}
	defer b.unshare(l.Var())
	if left := b.outlook(l.Not()); left > 0 {
		return float64(cost) + leafCost + restCost*left
	}
	return float64(cost + len(b.cone))
}

// outlook estimates the cost of the subtree under a value, as a fraction of the present node's.
// When the value fails, it returns 0 and sets b.cone.
func (b *builder) outlook(l cnf.Lit) float64 {
	defer b.undo(len(b.trail))
	b.assign(l, none)
	conflict, gain := b.propagate()
	if conflict != none {
		b.trace(conflict)
		return 0
	}
	return math.Exp(-b.decay * float64(gain))
}

// bestSplit returns the decision whose two branches look cheapest together.
func (b *builder) bestSplit() (best move) {
	leading := b.candidates[:min(len(b.candidates), b.mostProbes)]
	for _, bit := range leading {
		b.standing[bit].score *= 1 + b.standing[bit].reach
	}
	b.sortCandidates(leading)
	least := math.Inf(1)
	for _, bit := range leading[:min(len(leading), mostSplits)] {
		for range dealsEach {
			m := move{cnf.Plain(bit), true, b.task.Rand().Uint64()}
			b.share(m)
			first, second := b.outlook(m.Lit), b.outlook(m.Not())
			b.unshare(bit)
			if first+second < least {
				if best, least = m, first+second; second < first {
					best.Lit = m.Not()
				}
			}
		}
	}
	return best
}

// share deals the open positions of a bit in clauses with one other bit left, so that each of its
// values makes about half of those clauses units.
func (b *builder) share(m move) {
	var held [3]int
	b.promises = b.promises[:0]
	for _, c := range b.clausesOf(m.Var()) {
		if b.unassigned(c) == 2 {
			p := b.locate(c, m.Var())
			if held[p.sign()]++; p.sign() == open {
				b.promises = append(b.promises, p)
			}
		}
	}
	for i, p := range b.promises {
		// Of the positions still to deal, this many would even the score by being plain.
		left := len(b.promises) - i
		wanted := left + held[negated] - held[plain]
		p.promised = negated
		if int(m.deal>>(i%8*8)&0xff)*2*left < wanted<<8 {
			p.promised = plain
		}
		held[p.promised]++
	}
}

// unshare withdraws the promises on an unassigned bit.
func (b *builder) unshare(bit int32) {
	for _, c := range b.clausesOf(bit) {
		b.locate(c, bit).promised = open
	}
}
