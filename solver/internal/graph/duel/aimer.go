package duel

import (
	"math"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/solver/internal/graph/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/lanes"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// maxWhole is the size of the largest clause whose patterns are all weighed at every turn. A larger
// one chooses for that many of its bits, other ones each time, and so has no use for memory.
const maxWhole = 2 * aim.Window

// memory is the weight of a gain's past in its moving average.
const memory = 0.6

const (
	blockTicks = 70
	blockBytes = 8 * aim.Choices
)

// block holds a number for each of the patterns that differ only in one frame.
type block = [aim.Choices]float64

// aimer is the adversary. Let Z be the total weight of the assignments, as the chains visit them.
// A pattern's gain is the drop in ln Z that a clause causes by forbidding it.
type aimer struct {
	task    *race.Task
	random  *rand.Rand
	noise   *aim.Noise
	formula *aim.Formula
	chains  *lanes.Chains

	tolerance   float64
	temperature float64
	// gains holds a moving average for each clause. Gains do not depend on the clause's own
	// pattern, so they outlive its moves, and recall crowds that the chains have since left.
	gains  [][]block
	visits [1 << (maxWhole - aim.Window)]block
}

func newAimer(t *race.Task, f *aim.Formula, chains *lanes.Chains) *aimer {
	m := &aimer{task: t, random: t.Rand(), noise: aim.Gumbel(), formula: f, chains: chains, gains: make([][]block, len(f.Clauses))}
	for a, clause := range f.Clauses {
		m.gains[a] = make([]block, 1<<max(min(len(clause), maxWhole)-aim.Window, 0))
		t.Hold(int64(blockBytes * len(m.gains[a])))
	}
	return m
}

func (m *aimer) forget() {
	for _, gains := range m.gains {
		clear(gains)
	}
}

// reaim draws clause a's pattern by a heat bath on the gains, and reports whether it changed.
func (m *aimer) reaim(a int) bool {
	present, gains := m.formula.Patterns[a], m.gains[a]
	inner, kept := aim.Frame{Size: len(m.formula.Clauses[a])}, memory
	if inner.Size > maxWhole {
		inner.Start, kept = m.random.IntN(inner.Size), 0
	}
	// The outer frame numbers the blocks. Where the two overlap, the inner one prevails.
	outer := aim.Frame{Start: inner.Position(inner.Width()), Size: inner.Size}
	for b := range gains {
		for i, n := range m.chains.Tally(a, inner, outer.Write(present, b)) {
			m.visits[b][i] = float64(n)
		}
	}
	// Without the clause, the pattern that it forbids would be visited more.
	forbidden := &m.visits[outer.Read(present)%len(gains)][inner.Read(present)]
	hidden := *forbidden * (1/m.tolerance - 1)
	*forbidden += hidden
	scale := (1 - m.tolerance) / (float64(m.chains.Visits()) + hidden)

	pattern, top := present, math.Inf(-1)
	for b := range gains {
		for i, visits := range &m.visits[b] {
			share := visits * scale
			gain := share / (1 - share/2) // close to -ln(1 - share)
			gains[b][i] = gain + kept*(gains[b][i]-gain)
		}
		if choice, score := m.noise.Draw(gains[b][:1<<inner.Width()], m.temperature, m.random.Uint64()); score > top {
			pattern, top = inner.Write(outer.Write(present, b), choice), score
		}
	}
	m.task.Tick(blockTicks * len(gains))
	if pattern == present {
		return false
	}
	m.chains.Aim(a, pattern)
	return true
}
