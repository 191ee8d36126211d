package report

import (
	"context"
	"fmt"
	"math"

	"github.com/adsat-solver/adsat/bench/internal/plot"
	"github.com/adsat-solver/adsat/bench/internal/witness"
)

// coreMeasures lists what is reported of the core of each graph's smallest witness.
var coreMeasures = []struct {
	column, legend string
	of             func(*grown) float64
}{
	{"core_bits", "share of the bits", func(g *grown) float64 { return float64(g.core.Bits) / float64(g.bits) }},
	{"core_clauses", "share of the clauses", func(g *grown) float64 { return float64(g.core.Clauses) / float64(g.Unsat) }},
	{"core_balanced", "balanced bits", func(g *grown) float64 { return g.core.Balanced }},
	{"core_imbalance", "imbalance (random signs: 1)", func(g *grown) float64 { return g.core.Imbalance }},
}

// findCores shrinks the witness of each upper bound.
func (b *bracketed) findCores(ctx context.Context) error {
	for _, group := range b.groups {
		for _, g := range group {
			if g.Unsat == 0 {
				continue
			}
			core, err := witness.Core(ctx, g.bits, g.attempts[g.Unsat].Witness)
			if err != nil {
				return fmt.Errorf("the witness of graph %d with %d bits and %d clauses: %w", g.index, g.bits, g.Unsat, err)
			}
			g.core = new(witness.ShapeOf(core))
		}
	}
	return nil
}

// orNaN extends a measure to the graphs that have no witness.
func orNaN(measure func(*grown) float64) func(*grown) float64 {
	return func(g *grown) float64 {
		if g.core == nil {
			return math.NaN()
		}
		return measure(g)
	}
}

// reportCores writes the means of the measures, and their plot.
func reportCores(o *Output, folders []bracketed) {
	var rows table
	figure := plot.Figure{X: plot.Axis{Label: "bits N", Log: true}, Y: plot.Axis{Label: "mean over the cores"}, Note: meanNote}
	for i, b := range folders {
		var shown table
		series := make([]plot.Series, len(coreMeasures))
		for _, group := range b.groups {
			row := []cell{{"bits", group[0].bits}, {"graphs", len(group)}}
			for m, measure := range coreMeasures {
				mean := meanOf(group, orNaN(measure.of))
				row = append(row, cell{measure.column, mean.Value()}, cell{measure.column + "_error", mean.StandardError()})
				series[m].Points = append(series[m].Points, withError(float64(group[0].bits), mean.Value(), mean.StandardError()))
			}
			shown, rows = append(shown, row), append(rows, b.labelled(row))
		}
		for m, measure := range coreMeasures {
			series[m].Name, series[m].Style = b.legend(measure.legend, len(folders)), plot.Style{Hue: m, Dash: i}
		}
		figure.Series = append(figure.Series, series...)
		o.printf("Cores in %s:\n\n", printable(b.name))
		o.print(shown)
	}
	o.csv("cores.csv", rows)
	o.figure("cores.svg", figure)
}
