package exact

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
)

const (
	// A careful choice pays in a large tree: each bit of the graph past smallGraph adds a trial.
	fewestTrials, mostTrials, smallGraph = 3, 6, 18
	// Costs are in hundredths of a doubling. This is what a live clause of a bit is worth on that
	// scale, beside its part in the weakest branches.
	degreeMerit = 30
	// A bit's form nears plus or minus bestForm as it wins or loses trials, by one part in formSpan
	// at a time. It counts as merit towards the shortlist only.
	bestForm, formSpan = 75, 8
	chooseTicks        = 600
)

// pull is the weight of a clause with one, two, three or more free bits.
const unitPull, pairPull, triplePull, longPull = 19, 13, 10, 9

// trial is a bit whose splits are being sifted. A split is the set of negated inner clauses.
type trial struct {
	*star
	free      uint32        // bits, once this one is committed
	outer     uint64        // the negated outer clauses
	exhausted uint64        // clauses that are then without a free bit
	unclosed  online.Family // sets of inner clauses without one of those
	inherited online.Family // splits that were discarded further up
	entered   online.Family // splits worth trying
	open      online.Family // those of them that leave no branch known to be lost
	hopeful   online.Family // those of them that leave none that is probably lost
	shaky     online.Family // splits that leave a doubtful branch
	merit     int32         // how much smaller committing the bit makes the problem
}

// newTrial returns a trial with all the splits that are worth trying.
func (n *node) newTrial(s *star, outer uint64) trial {
	varying := s.varying(n.live)
	splits := online.Subsets(^s.absent(varying))
	if outer == 0 && varying != 0 {
		splits &^= 1 // negating nothing lets the player satisfy every clause of the bit
	}
	var inherited online.Family
	if s.clauses&^n.live == 0 { // otherwise a reason from above may rest on a sign that no longer varies
		inherited = splits & n.refuted[s.bit]
	}
	splits &^= inherited
	exhausted := n.sizes.atMost(0, s)
	return trial{
		star: s, free: n.free &^ (1 << s.bit), outer: outer, exhausted: exhausted,
		unclosed: online.Subsets(s.absent(exhausted)), inherited: inherited,
		entered: splits, open: splits, hopeful: splits,
	}
}

var logarithms = func() (table [2*64 + 1]int32) {
	table[0] = math.MinInt32 / 2
	for i := 1; i < len(table); i++ {
		table[i] = int32(100 * math.Log2(float64(i)))
	}
	return table
}()

// cost guesses the logarithm of the tree's size, but for a constant, if the trial's bit comes next.
func (t *trial) cost() int32 {
	return logarithms[t.hopeful.Len()+(t.hopeful&^t.shaky).Len()] - t.merit
}

// spread gives each binary digit of a byte a byte of its own.
var spread = func() (table [256]uint64) {
	for set := range table {
		for digit := range 8 {
			table[set] |= uint64(set>>digit&1) << (8 * digit)
		}
	}
	return table
}()

// clauseWeights sets twice what each live clause adds to the merit of its bits: more when it is short,
// and when it is in the weakest branches.
func (n *node) clauseWeights(weights *[online.MaxClauses]uint8) {
	var weak [4]uint64
	n.rank(len(weak))
	for i := range weak {
		weak[i] = n.branches[min(i, len(n.branches)-1)].clauses
	}
	// Eight clauses go at a time, one in each byte.
	for first := 0; n.live>>first != 0; first += 8 {
		bytes := func(clauses uint64) uint64 { return spread[uint8(clauses>>(first%online.MaxClauses))] }
		presence := 4*bytes(weak[0]) + 3*bytes(weak[1]) + 2*bytes(weak[2]) + bytes(weak[3])
		pulled := func(size int) uint64 { return presence & (0xff * bytes(n.sizes[size])) }
		binary.LittleEndian.PutUint64(weights[first:], longPull*presence+(triplePull-longPull)*pulled(3)+
			(pairPull-triplePull)*pulled(2)+(unitPull-pairPull)*pulled(1))
	}
}

// shortlist returns trials for the bits of most merit. A bit with outer clauses to vary cannot be
// sifted in one go, so it goes first and alone.
func (s *search) shortlist(n *node) []trial {
	const wide = 1 << 20
	if s.order != nil {
		n.rank(1)
		s.trials[0] = n.newTrial(&s.stars[s.order[n.level]], 0)
		return s.trials[:1]
	}
	var weights [online.MaxClauses]uint8
	n.clauseWeights(&weights)
	var space [mostTrials]int32
	best := space[:min(fewestTrials+max(len(s.stars)-smallGraph, 0), mostTrials)] // merit and bit, descending
	for free := n.free; free != 0; free &= free - 1 {
		star := &s.stars[bits.TrailingZeros32(free)]
		live := star.clauses & n.live
		if live == 0 {
			continue
		}
		var merit int32
		if star.varying(live)&^star.inner != 0 {
			merit = wide
		}
		for ; live != 0; live &= live - 1 {
			merit += degreeMerit + int32(weights[bits.TrailingZeros64(live)%online.MaxClauses]/2)
		}
		entry := max(merit+n.form[star.bit], 1)*online.MaxBits + int32(star.bit)
		for i, other := range best {
			best[i], entry = max(entry, other), min(entry, other)
		}
	}
	for i, entry := range best {
		if entry == 0 || i > 0 && best[0] >= wide/2*online.MaxBits {
			return s.trials[:i]
		}
		s.trials[i] = n.newTrial(&s.stars[entry%online.MaxBits], 0)
		s.trials[i].merit = entry/online.MaxBits - n.form[entry%online.MaxBits]
	}
	return s.trials[:len(best)]
}

// choose sifts the trials side by side, from the weakest branch on, and gives up those that fall
// behind, the sooner the more branches have been asked. The
// comparison rests on guesses: only the winner's doubts are played out.
func (s *search) choose(n *node, trials []trial) *trial {
	s.task.Tick(chooseTicks)
	s.sieve.node = n
	var space [mostTrials]*trial
	running := space[:len(trials)]
	for i := range trials {
		running[i] = &trials[i]
	}
	best, running := leaders(running, math.MaxInt16)
	for i := 0; i < len(n.branches) && best.hopeful != 0; i++ {
		n.rank(i + 1)
		for _, t := range running {
			s.sieve.ask(t, i)
		}
		if len(running) > 1 && s.sieve.catchUp() {
			best, running = leaders(running, s.patience/int32(i+1))
		}
	}
	if best.hopeful != 0 {
		s.sieve.flush()
		best, _ = leaders(running, 0)
	}
	s.sieve.settle(best)
	for i := range trials {
		t, result := &trials[i], int32(bestForm)
		if t != best { // so it has no outer clauses to vary, here or below
			n.refuted[t.bit] |= t.entered &^ t.open
			result = -bestForm
		}
		n.form[t.bit] += (result - n.form[t.bit]) / formSpan
	}
	return best
}

// leaders returns the cheapest trial, and all that are within the margin of it.
func leaders(trials []*trial, margin int32) (best *trial, kept []*trial) {
	var costs [mostTrials]int32
	least := int32(math.MaxInt32)
	for i, t := range trials {
		if costs[i] = t.cost(); costs[i] < least {
			best, least = t, costs[i]
		}
	}
	kept = trials[:0]
	for i, t := range trials {
		if costs[i] <= least+margin {
			kept = append(kept, t)
		}
	}
	return best, kept
}
