package online

import (
	"math"
	"math/bits"
)

const (
	widestMove = 12     // the player tries no bit in more clauses than this
	evenLanes  = 0x5555 // the two sides of a split lie in an even lane and the next
)

// turn is the adversary's search for an answer to the player's bit, at one depth of the game.
// A side is the set of the bit's clauses that one of its values leaves unsatisfied.
type turn struct {
	batch    Batch
	game     *Game
	depth    int
	position Position

	bit     uint32
	rest    uint64             // clauses without the bit
	members [widestMove]uint64 // those with it, which the elements of a side stand for
	whole   uint               // the side that has them all
	sides   [Lanes]uint        // in the batch
	// Sides known to be enough for the adversary, and known to be too little.
	won, lost [1 << (widestMove - Width)]Family
	lostSides []uint // that are behind lost, if the game certifies
}

// hasSplit reports whether the bit's clauses split into two sides that both may win.
func (t *turn) hasSplit(bit uint32) bool {
	star := t.position.Star(bit)
	degree := bits.OnesCount64(star)
	if degree > widestMove {
		return true
	}
	t.begin(bit, star)
	// A split with an empty side is no better than any other.
	for size := degree / 2; size > 0; size-- {
		last := t.whole
		if 2*size == degree {
			last /= 2 // the other splits are mirror images
		}
		for side := uint(1)<<size - 1; side <= last; side = nextOfSameSize(side) {
			if t.refuted(side) {
				continue
			}
			t.add(side)
			t.add(t.whole ^ side)
			if t.batch.size == Lanes && t.batchHasSplit() {
				return true
			}
		}
	}
	return t.batch.size > 0 && t.batchHasSplit()
}

func (t *turn) begin(bit uint32, star uint64) {
	t.bit, t.rest, t.whole = bit, t.position.All()&^star, 1<<bits.OnesCount64(star)-1
	for i := 0; star != 0; i, star = i+1, star&(star-1) {
		t.members[i] = star & -star
	}
	clear(t.won[:t.words()])
	clear(t.lost[:t.words()])
	t.lostSides = t.lostSides[:0]
	t.batch.Reset()
}

func (t *turn) words() uint { return t.whole>>Width + 1 }

func (t *turn) refuted(side uint) bool { return has(t.lost[:], side) || has(t.lost[:], t.whole^side) }

func (t *turn) add(side uint) {
	kept := t.rest
	for left := side; left != 0; left &= left - 1 {
		kept |= t.members[bits.TrailingZeros(left)]
	}
	t.sides[uint(t.batch.size)%Lanes] = side
	t.batch.Add(kept, ^t.bit)
}

// batchHasSplit tries the splits in the batch, and empties it if all fail.
func (t *turn) batchHasSplit() bool {
	splits := uint32(1<<t.batch.size-1) & evenLanes
	without := func(lanes uint32) uint32 { return splits &^ (lanes | lanes>>1) }
	lost, doubtful := t.game.Screen(&t.batch, &t.position, t.game.safeOdds)
	if without(lost|doubtful) != 0 {
		return true
	}
	splits = without(lost)
	doubtful &= splits | splits<<1
	won, recalled := t.game.Recall(&t.batch, doubtful)
	lost, doubtful = lost|recalled, doubtful&^(won|recalled)
	if without(lost|doubtful) != 0 {
		return true
	}
	for left := lost; left != 0; left &= left - 1 {
		t.note(t.sides[bits.TrailingZeros32(left)%Lanes], false)
	}
	for splits = without(lost); splits != 0; {
		lane := t.likeliest(splits, doubtful)
		splits &^= 1 << (lane &^ 1)
		if !t.refuted(t.sides[lane]) && t.winsIn(lane) && (doubtful>>(lane^1)&1 == 0 || t.winsIn(lane^1)) {
			return true
		}
	}
	t.batch.Reset()
	return false
}

// likeliest returns the lane of the weaker side of the split in which that side is strongest.
// Each split has a doubtful side.
func (t *turn) likeliest(splits, doubtful uint32) int {
	best, bestOdds := 0, Odds(math.MinInt32)
	for ; splits != 0; splits &= splits - 1 {
		weaker := bits.TrailingZeros32(splits)
		if other := weaker + 1; doubtful>>weaker&1 == 0 || doubtful>>other&1 != 0 && t.batch.Odds(other) < t.batch.Odds(weaker) {
			weaker = other
		}
		if odds := t.batch.Odds(weaker); odds > bestOdds {
			best, bestOdds = weaker, odds
		}
	}
	return best
}

func (t *turn) winsIn(lane int) bool {
	if has(t.won[:], t.sides[lane]) {
		return true
	}
	wins := t.game.play(t.depth+1, &t.batch, lane)
	t.note(t.sides[lane], wins)
	return wins
}

// note records the result for a side.
func (t *turn) note(side uint, wins bool) {
	if !wins && t.game.memo.lemmas != nil {
		t.lostSides = append(t.lostSides, side)
	}
	t.settle(side, wins)
}

// settle marks a side's supersets as won or its subsets as lost: more clauses never hurt the adversary.
func (t *turn) settle(side uint, wins bool) {
	high := side >> Width
	for word := range t.words() {
		if wins && high&^word == 0 {
			t.won[word] |= Supersets(side)
		} else if !wins && word&^high == 0 {
			t.lost[word] |= Subsets(side)
		}
	}
}

func has(words []Family, set uint) bool { return words[set>>Width]>>(set%64)&1 != 0 }

// nextOfSameSize returns the next higher number with as many ones.
func nextOfSameSize(set uint) uint {
	carried := set + set&-set
	return (carried^set)>>2>>(bits.TrailingZeros(set)&63) | carried
}
