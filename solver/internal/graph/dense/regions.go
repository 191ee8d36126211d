package dense

import (
	"cmp"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// The weight a bit at which witnesses are found is about thresholdWeight on small graphs, and
	// grows by as much again with every thresholdBits bits.
	thresholdWeight, thresholdBits = 0.16, 150

	// ballBits bounds the size of a neighbourhood that is peeled.
	ballBits = 1000
	// longestClause is the size above which a clause weighs too little to follow.
	longestClause = 8
)

func clauseWeight(clause []int32) float64 { return math.Ldexp(1, -len(clause)) }

func weightOf(g *qbf.Graph) (weight float64) {
	for _, clause := range g.Clauses {
		weight += clauseWeight(clause)
	}
	return weight
}

// promise compares a graph's weight with what a witness takes. Below 1 there is little hope.
func promise(bits int, weight float64) float64 {
	return weight / max(1, thresholdWeight*float64(bits)*(1+float64(bits)/thresholdBits))
}

// region is a reduced subgraph.
type region struct {
	reduce.Part
	promise float64
}

// finder collects the most promising regions of a graph, best first.
type finder struct {
	task      *race.Task
	whole     reduce.Part
	incidence reduce.Incidence
	least     float64 // the promise that a region must exceed
	regions   []region
}

func newFinder(t *race.Task, whole reduce.Part) *finder {
	g := whole.Graph
	return &finder{task: t, whole: whole, incidence: reduce.NewIncidence(t, g), least: max(1, promise(g.Bits, weightOf(g)))}
}

func (f *finder) peelWhole() { f.peel(f.whole, f.incidence) }

// peel offers two of the graphs that peeling passes: the most promising, which tends to be the
// heart of a dense region, and the densest, which tends to be all of it.
func (f *finder) peel(part reduce.Part, incidence reduce.Incidence) {
	p := peel(f.task, part.Graph, incidence)
	cuts := slices.DeleteFunc(p.cuts, func(c cut) bool {
		return promise(int(c.bits), c.weight) <= f.least || len(p.clauses)-int(c.from) <= int(c.bits)
	})
	if len(cuts) == 0 {
		return
	}
	for _, measure := range []func(cut) float64{
		func(c cut) float64 { return promise(int(c.bits), c.weight) },
		func(c cut) float64 { return float64(len(p.clauses)-int(c.from)) / float64(c.bits) },
	} {
		best := slices.MaxFunc(cuts, func(a, b cut) int { return cmp.Compare(measure(a), measure(b)) })
		for _, reduced := range part.Select(f.task, p.clauses[best.from:]).Reduce(f.task) {
			f.offer(region{reduced, promise(reduced.Graph.Bits, weightOf(reduced.Graph))})
		}
	}
}

// offer keeps a region, unless it is weak or looks like one that is known.
func (f *finder) offer(r region) {
	alike := func(known region) bool { return known.promise == r.promise && degreeSquares(known) == degreeSquares(r) }
	if 4*len(r.Graph.Clauses) > 3*len(f.whole.Graph.Clauses) || slices.ContainsFunc(f.regions, alike) {
		return
	}
	f.regions = append(f.regions, r)
	slices.SortStableFunc(f.regions, func(a, b region) int { return cmp.Compare(b.promise, a.promise) })
	f.regions = f.regions[:min(len(f.regions), option.DenseRegions.Get(f.task))]
}

// degreeSquares tells most regions of one size apart, however their bits are numbered.
func degreeSquares(r region) (sum int) {
	degrees := make([]int, r.Graph.Bits+1)
	for _, clause := range r.Graph.Clauses {
		for _, bit := range clause {
			sum += 2*degrees[bit] + 1
			degrees[bit]++
		}
	}
	return sum
}

// peelAroundCycles finds regions that are no denser than their surroundings, only smaller.
func (f *finder) peelAroundCycles() {
	if f.whole.Graph.Bits <= ballBits {
		return
	}
	for _, seed := range f.seeds() {
		ball := f.whole.Select(f.task, f.ball(seed))
		f.peel(ball, reduce.NewIncidence(f.task, ball.Graph))
	}
}

// seeds returns the bits that most often meet a neighbour in more than one clause.
func (f *finder) seeds() (seeds []int32) {
	g := f.whole.Graph
	metBy, repeats := make([]int32, g.Bits+1), make([]int32, g.Bits+1)
	for bit := range int32(len(metBy)) {
		for _, c := range f.incidence.Of(bit) {
			if len(g.Clauses[c]) > longestClause {
				continue
			}
			for _, other := range g.Clauses[c] {
				if other != bit && metBy[other] == bit {
					repeats[bit]++
				}
				metBy[other] = bit
			}
			f.task.Tick(positionTicks * len(g.Clauses[c]))
		}
		if repeats[bit] > 0 {
			seeds = append(seeds, bit)
		}
	}
	slices.SortStableFunc(seeds, func(a, b int32) int { return int(repeats[b] - repeats[a]) })
	return seeds[:min(len(seeds), option.DenseSeeds.Get(f.task))]
}

// ball returns the short clauses of the bits that are nearest to the seed.
func (f *finder) ball(seed int32) (clauses []int32) {
	reached, taken := map[int32]bool{seed: true}, map[int32]bool{}
	for queue := []int32{seed}; len(queue) > 0 && len(reached) < ballBits; queue = queue[1:] {
		for _, c := range f.incidence.Of(queue[0]) {
			if taken[c] || len(f.whole.Graph.Clauses[c]) > longestClause {
				continue
			}
			taken[c], clauses = true, append(clauses, c)
			for _, bit := range f.whole.Graph.Clauses[c] {
				if !reached[bit] {
					reached[bit], queue = true, append(queue, bit)
				}
				f.task.Tick(4 * positionTicks)
			}
		}
	}
	return clauses
}
