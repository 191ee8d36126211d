// Package online plays the online game on a clause graph: the player picks a bit, the adversary
// only then splits its clauses into negated and plain, the player sets the bit, and play goes on
// in what is left. The adversary wins on an empty clause.
//
// Invariant: the player is said to win only a graph that is SAT. Every shortcut errs on the
// adversary's side.
package online

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	turnTicks = 400
	growEvery = 128 // stores between two looks at the memo's load
)

// urgency is what a clause adds to the appeal of each of its bits, by the clause's size.
var urgency = [...]uint32{2: 15, 3: 10, 4: 7, 5: 5}

// Game decides positions for one goroutine.
type Game struct {
	task       *race.Task
	memo       *Memo
	choices    int  // bits that the player tries in a position
	safeOdds   Odds // from here on the adversary is taken to win
	stored     int
	batchTicks int
	turns      [MaxBits]*turn // by depth
}

// NewGame returns a game that reports its work to t.
func NewGame(t *race.Task, memo *Memo) *Game {
	return &Game{
		task: t, memo: memo, batchTicks: Lanes * laneTicks(),
		choices: option.ExactChoices.Get(t), safeOdds: Odds(option.ExactPlay.Get(t)),
	}
}

// Screen reduces the batch. It returns the lanes that this proves won by the player, and the
// undecided ones in which the adversary's odds are less than safe.
func (g *Game) Screen(b *Batch, source *Position, safe Odds) (lost, doubtful uint32) {
	g.task.Tick(g.batchTicks)
	reduceLanes(b, source, safe)
	return b.lost & (1<<b.size - 1), b.doubtful
}

// Recall looks up doubtful lanes in the memo. It returns those in which the adversary may win and
// those in which the player wins.
func (g *Game) Recall(b *Batch, doubtful uint32) (won, lost uint32) {
	if doubtful == 0 {
		return 0, 0
	}
	hashLanes(&b.lanes, &b.reduction, doubtful, &g.memo.factors)
	known := g.memo.table.Load()
	for ; doubtful != 0; doubtful &= doubtful - 1 {
		lane := bits.TrailingZeros32(doubtful) % Lanes
		found := known.get(b.key(lane))
		won |= found & knownWon << lane
		lost |= found / knownLost << lane
	}
	return won, lost
}

// Play decides a lane that Recall has not found. False proves it SAT; true proves nothing.
func (g *Game) Play(b *Batch, lane int) (adversaryMayWin bool) { return g.play(0, b, lane) }

// FindLost decides doubtful lanes until the player wins one. It returns the lanes then known to be lost.
func (g *Game) FindLost(b *Batch, doubtful uint32) uint32 {
	won, lost := g.Recall(b, doubtful)
	for left := doubtful &^ won; left != 0 && lost == 0; left &= left - 1 {
		if !g.Play(b, bits.TrailingZeros32(left)) {
			lost = left & -left
		}
	}
	return lost
}

func (g *Game) play(depth int, b *Batch, lane int) bool {
	k := b.key(lane)
	if found := g.memo.table.Load().get(k); found != unknown { // an earlier lane's play may have met it
		return found == knownWon
	}
	g.task.Tick(turnTicks)
	if g.turns[depth] == nil {
		g.turns[depth] = &turn{game: g, depth: depth}
	}
	now := g.turns[depth]
	b.extract(lane, &b.reduction, &now.position)
	wins := now.answersEveryChoice()
	if !wins && g.memo.lemmas != nil {
		g.memo.lemmas.add(now)
	}
	g.memo.put(k, wins)
	if g.stored++; g.stored%growEvery == 0 {
		g.memo.grow(g.task, growEvery)
	}
	return wins
}

// answersEveryChoice reports whether the adversary has a split for each of the player's best bits.
func (t *turn) answersEveryChoice() bool {
	var appeal [MaxBits]uint32
	for _, clause := range t.position.Clauses[:t.position.Size] {
		weight := urgency[min(bits.OnesCount32(clause), len(urgency)-1)]
		for ; clause != 0; clause &= clause - 1 {
			appeal[bits.TrailingZeros32(clause)%MaxBits] += weight
		}
	}
	for range t.game.choices {
		var best uint32
		for bit, value := range &appeal {
			best = max(best, value*MaxBits+uint32(bit))
		}
		if best < MaxBits {
			break
		}
		appeal[best%MaxBits] = 0
		if !t.hasSplit(1 << (best % MaxBits)) {
			return false
		}
	}
	return true
}
