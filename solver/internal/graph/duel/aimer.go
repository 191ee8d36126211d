package duel

import (
	"math"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// maxWhole is the size of the largest clause whose patterns are all weighed at every turn. A larger
// one chooses for that many of its bits, other ones each time, and so has no use for memory.
const maxWhole = 2 * aim.Window

// memory is the weight of a gain's past in its moving average.
const memory = 0.75

const (
	blockTicks = 70
	blockBytes = 8 * aim.Choices
)

// block holds a number for each of the patterns that differ only in one frame.
type block = [aim.Choices]float64

// aimer is the adversary. Let Z be the total weight of the assignments, as the chains visit them.
// A pattern's gain is the drop in ln Z that a clause causes by forbidding it. With several views,
// it is the weighted mean over those that hold the clause.
type aimer struct {
	task    *race.Task
	random  *rand.Rand
	noise   *aim.Noise
	formula *aim.Formula
	views   []*view

	temperature float64
	leanWeight  float64 // what is kept of the part of a gain that single bits explain
	// gains holds a moving average for each clause. Gains do not depend on the clause's own
	// pattern, so they outlive its moves, and recall crowds that the chains have since left.
	gains  [][]block
	visits [1 << (maxWhole - aim.Window)]block
	latest [1 << maxWhole]float64 // the gains on the present samples, block after block
}

func newAimer(t *race.Task, f *aim.Formula) *aimer {
	m := &aimer{task: t, random: t.Rand(), noise: aim.Gumbel(), formula: f, gains: make([][]block, len(f.Clauses))}
	for a, clause := range f.Clauses {
		m.gains[a] = make([]block, 1<<max(min(len(clause), maxWhole)-aim.Window, 0))
		t.Hold(int64(blockBytes * len(m.gains[a])))
	}
	return m
}

// begin forgets all gains, and starts the views from the formula's patterns.
func (m *aimer) begin(views []*view) {
	for _, gains := range m.gains {
		clear(gains)
	}
	m.views = views
	for _, v := range views {
		v.reset(m.formula.Patterns)
	}
}

// frames divides a clause's patterns into blocks. The outer frame numbers the blocks, and where the
// two overlap, the inner one prevails.
type frames struct {
	inner, outer aim.Frame
	blocks       int
}

// reaim draws clause a's pattern by a heat bath on the gains.
func (m *aimer) reaim(a int) {
	present, gains := m.formula.Patterns[a], m.gains[a]
	inner, kept := aim.Frame{Size: len(m.formula.Clauses[a])}, memory
	if inner.Size > maxWhole {
		inner.Start, kept = m.random.IntN(inner.Size), 0
	}
	outer := aim.Frame{Start: inner.Position(inner.Width()), Size: inner.Size}
	clear(m.latest[:len(gains)*aim.Choices])
	weight := 0.0
	for _, v := range m.views {
		if v.holds(a) {
			m.addGains(v, a, frames{inner, outer, len(gains)})
			weight += v.weight
		}
	}
	discountLeans(m.latest[:1<<min(inner.Size, maxWhole)], m.leanWeight)
	m.task.Tick(leanTicks * len(gains))

	pattern, top, fresh := present, math.Inf(-1), (1-kept)/weight
	for b := range gains {
		for i, gain := range (*block)(m.latest[b*aim.Choices:]) {
			gains[b][i] = kept*gains[b][i] + fresh*gain
		}
		if choice, score := m.noise.Draw(gains[b][:1<<inner.Width()], m.temperature, m.random.Uint64()); score > top {
			pattern, top = inner.Write(outer.Write(present, b), choice), score
		}
	}
	if pattern == present {
		return
	}
	for _, v := range m.views {
		if v.holds(a) {
			v.Aim(v.place(a), pattern)
		}
	}
}

// addGains adds to the latest gains those of clause a's patterns in one view, times its weight.
func (m *aimer) addGains(v *view, a int, f frames) {
	present := m.formula.Patterns[a]
	for b := range f.blocks {
		for i, n := range v.Tally(v.place(a), f.inner, f.outer.Write(present, b)) {
			m.visits[b][i] = float64(n)
		}
	}
	// Without the clause, the pattern that it forbids would be visited more.
	forbidden := &m.visits[f.outer.Read(present)%f.blocks][f.inner.Read(present)]
	hidden := *forbidden * (1/v.tolerance - 1)
	*forbidden += hidden
	scale := (1 - v.tolerance) / (float64(v.Visits()) + hidden)
	for b := range f.blocks {
		for i, visits := range &m.visits[b] {
			share := visits * scale
			m.latest[b*aim.Choices+i] += v.weight * share / (1 - share/2) // close to -ln(1 - share)
		}
	}
	m.task.Tick(blockTicks * f.blocks)
}
