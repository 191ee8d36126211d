package exact

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
)

const (
	// Below grimOdds a reduced branch counts as lost while trials are compared.
	grimOdds online.Odds = -100
	// A child is not even reduced if it should keep safeStrength, at dropCost for each clause lost.
	safeStrength, dropCost online.Odds = 300, 100
	// Branches stronger than this keep their first guess.
	weighBelow online.Odds = 450
	// fewLanes questions are not worth a batch while more are coming.
	fewLanes = online.Lanes * 2 / 3
)

// question asks whether the adversary may win a child of a branch.
type question struct {
	trial  *trial
	child  uint64
	doomed online.Family // the trial's splits that leave this child or a part of it
	odds   online.Odds
	branch int32 // its place in the node, which ranking no longer changes
}

// sieve discards the splits that leave a branch which the player wins. It may miss some, which
// then fall when the next level weighs its branches, or later.
type sieve struct {
	batch     online.Batch
	questions [online.Lanes]question // by lane
	doubts    []question             // that reduction has not answered
	graph     *online.Position
	game      *online.Game
	node      *node       // whose trials are being sifted
	safeOdds  online.Odds // from which a reduced branch is not played out
	certify   bool
}

// weigh refines the strengths of a node's branches by reducing them, and plays out the doubtful
// ones. It returns one that the player wins, if it finds any.
func (v *sieve) weigh(n *node) (branch, bool) {
	weak := 0
	for i, b := range n.branches {
		if b.strength < weighBelow {
			n.branches[i], n.branches[weak] = n.branches[weak], b
			weak++
		}
	}
	weak = min((weak+online.Lanes-1)/online.Lanes*online.Lanes, len(n.branches)) // a full batch costs no more
	for part := range slices.Chunk(n.branches[:weak], online.Lanes) {
		for _, b := range part {
			v.batch.Add(b.clauses, n.free)
		}
		lost, open := v.game.Screen(&v.batch, v.graph, math.MaxInt16)
		var doubtful uint32
		for ; open != 0; open &= open - 1 {
			lane := bits.TrailingZeros32(open)
			odds := v.batch.Odds(lane)
			part[lane].strength = (part[lane].strength + odds) / 4 // the two scales differ
			doubtful |= uint32(odds-v.safeOdds) >> 31 << lane
		}
		if lost == 0 {
			lost = v.game.FindLost(&v.batch, doubtful)
		}
		v.batch.Reset()
		if lost != 0 {
			return part[bits.TrailingZeros32(lost)], true
		}
	}
	return branch{}, false
}

// ask queues the questions about one branch. It leaves out the larger child of a split, which
// seldom is the one to lose.
func (v *sieve) ask(t *trial, index int) {
	b := v.node.branches[index]
	star := b.clauses & t.clauses
	if star == 0 {
		return
	}
	degree := bits.OnesCount64(star)
	most := degree - int(max(b.strength-safeStrength, 0)/dropCost) // clauses that a child keeps of the star
	if star&t.exhausted == 0 {
		most = min(most, degree/2)
	}
	const all = ^online.Family(0)
	absent := t.absent(star)
	onTrue, onFalse := b.clauses&^(t.clauses^t.outer), b.clauses&^t.inner&^t.outer
	if onTrue == onFalse {
		v.askSides(t, int32(index), onTrue, absent, most, all, all)
		return
	}
	v.askSides(t, int32(index), onTrue, absent, most-bits.OnesCount64(onTrue&star), all, 0)
	v.askSides(t, int32(index), onFalse, absent, most-bits.OnesCount64(onFalse&star), 0, all)
}

// askSides asks about the children that add a side, a set of inner clauses, to the rest. The two
// masks say whether a split's negated and its plain clauses are such sides.
func (v *sieve) askSides(t *trial, branch int32, rest uint64, absent uint, most int, negated, plain online.Family) {
	if rest&t.exhausted != 0 {
		return
	}
	sides := (t.hopeful&negated | t.hopeful.Complements()&plain).Without(absent)
	for sides &= online.UpTo(most) & t.unclosed; sides != 0; sides &= sides - 1 {
		side := sides.First()
		doomed := online.Subsets(side|absent)&negated | online.Supersets(^(side|absent))&plain
		if doomed&t.hopeful != 0 && v.queue(t, branch, rest|t.innerSets[side], doomed) {
			v.flush()
		}
	}
}

// queue puts a question in the batch, and reports whether that is now full.
func (v *sieve) queue(t *trial, branch int32, child uint64, doomed online.Family) bool {
	q := &v.questions[uint(v.batch.Len())%online.Lanes]
	q.trial, q.branch, q.child, q.doomed = t, branch, child, doomed
	v.batch.Add(child, t.free)
	return v.batch.Len() == online.Lanes
}

// catchUp answers the queued questions unless they are few, and reports whether none is left.
func (v *sieve) catchUp() bool {
	if v.batch.Len() >= fewLanes {
		v.flush()
	}
	return v.batch.Len() == 0
}

// flush answers the queued questions as far as reduction does.
func (v *sieve) flush() {
	if v.batch.Len() == 0 {
		return
	}
	lost, doubtful := v.game.Screen(&v.batch, v.graph, v.safeOdds)
	v.discard(lost)
	for ; doubtful != 0; doubtful &= doubtful - 1 {
		lane := bits.TrailingZeros32(doubtful) % online.Lanes
		q := &v.questions[lane]
		if q.doomed&q.trial.open == 0 {
			continue
		}
		if q.odds = v.batch.Odds(lane); q.odds < grimOdds {
			q.trial.hopeful &^= q.doomed
		}
		q.trial.shaky |= q.doomed
		v.doubts = append(v.doubts, *q)
	}
	v.batch.Reset()
}

func (v *sieve) discard(lost uint32) {
	for ; lost != 0; lost &= lost - 1 {
		q := &v.questions[bits.TrailingZeros32(lost)%online.Lanes]
		if v.certify && q.trial.open&q.doomed != 0 {
			b := v.node.branches[q.branch]
			v.node.reasons = append(v.node.reasons, reason{b.clauses &^ q.child, b.values, int32(q.trial.bit)})
		}
		q.trial.open &^= q.doomed
		q.trial.hopeful &^= q.doomed
	}
}

// settle plays out the doubts about one trial, the likeliest losses first, and forgets the rest.
func (v *sieve) settle(t *trial) {
	v.batch.Reset()
	doubts := slices.DeleteFunc(v.doubts, func(q question) bool { return q.trial != t || q.doomed&t.open == 0 })
	slices.SortFunc(doubts, func(a, b question) int { return cmp.Compare(a.odds, b.odds) })
	for _, q := range doubts {
		if q.doomed&t.open != 0 && v.queue(t, q.branch, q.child, q.doomed) {
			v.playOut(t)
		}
	}
	if v.batch.Len() > 0 {
		v.playOut(t)
	}
	v.doubts = doubts[:0]
}

func (v *sieve) playOut(t *trial) {
	_, doubtful := v.game.Screen(&v.batch, v.graph, v.safeOdds)
	won, lost := v.game.Recall(&v.batch, doubtful)
	v.discard(lost)
	for left := doubtful &^ (won | lost); left != 0; left &= left - 1 {
		lane := bits.TrailingZeros32(left) % online.Lanes
		if v.questions[lane].doomed&t.open != 0 && !v.game.Play(&v.batch, lane) {
			v.discard(1 << lane)
		}
	}
	v.batch.Reset()
}
