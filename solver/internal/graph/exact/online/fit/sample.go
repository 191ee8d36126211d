package main

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// The features are the numbers of clauses of two to seven or more bits, the number of bits, and 1.
const (
	smallestSize, largestSize = 2, 7

	bitFeature      = largestSize - smallestSize + 1
	constantFeature = bitFeature + 1
	features        = constantFeature + 1
)

const fewestBits, mostBits = 14, 24

type vector [features]float64

type sample struct {
	features      vector
	adversaryWins bool
}

// drawSamples walks down from random graphs, and labels the positions on the way that reduction
// leaves open.
func drawSamples(t *race.Task, count int) (samples []sample) {
	game, r := online.NewGame(t, online.NewMemo(t, nil)), t.Rand()
	var batch online.Batch
	for len(samples) < count {
		graph := drawGraph(r)
		batch.Reset()
		for kept, free := graph.All(), uint32(math.MaxUint32); batch.Len() < online.Lanes; batch.Add(kept, free) {
			kept, free = commit(r, graph, kept, free)
		}
		_, open := game.Screen(&batch, graph, playedOdds)
		game.Recall(&batch, open)
		for ; open != 0; open &= open - 1 {
			lane := bits.TrailingZeros32(open)
			samples = append(samples, sample{describe(batch.Position(lane)), game.Play(&batch, lane)})
		}
	}
	return samples
}

// drawGraph draws clauses of three bits, 1.6 for each bit.
func drawGraph(r *rand.Rand) *online.Position {
	bitCount := fewestBits + r.IntN(mostBits-fewestBits+1)
	graph := &online.Position{Size: bitCount * 8 / 5}
	for i := range graph.Size {
		for bits.OnesCount32(graph.Clauses[i]) < 3 {
			graph.Clauses[i] |= 1 << r.IntN(bitCount)
		}
	}
	return graph
}

// commit spends the busiest of a few bits on the larger side of a random split of its clauses.
func commit(r *rand.Rand, graph *online.Position, kept uint64, free uint32) (uint64, uint32) {
	const tries = 8
	var bit uint32
	var star uint64
	for range tries {
		other := 1 << r.IntN(mostBits) & free
		if clauses := graph.Star(other) & kept; bits.OnesCount64(clauses) > bits.OnesCount64(star) {
			bit, star = other, clauses
		}
	}
	side := star & r.Uint64()
	if 2*bits.OnesCount64(side) < bits.OnesCount64(star) {
		side ^= star
	}
	return kept &^ side, free &^ bit
}

func describe(p online.Position) (x vector) {
	var used uint32
	for _, clause := range p.Clauses[:p.Size] {
		x[min(bits.OnesCount32(clause), largestSize)-smallestSize]++
		used |= clause
	}
	x[bitFeature], x[constantFeature] = float64(bits.OnesCount32(used)), 1
	return x
}
