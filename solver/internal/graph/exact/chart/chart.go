// Package chart solves the online game for all sets of a graph's clauses at once.
//
// A stage is a set of spent bits. Its decision diagram holds the sets of clauses, cut down to the
// free bits, that the adversary may win: for each bit that leads to another stage, the set has a
// split whose sides are both in that stage's diagram. The search passes through one chain of stages.
// The others, near the chain, give the player a choice of bits and so tighten the bound.
//
// Invariant: a set that a diagram leaves out is SAT under all signs of the free bits. Clauses without
// a spent bit are taken to be in every set.
package chart

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// However small their diagrams are, a layer has at most plenty times (effort+1) stages.
	plenty = 5
	// Stages are ranked by how far their bits lie past the chain's, and by aheadCost for each bit that
	// is spent out of turn.
	aheadCost  = 20
	stageTicks = 3000
	// The search looks up so little in the first tables that the sketch's will do.
	keptTables = 2
)

// Chart bounds a search along a course.
type Chart struct {
	Tables []Table    // by bit
	Layers [][]uint32 // the stages by their number of bits, the chain's first
	sizes  []int      // of the chain's diagrams, likewise
	memory race.Account
}

// Release ends the chart's account, once no search uses it.
func (c *Chart) Release() { c.memory.Set(0) }

// budget counts the bytes that a chart and its making take.
type budget struct {
	task *race.Task
	left int64
}

func (b *budget) take(bytes int64) bool {
	if bytes > 0 && (bytes > b.left || !b.task.Room(bytes)) {
		return false
	}
	b.left -= bytes
	return true
}

// Sketch returns the chart that has only the chain of stages, or nil if memory is short.
func (c *Course) Sketch(t *race.Task) *Chart {
	return c.draw(t, slices.Repeat([]int{1}, len(c.Bits)+1), nil)
}

// Refine returns a tighter chart than the sketch, or nil if memory is short. Each layer takes about
// effort times as long as the sketch's largest.
func (c *Course) Refine(t *race.Task, sketch *Chart, effort float64) *Chart {
	peak := slices.Max(sketch.sizes)
	kept := sketch.Tables[:min(keptTables, len(c.Bits))]
	counts := slices.Repeat([]int{1}, len(sketch.sizes))
	size := 1
	for layer := len(counts) - 1; layer > len(kept); layer-- {
		size = max(size, sketch.sizes[layer]) // a stage costs as much as those that it is made from
		counts[layer] = int(max(1, min(plenty*(effort+1), effort*float64(peak)/float64(size))))
	}
	return c.draw(t, counts, kept)
}

// detour ranks the stages of a layer, from 0 for the chain's.
func detour(spent uint32) int {
	ahead := spent & (spent + 1)
	cost := aheadCost * bits.OnesCount32(ahead)
	for place := 0; spent != 0; spent, place = spent&(spent-1), place+1 {
		cost += bits.TrailingZeros32(spent) - place
	}
	return cost
}

// nearest returns for each layer at most its count of stages. Each has one above it with a bit less.
func nearest(t *race.Task, counts []int) [][]uint32 {
	layers := [][]uint32{{0}}
	for above, count := range counts[1:] {
		var layer []uint32
		for _, spent := range layers[above] {
			t.Tick(stageTicks)
			for free := ^spent & (1<<(len(counts)-1) - 1); free != 0; free &= free - 1 {
				layer = append(layer, spent|free&-free)
			}
		}
		slices.SortFunc(layer, func(a, b uint32) int { return cmp.Or(detour(a)-detour(b), cmp.Compare(a, b)) })
		layer = slices.Compact(layer)
		layers = append(layers, layer[:min(len(layer), count)])
	}
	return layers
}

// draw works up from the stage in which all bits are spent, and keeps two layers of diagrams. It takes
// the first tables as they are given.
func (c *Course) draw(t *race.Task, counts []int, first []Table) *Chart {
	last, most := len(c.Bits), int64(option.ExactCharts.Get(t))<<20
	chart := &Chart{Tables: make([]Table, last), Layers: nearest(t, counts), sizes: make([]int, last+1), memory: t.NewAccount()}
	b := &budget{task: t, left: most}
	w := newWorkshop(t, b)
	w.reset(0)
	nonEmpty := never
	for clause := range c.Graph.Size {
		nonEmpty = w.ask(uint32(clause+1), nonEmpty, always)
	}
	below := map[uint32]diagram{1<<last - 1: w.save(nonEmpty)}
	copy(chart.Tables, first)
	for bit := last - 1; bit >= len(first) && !w.full; bit-- {
		after := below[chart.Layers[bit+1][0]]
		chart.sizes[bit+1], chart.Tables[bit] = len(after.nodes), w.table(after, &c.Layouts[bit])
		layer := map[uint32]diagram{}
		for _, spent := range chart.Layers[bit] {
			if d, made := c.stage(w, spent, below); made {
				layer[spent] = d
				w.full = w.full || !b.take(int64(len(d.nodes))*nodeBytes)
			}
			chart.memory.Set(most - b.left)
		}
		for _, d := range below {
			b.take(-int64(len(d.nodes)) * nodeBytes)
		}
		below = layer
	}
	if w.close(); w.full {
		chart.Release()
		return nil
	}
	chart.memory.Set(max(most-b.left, 0))
	return chart
}

// stage makes a stage's diagram, unless none of those below has one more bit.
func (c *Course) stage(w *workshop, spent uint32, below map[uint32]diagram) (d diagram, made bool) {
	wins, touched := always, c.Graph.Star(spent)
	for bit := range c.Bits {
		next, found := below[spent|1<<bit]
		if !found {
			continue
		}
		if !made {
			w.reset(3 * len(next.nodes))
		}
		f, star := w.load(next), c.Graph.Star(1<<bit)
		w.take(star, star&^touched)
		wins, made = w.both(wins, w.split(f, f)), true
	}
	if made {
		d = w.save(wins)
	}
	return d, made
}
