package report

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/bench/internal/bracket"
	"github.com/adsat-solver/adsat/bench/internal/plot"
	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/stats"
	"github.com/adsat-solver/adsat/bench/internal/witness"
)

// The cavity method's estimate of the threshold for large N: Castellana and Zdeborová, arXiv:1011.1273.
const cavityK, cavityAlpha = 3, 3.39

// grown is what is known of one growing graph.
type grown struct {
	bracket.Bounds
	bits, index int
	seed        uint64
	attempts    map[int]*graph // by clauses
	finished    bool
	core        *witness.Shape // of the witness with the fewest clauses, if it was asked for
}

// bracketed is the finished graphs of one folder, in groups with the same bits.
type bracketed struct {
	origin
	groups [][]*grown
}

// Brackets reports on the sweeps of growing graphs in dirs. A non-empty bits selects the sizes.
// With cores, it also shrinks and measures the witnesses.
func Brackets(o *Output, dirs []string, bits []int, cores bool) error {
	var folders []bracketed
	var summary, graphs table
	seen := verdicts{}
	for i, name := range shortNames(dirs) {
		b := bracketed{origin: origin{name: name, keepsWitnesses: cores}}
		attempts, err := b.read(dirs[i], record.KindBracket, seen, o.Warn)
		if err != nil {
			return err
		}
		maps.DeleteFunc(attempts, func(id record.GraphID, _ *graph) bool { return len(bits) > 0 && !slices.Contains(bits, id.Bits) })
		if err := b.group(attempts, o.Warn); err != nil {
			return err
		}
		if len(b.groups) == 0 {
			continue
		}
		var shown table
		for _, group := range b.groups {
			row := b.summaryRow(group)
			shown, summary = append(shown, row), append(summary, b.labelled(row))
			for _, g := range group {
				graphs = append(graphs, b.labelled(g.row()))
			}
		}
		b.introduce(o)
		o.print(shown)
		folders = append(folders, b)
	}
	if len(folders) == 0 {
		return fmt.Errorf("%q holds no finished graph of the sizes to report on", dirs)
	}
	o.csv("summary.csv", summary)
	o.csv("graphs.csv", graphs)
	o.figure("brackets.svg", bracketFigure(folders))
	if cores {
		for _, b := range folders {
			if err := b.findCores(context.Background()); err != nil {
				return err
			}
		}
		reportCores(o, folders)
	}
	return o.finish()
}

func (b *bracketed) group(attempts map[record.GraphID]*graph, warn func(string)) error {
	var all []*grown
	for _, a := range slices.SortedFunc(maps.Values(attempts), func(a, b *graph) int { return cmp.Or(a.Bits-b.Bits, a.Index-b.Index) }) {
		if n := len(all); n == 0 || all[n-1].bits != a.Bits || all[n-1].index != a.Index {
			all = append(all, &grown{bits: a.Bits, index: a.Index, seed: a.Seed, attempts: map[int]*graph{}})
		}
		g := all[len(all)-1]
		if g.attempts[a.Clauses], g.finished = a, g.finished || a.Last; a.Decided() {
			g.Add(a.Clauses, a.Verdict == record.Sat)
		}
		if err := g.Contradiction(); err != nil {
			return fmt.Errorf("graph %d with %d bits %w", g.index, g.bits, err)
		}
	}
	lacking, previous := 0, &grown{}
	for _, g := range all {
		if g.bits != previous.bits {
			b.groups, previous = append(b.groups, nil), &grown{index: -1}
		}
		if lacking, previous = lacking+g.index-previous.index-1, g; g.finished {
			b.groups[len(b.groups)-1] = append(b.groups[len(b.groups)-1], g)
		} else {
			lacking++
		}
	}
	if b.groups = slices.DeleteFunc(b.groups, func(group []*grown) bool { return group == nil }); lacking > 0 {
		warn(fmt.Sprintf("%s lacks the brackets of %d graphs: a shard is missing or unfinished", b.name, lacking))
	}
	return nil
}

// alpha returns a bound in clauses for each bit, or NaN if there is none.
func (g *grown) alpha(bound int) float64 {
	if bound == 0 {
		return math.NaN()
	}
	return float64(bound) / float64(g.bits)
}

func (g *grown) lower() float64 { return g.alpha(g.Sat) }

func (g *grown) upper() float64 { return g.alpha(g.Unsat) }

// outcome says whether certificates were asked for, and whether each bound has a valid one.
func (g *grown) outcome() (both record.Outcome) {
	for _, bound := range []int{g.Sat, g.Unsat} {
		if bound == 0 {
			continue
		}
		if both.Certificate = g.attempts[bound].Certificate; both.Certificate != record.Valid {
			break
		}
	}
	return both
}

func (g *grown) seconds() (total float64) {
	for _, clauses := range slices.Sorted(maps.Keys(g.attempts)) {
		total += g.attempts[clauses].Seconds
	}
	return total
}

func (g *grown) row() []cell {
	bits, balanced := float64(g.bits), math.NaN()
	if g.Unsat > 0 {
		balanced = g.attempts[g.Unsat].balanced
	}
	return []cell{
		{"bits", g.bits}, {"index", g.index}, {"seed", g.seed}, {"sat_clauses", g.lower() * bits}, {"unsat_clauses", g.upper() * bits},
		{"balanced", balanced}, {"runs", len(g.attempts)}, {"seconds", g.seconds()}, {"certificate", g.outcome().Certificate},
	}
}

// meanOf is NaN if a graph lacks the value, since the others' mean would bound nothing.
func meanOf(group []*grown, value func(*grown) float64) (mean stats.Mean) {
	for _, g := range group {
		mean.Add(value(g))
	}
	return mean
}

// medianOf counts a graph that lacks the value as having the given infinite one.
func medianOf(group []*grown, value func(*grown) float64, lacking float64) float64 {
	values := make([]float64, len(group))
	for i, g := range group {
		if values[i] = value(g); math.IsNaN(values[i]) {
			values[i] = lacking
		}
	}
	slices.Sort(values)
	if median := (values[(len(values)-1)/2] + values[len(values)/2]) / 2; median != lacking {
		return median
	}
	return math.NaN()
}

func (b *bracketed) summaryRow(group []*grown) []cell {
	var certified certified
	closed, cavity := 0, math.NaN()
	for _, g := range group {
		if certified.add(g.outcome()); g.Unsat == g.Sat+1 {
			closed++
		}
	}
	if b.K == cavityK {
		cavity = cavityAlpha
	}
	lower, upper := meanOf(group, (*grown).lower), meanOf(group, (*grown).upper)
	return []cell{
		{"bits", group[0].bits}, {"graphs", len(group)}, {"closed", closed},
		{"lower", lower.Value()}, {"lower_error", lower.StandardError()}, {"upper", upper.Value()}, {"upper_error", upper.StandardError()},
		{"lower_median", medianOf(group, (*grown).lower, math.Inf(-1))}, {"upper_median", medianOf(group, (*grown).upper, math.Inf(1))},
		{"cavity", cavity}, {"mean_seconds", meanOf(group, (*grown).seconds).Value()}, {"certified", certified.value()},
	}
}

// legend names one of the folder's curves, in a plot of some number of folders.
func (b *bracketed) legend(curve string, folders int) string {
	if folders > 1 {
		return b.name + ", " + curve
	}
	return curve
}

func bracketFigure(folders []bracketed) plot.Figure {
	figure := plot.Figure{X: plot.Axis{Label: "bits N", Log: true}, Y: plot.Axis{Label: "mean α = M/N"}, Note: meanNote}
	cavity := plot.Series{Name: fmt.Sprintf("cavity method, %g", cavityAlpha), Style: plot.Style{Hue: plot.Neutral, Dash: 2, NoMarker: true}}
	for i, b := range folders {
		for dash, bound := range []struct {
			name  string
			value func(*grown) float64
		}{{"fewest with a witness", (*grown).upper}, {"most proved SAT", (*grown).lower}} {
			drawn := plot.Series{Name: b.legend(bound.name, len(folders)), Style: plot.Style{Hue: i, Dash: dash}}
			for _, group := range b.groups {
				mean := meanOf(group, bound.value)
				drawn.Points = append(drawn.Points, withError(float64(group[0].bits), mean.Value(), mean.StandardError()))
			}
			if !drawn.Empty() {
				figure.Series = append(figure.Series, drawn)
			}
		}
		if b.K == cavityK {
			// A little wider than the data, so that it is a line even beside a single size.
			const margin = 1.1
			cavity.Points = append(cavity.Points, plot.Point{X: float64(b.groups[0][0].bits) / margin, Y: cavityAlpha},
				plot.Point{X: float64(b.groups[len(b.groups)-1][0].bits) * margin, Y: cavityAlpha})
		}
	}
	if slices.SortFunc(cavity.Points, func(a, b plot.Point) int { return cmp.Compare(a.X, b.X) }); !cavity.Empty() {
		figure.Series = append(figure.Series, cavity)
	}
	return figure
}
