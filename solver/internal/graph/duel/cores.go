package duel

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/lanes"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// cores lists the nested views that focus a run: the largest part of the clauses that each holds,
// and its weight at full focus, where the whole formula has 1.
var cores = [...]struct{ part, weight float64 }{{0.33, 16}, {0.52, 8}, {0.72, 4}}

const (
	// A run's cores are all smaller by a random factor, down to this.
	leastScale = 0.7
	// A bit's merit is its clauses' shares. Each counts this much more for every chosen bit in it,
	// and the sum is blurred so that runs differ.
	nearMerit, meritBlur = 0.25, 0.15

	meritTicks = 2
)

// coreViews returns views on the clauses that a search meets first. Where those leave few
// assignments by themselves, a refutation has few nodes.
func coreViews(t *race.Task, f *aim.Formula, sweeps int, focus float64) (views []*view) {
	if focus == 0 {
		return nil
	}
	order, scale := meetingOrder(t, f), leastScale+(1-leastScale)*t.Rand().Float64()
	for _, core := range cores {
		v := &view{weight: focus * core.weight, places: slices.Repeat([]int32{absent}, len(f.Clauses))}
		g := &qbf.Graph{Bits: f.Bits}
		for place, a := range order[:1+int(scale*core.part*float64(len(order)))] {
			v.places[a] = int32(place)
			g.Clauses = append(g.Clauses, f.Clauses[a])
		}
		if v.formula = aim.New(g); !lanes.ChainsFit(t, v.formula, sweeps) {
			break
		}
		v.Chains = lanes.NewChains(t, v.formula, sweeps)
		views = append(views, v)
	}
	return views
}

// meetingOrder chooses bits as a search would, by their clauses and their ties to those before. It
// lists the clauses as they come down to two bits not yet chosen.
func meetingOrder(t *race.Task, f *aim.Formula) (order []int32) {
	left, merits := make([]int, len(f.Clauses)), make([]float64, f.Bits)
	for a, clause := range f.Clauses {
		if left[a] = len(clause); left[a] <= 2 {
			order = append(order, int32(a))
		}
		for _, bit := range clause {
			merits[bit] += f.Share(a)
		}
	}
	for bit := range merits {
		merits[bit] *= 1 + meritBlur*t.Rand().Float64()
	}
	for len(order) < len(f.Clauses) {
		t.Tick(meritTicks * f.Bits)
		bit := slices.Index(merits, slices.Max(merits))
		merits[bit] = math.Inf(-1)
		for _, a := range f.Holders[bit] {
			if left[a]--; left[a] == 2 {
				order = append(order, a)
			}
			for _, other := range f.Clauses[a] {
				merits[other] += nearMerit * f.Share(int(a))
			}
		}
	}
	return order
}
