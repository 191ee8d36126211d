package report

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/stats"
)

// point holds the paper's observables for one size of graph.
type point struct {
	record.Point
	graphs, sat, unsat            int
	seconds, complexity, balanced stats.Mean
	restartsPerBit                stats.Mean // log2(r)/N over the UNSAT graphs
	restarts                      []int      // that each UNSAT graph needed
	// No undecided graph had fewer than finished restarts, and no graph was allowed or had more
	// than allowed.
	finished, allowed int
	certified         certified
}

func newPoint(size record.Point) *point { return &point{Point: size, finished: math.MaxInt} }

func (p *point) add(g *graph) {
	p.graphs++
	p.seconds.Add(g.Seconds)
	p.certified.add(g.Outcome)
	p.allowed = max(p.allowed, g.Restarts)
	if g.LeastComplexity != nil {
		p.complexity.Add(*g.LeastComplexity)
		p.allowed = max(p.allowed, g.MaxRestarts)
	}
	if !math.IsNaN(g.balanced) {
		p.balanced.Add(g.balanced)
	}
	switch {
	case g.Verdict == record.Sat:
		p.sat++
	case g.Verdict == record.Unsat:
		p.unsat++
		if g.Restarts > 0 {
			p.restarts = append(p.restarts, g.Restarts)
			p.restartsPerBit.Add(math.Log2(float64(g.Restarts)) / float64(g.Bits))
		}
	case g.Limit == record.LimitRestarts:
		p.finished = min(p.finished, g.Restarts)
	default:
		p.finished = min(p.finished, g.Restarts-1) // the last one was cut short
	}
}

func (p *point) unknown() int { return p.graphs - p.sat - p.unsat }

func (p *point) share(count int) float64 { return float64(count) / float64(p.graphs) }

// unsatWithin counts the graphs that a run with R restarts would have made UNSAT.
func (p *point) unsatWithin(restarts int) int {
	count := 0
	for _, needed := range p.restarts {
		if needed <= restarts {
			count++
		}
	}
	return count
}

// counts gives the curve of the graphs that hits counts at each point.
func (c curve) counts(hits func(*point) int) []stats.Count {
	counts := make([]stats.Count, len(c.points))
	for i, p := range c.points {
		counts[i] = stats.Count{Alpha: p.Alpha(), Hits: hits(p), Trials: p.graphs}
	}
	return counts
}

// annealed reports whether the curve comes from one of the paper's stochastic procedures.
func (c curve) annealed() bool {
	return slices.ContainsFunc(c.points, func(p *point) bool { return p.allowed > 0 })
}

// budgets lists the values of R for which the outcome of every graph at the given points of the
// curve is known: the powers of two from 2, and the highest.
func (c curve) budgets(points ...*point) []int {
	highest := 0
	for _, p := range c.points {
		highest = max(highest, p.allowed)
	}
	for _, p := range points {
		highest = min(highest, p.finished)
	}
	var budgets []int
	for r := 2; 0 < r && r < highest; r *= 2 {
		budgets = append(budgets, r)
	}
	if highest >= 2 {
		budgets = append(budgets, highest)
	}
	return budgets
}

// gamma is the paper's N/log2(R).
func (c curve) gamma(restarts int) float64 { return float64(c.bits) / math.Log2(float64(restarts)) }

// threshold applies an estimator to the curve, counting undecided graphs as SAT.
func (c curve) threshold(estimate stats.Estimator) stats.Estimate {
	return stats.Bootstrap(c.counts(func(p *point) int { return p.unsat }), estimate)
}

// leastThreshold counts undecided graphs as UNSAT instead.
func (c curve) leastThreshold(estimate stats.Estimator) float64 {
	return estimate(c.counts(func(p *point) int { return p.graphs - p.sat }))
}

// thresholdWithin is the five-point fit for a run with R restarts.
func (c curve) thresholdWithin(restarts int) stats.Estimate {
	return stats.Bootstrap(c.counts(func(p *point) int { return p.unsatWithin(restarts) }), stats.FivePoint)
}
