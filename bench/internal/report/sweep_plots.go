package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/bench/internal/plot"
	"github.com/adsat-solver/adsat/bench/internal/stats"
)

// maxCurves is the number of curves that a plot can tell apart by colour.
const maxCurves = 12

const (
	wilsonNote    = "Bars: 95% Wilson intervals."
	meanNote      = "Bars: one standard error of the mean."
	bootstrapNote = "Bars: one bootstrap standard error."
	fitNote       = "Five-point fit. " + bootstrapNote
	bandNote      = " Bands: undecided graphs."
)

func drawSweeps(o *Output, sweeps []*sweep) {
	v := newOverlay(sweeps)
	alpha, gamma := plot.Axis{Label: "α = M/N"}, plot.Axis{Label: "γ = N / log₂R", Log: true}
	fraction, threshold := plot.Axis{Label: "fraction UNSAT", Include: []float64{0, 1}}, plot.Axis{Label: "threshold α*"}

	fractions := v.byAlpha(fractionPoint)
	note := wilsonNote + noteOnBands(fractions)
	if slices.ContainsFunc(sweeps, func(s *sweep) bool { return slices.ContainsFunc(s.curves, curve.annealed) }) {
		note += " Annealing gives lower bounds."
	}
	o.figure("fraction-unsat.svg", plot.Figure{X: alpha, Y: fraction, Series: fractions, Half: true, Note: note})
	for _, mean := range []struct {
		file, label string
		of          func(*point) stats.Mean
	}{
		{"least-complexity.svg", "mean least complexity Σ", func(p *point) stats.Mean { return p.complexity }},
		{"restarts.svg", "mean log₂(restarts needed) / N", func(p *point) stats.Mean { return p.restartsPerBit }},
		{"balanced.svg", "fraction of balanced bits in witnesses", func(p *point) stats.Mean { return p.balanced }},
	} {
		series := v.byAlpha(func(_ curve, p *point) plot.Point {
			return withError(p.Alpha(), mean.of(p).Value(), mean.of(p).StandardError())
		})
		o.figure(mean.file, plot.Figure{X: alpha, Y: plot.Axis{Label: mean.label}, Series: series, Note: meanNote})
	}
	bySize, note := v.thresholdsByBits()
	o.figure("threshold.svg", plot.Figure{X: plot.Axis{Label: "bits N", Whole: true}, Y: threshold, Series: bySize, Note: note})
	o.figure("threshold-gamma.svg", plot.Figure{X: gamma, Y: threshold, Series: v.series(thresholdsByGamma), Note: fitNote})
	o.figure("fraction-gamma.svg", plot.Figure{X: gamma, Y: fraction, Series: v.fractionsByGamma(), Half: true, Note: wilsonNote})
}

func noteOnBands(series []plot.Series) string {
	for _, s := range series {
		if slices.ContainsFunc(s.Points, func(p plot.Point) bool { return math.Abs(p.Band) > 0 }) {
			return bandNote
		}
	}
	return ""
}

func withError(x, y, standardError float64) plot.Point {
	return plot.Point{X: x, Y: y, Below: standardError, Above: standardError}
}

func withInterval(x float64, p *point, unsat int) plot.Point {
	low, high := stats.Wilson(unsat, p.graphs)
	return plot.Point{X: x, Y: p.share(unsat), Below: p.share(unsat) - low, Above: high - p.share(unsat)}
}

// fractionPoint has no band for annealing, which proves no graph SAT: it would always reach 1.
func fractionPoint(c curve, p *point) plot.Point {
	drawn := withInterval(p.Alpha(), p, p.unsat)
	if !c.annealed() {
		drawn.Band = p.share(p.unknown())
	}
	return drawn
}

func thresholdsByGamma(c curve) (points []plot.Point) {
	for _, r := range c.budgets(c.points...) {
		fit := c.thresholdWithin(r)
		points = append(points, withError(c.gamma(r), fit.Value, fit.Error))
	}
	return points
}

// overlay draws several sweeps in one plot.
type overlay struct {
	sweeps []*sweep
	sizes  []int // every number of bits, in order
}

func newOverlay(sweeps []*sweep) overlay {
	var sizes []int
	for _, s := range sweeps {
		for _, c := range s.curves {
			sizes = append(sizes, c.bits)
		}
	}
	slices.Sort(sizes)
	return overlay{sweeps, slices.Compact(sizes)}
}

// series gives each size a hue and each sweep a dash, or each sweep a hue if there is one size.
// The legend explains only what is drawn.
func (v overlay) series(points func(curve) []plot.Point) []plot.Series {
	var curves, sweepKeys []plot.Series
	sizeKeys := make([]plot.Series, len(v.sizes))
	for i, s := range v.sweeps {
		var key plot.Series
		for _, c := range s.curves {
			size := slices.Index(v.sizes, c.bits)
			drawn := plot.Series{Style: plot.Style{Hue: size, Dash: i}, Points: points(c)}
			if drawn.Empty() {
				continue
			}
			if name := fmt.Sprintf("N = %d", c.bits); len(v.sweeps) > 1 && len(v.sizes) == 1 {
				drawn.Name, drawn.Style = s.name+", "+name, plot.Style{Hue: i}
			} else {
				sizeKeys[size] = plot.Series{Name: name, Style: plot.Style{Hue: size}}
				key = plot.Series{Name: v.nameOf(s), Style: plot.Style{Hue: plot.Neutral, Dash: i}}
			}
			curves = append(curves, drawn)
		}
		sweepKeys = append(sweepKeys, key)
	}
	return slices.Concat(curves, sizeKeys, sweepKeys)
}

// nameOf returns a sweep's name in legends, which a lone sweep does not need.
func (v overlay) nameOf(s *sweep) string {
	if len(v.sweeps) == 1 {
		return ""
	}
	return s.name
}

func (v overlay) byAlpha(at func(curve, *point) plot.Point) []plot.Series {
	return v.series(func(c curve) (points []plot.Point) {
		for _, p := range c.points {
			points = append(points, at(c, p))
		}
		return points
	})
}

// thresholdsByBits compares the estimators on a lone sweep, and several sweeps by the paper's fit.
func (v overlay) thresholdsByBits() (series []plot.Series, note string) {
	add := func(name string, s *sweep, estimate stats.Estimator) {
		drawn := plot.Series{Name: name, Style: plot.Style{Hue: len(series)}}
		for _, c := range s.curves {
			threshold := c.threshold(estimate)
			p := withError(float64(c.bits), threshold.Value, threshold.Error)
			p.Band = c.leastThreshold(estimate) - threshold.Value
			drawn.Points = append(drawn.Points, p)
		}
		if !drawn.Empty() {
			series = append(series, drawn)
		}
	}
	if len(v.sweeps) == 1 {
		add("five-point fit", v.sweeps[0], stats.FivePoint)
		add("crossing", v.sweeps[0], stats.Crossing)
		add("mean", v.sweeps[0], stats.SpearmanKarber)
		return series, bootstrapNote + noteOnBands(series)
	}
	for _, s := range v.sweeps {
		add(s.name, s, stats.FivePoint)
	}
	return series, fitNote + noteOnBands(series)
}

// fractionsByGamma has a curve for each of the points nearest the threshold, as many as can be
// told apart.
func (v overlay) fractionsByGamma() (series []plot.Series) {
	annealed := 0
	for _, s := range v.sweeps {
		for _, c := range s.curves {
			if c.annealed() {
				annealed++
			}
		}
	}
	for i, s := range v.sweeps {
		for _, c := range s.curves {
			for _, p := range c.nearestHalf(max(1, maxCurves/max(1, annealed))) {
				drawn := plot.Series{Name: fmt.Sprintf("N = %d, α = %.2f", c.bits, p.Alpha()), Style: plot.Style{Hue: len(series), Dash: i}}
				if name := v.nameOf(s); name != "" {
					drawn.Name = name + ", " + drawn.Name
				}
				for _, r := range c.budgets(p) {
					drawn.Points = append(drawn.Points, withInterval(c.gamma(r), p, p.unsatWithin(r)))
				}
				series = append(series, drawn)
			}
		}
	}
	return series
}

// nearestHalf returns, by alpha, up to count points at which restarts found witnesses.
func (c curve) nearestHalf(count int) []*point {
	points := slices.DeleteFunc(slices.Clone(c.points), func(p *point) bool { return len(p.restarts) == 0 || len(c.budgets(p)) == 0 })
	distance := func(p *point) float64 { return math.Abs(p.share(p.unsat) - 0.5) }
	slices.SortStableFunc(points, func(a, b *point) int { return cmp.Compare(distance(a), distance(b)) })
	points = points[:min(count, len(points))]
	slices.SortFunc(points, func(a, b *point) int { return a.Clauses - b.Clauses })
	return points
}
