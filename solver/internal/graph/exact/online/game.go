// Package online plays the online game on a clause graph: the player picks a bit, the adversary
// only then splits its clauses into negated and plain, the player sets the bit, and play goes on
// in what is left. The adversary wins on an empty clause.
//
// Invariant: the player is said to win only a graph that is SAT. Every shortcut errs on the
// adversary's side.
package online

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	playerChoices = 3  // bits that the player tries in a position
	widestMove    = 12 // the player tries no bit in more clauses than this
	reduceTicks   = 200
	expandTicks   = 200
	growEvery     = 128 // stores between two looks at the memo's load
)

// urgency is what a clause adds to the appeal of each of its bits, by the clause's size.
var urgency = [...]uint32{2: 15, 3: 10, 4: 7, 5: 5}

// Game decides positions for one goroutine.
type Game struct {
	task   *race.Task
	memo   *Memo
	stored int
	turns  [MaxBits + 1]*turn
}

// turn is the scratch space of one level of the recursion.
type turn struct {
	Position
	// won and lost are families of subsets of the star, known to be enough or too little.
	won, lost [1 << (widestMove - Width)]Family
	members   [widestMove]uint64
}

// NewGame returns a game that reports its work to t.
func NewGame(t *race.Task, memo *Memo) *Game { return &Game{task: t, memo: memo} }

// AdversaryMayWin plays on the kept clauses of p, cut down to the free bits. False proves that
// graph SAT; true proves nothing.
func (g *Game) AdversaryMayWin(p *Position, kept uint64, free uint32) bool {
	return g.play(0, p, kept, free)
}

func (g *Game) play(depth int, from *Position, kept uint64, free uint32) bool {
	g.task.Tick(reduceTicks)
	if g.turns[depth] == nil {
		g.turns[depth] = new(turn)
	}
	now := g.turns[depth]
	if result := now.reduce(from, kept, free); result != open {
		return result == adversaryWins
	}
	if now.light() {
		return false
	}
	k := now.key()
	wins, known := g.memo.get(k)
	if !known {
		wins = g.answersEveryChoice(depth)
		g.memo.put(k, wins)
		if g.stored++; g.stored%growEvery == 0 {
			g.memo.grow(g.task, growEvery)
		}
	}
	return wins
}

// answersEveryChoice reports whether the adversary has a split for each of the player's best bits.
func (g *Game) answersEveryChoice(depth int) bool {
	g.task.Tick(expandTicks)
	now := g.turns[depth]
	var appeal [MaxBits]uint32
	for _, clause := range now.Clauses[:now.Size] {
		weight := urgency[min(bits.OnesCount32(clause), len(urgency)-1)]
		for ; clause != 0; clause &= clause - 1 {
			appeal[bits.TrailingZeros32(clause)%MaxBits] += weight
		}
	}
	for range playerChoices {
		var best uint32
		for bit, value := range &appeal {
			best = max(best, value*MaxBits+uint32(bit))
		}
		if best < MaxBits {
			break
		}
		appeal[best%MaxBits] = 0
		if !g.hasSplit(depth, 1<<(best%MaxBits)) {
			return false
		}
	}
	return true
}

// hasSplit reports whether the bit's clauses split into two sides that both win.
func (g *Game) hasSplit(depth int, bit uint32) bool {
	now := g.turns[depth]
	star := now.Star(bit)
	degree := bits.OnesCount64(star)
	if degree > widestMove {
		return true
	}
	for i, left := 0, star; left != 0; i, left = i+1, left&(left-1) {
		now.members[i] = left & -left
	}
	words := 1 << max(degree-Width, 0)
	clear(now.won[:words])
	clear(now.lost[:words])
	rest, whole := now.All()&^star, uint(1)<<degree-1
	for size := degree / 2; size > 0; size-- {
		for side := uint(1)<<size - 1; side <= whole; side = nextOfSameSize(side) {
			if has(now.lost[:], side) || has(now.lost[:], whole^side) {
				continue
			}
			if g.winsWith(depth, bit, rest, side, words) && g.winsWith(depth, bit, rest, whole^side, words) {
				return true
			}
		}
	}
	return false
}

// winsWith plays on with one side of the star. Keeping more of it never hurts the adversary, so
// the result also settles the side's supersets or its subsets.
func (g *Game) winsWith(depth int, bit uint32, kept uint64, side uint, words int) bool {
	now := g.turns[depth]
	if has(now.won[:], side) {
		return true
	}
	for left := side; left != 0; left &= left - 1 {
		kept |= now.members[bits.TrailingZeros(left)]
	}
	wins := g.play(depth+1, &now.Position, kept, ^bit)
	high := int(side >> Width)
	for word := range words {
		if wins && high&^word == 0 {
			now.won[word] |= Supersets(side)
		} else if !wins && word&^high == 0 {
			now.lost[word] |= Subsets(side)
		}
	}
	return wins
}

func has(words []Family, set uint) bool { return words[set>>Width]>>(set%64)&1 != 0 }

// nextOfSameSize returns the next higher number with as many ones.
func nextOfSameSize(set uint) uint {
	carried := set + set&-set
	return (carried^set)>>2>>(bits.TrailingZeros(set)&63) | carried
}
