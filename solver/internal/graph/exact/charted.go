package exact

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/chart"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	probes = 100 // nodes a level from which the size of a search is guessed
	// A chart is refined once the search should take worthRefining times as long as the sketch did.
	// The effort then grows as the ratio to the power effortGrowth.
	worthRefining, effortGrowth = 3, 0.6
	// From glanceEffort on, a short search with the sketch comes first.
	leastEffort, glanceEffort, mostEffort = 0.5, 4, 32
)

// searchCharted searches the subtrees with a chart. The verdict is Unknown if the graph is too wide,
// or if a path commits the bits in another order.
func searchCharted(t *race.Task, graph *online.Position, paths []path) outcome {
	course := chart.NewCourse(t, graph)
	if course == nil {
		return outcome{}
	}
	trees := make([]*subtree, len(paths))
	for i, moves := range paths {
		if len(moves) >= len(course.Bits) {
			return outcome{}
		}
		trees[i] = new(subtree)
		for level, m := range moves {
			if m.bit != course.Bits[level] {
				return outcome{}
			}
			trees[i].path = append(trees[i].path, move{level, gather(m.negated, course.Clauses)})
		}
	}
	verdict, witness, c := march(t, course, trees)
	result := outcome{verdict: verdict}
	for _, m := range witness {
		result.witness = append(result.witness, move{course.Bits[m.bit], scatter(m.negated, course.Clauses)})
	}
	if verdict == qbf.Sat && t.Settings().Certify {
		result.lemmas, result.trees = new(certificate.Writer), exhausted(course, c, paths)
	}
	return result
}

// gather renumbers a set, given the former number of each new one.
func gather(set uint64, former []int) (renumbered uint64) {
	for i, number := range former {
		renumbered |= set >> number & 1 << i
	}
	return renumbered
}

// scatter undoes gather.
func scatter(set uint64, former []int) (restored uint64) {
	for ; set != 0; set &= set - 1 {
		restored |= 1 << former[bits.TrailingZeros64(set)]
	}
	return restored
}

// exhausted returns each subtree's proof, which names the chart.
func exhausted(course *chart.Course, c *chart.Chart, paths []path) (trees []*certificate.Writer) {
	var stages []uint64
	for _, layer := range slices.Backward(c.Layers[1:]) {
		for _, spent := range layer {
			stages = append(stages, scatter(uint64(spent), course.Bits))
		}
	}
	for _, moves := range paths {
		tree := new(certificate.Writer)
		tree.Exhaust(course.Bits[len(moves):], course.Clauses, stages)
		trees = append(trees, tree)
	}
	return trees
}

// march searches the subtrees, with a chart that is as tight as they repay.
func march(t *race.Task, course *chart.Course, trees []*subtree) (verdict qbf.Verdict, witness path, used *chart.Chart) {
	start := t.Ticks()
	if used = course.Sketch(t); used == nil {
		return qbf.Unknown, nil, nil
	}
	defer func() { used.Release() }()
	search := func(t *race.Task) qbf.Verdict {
		var p pool
		verdict, witness = p.search(t, trees, func(t *race.Task) searcher { return newMarcher(t, course, used, &p).witnessBelow })
		return verdict
	}
	sketching := (t.Ticks() - start + 1) * int64(t.Threads()) // the other cores wait
	ratio := option.ExactEffort.Get(t) * newMarcher(t, course, used, nil).forecast(trees, sketching) / float64(sketching)
	// Few efforts are in use, so that the jobs of a split share charts in the certificate.
	effort := min(leastEffort*math.Exp2(math.Floor(effortGrowth*math.Log2(ratio/worthRefining))), mostEffort)
	if effort >= glanceEffort { // the tree may be so large because it is full of witnesses
		if _, finished := race.Budgeted(t, int64(effort*float64(sketching)/2), search); finished {
			return verdict, witness, used
		}
	}
	for ; effort >= leastEffort; effort /= 4 {
		if refined := course.Refine(t, used, effort); refined != nil {
			used.Release()
			used = refined
			break
		}
	}
	search(t)
	return verdict, witness, used
}

// forecast guesses the ticks that a search of the subtrees takes, from a sample of each level. It leaves
// out the levels that it has not reached within the allowed ticks.
func (m *marcher) forecast(trees []*subtree, allowed int64) (ticks float64) {
	deadline := m.task.Ticks() + allowed
	r := rand.New(rand.NewPCG(1, 0))
	var sample []path
	for _, tree := range trees {
		sample = append(sample, tree.path)
	}
	for weight := 1.0; len(sample) > 0 && m.task.Ticks() < deadline; {
		var next []path
		seen := 0
		for _, moves := range sample {
			level, closed := m.reach(moves)
			if closed || level+2 >= len(m.rungs) {
				continue
			}
			ticks += weight * float64(visitTicks+lookupTicks*len(m.rungs[level].branches)*len(m.rungs[level].outerKeys))
			for _, split := range m.rungs[level].splits {
				if seen++; len(next) < probes {
					next = append(next, append(slices.Clip(moves), move{level, split}))
				} else if at := r.IntN(seen); at < probes {
					next[at] = append(slices.Clip(moves), move{level, split})
				}
			}
			m.report()
		}
		sample, weight = next, weight*float64(seen)/float64(max(len(next), 1))
	}
	return ticks
}
