package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/bench/internal/stats"
)

// Sweeps reports on the sweeps in dirs, side by side. A non-empty bits selects the sizes.
func Sweeps(o *Output, dirs []string, bits []int) error {
	sweeps, err := loadSweeps(dirs, o.Warn)
	if err != nil {
		return err
	}
	for _, s := range sweeps {
		s.curves = slices.DeleteFunc(s.curves, func(c curve) bool { return len(bits) > 0 && !slices.Contains(bits, c.bits) })
	}
	sweeps = slices.DeleteFunc(sweeps, func(s *sweep) bool { return len(s.curves) == 0 })
	if len(sweeps) == 0 {
		return fmt.Errorf("%q holds no graph of the sizes to report on", dirs)
	}
	var summary, thresholds, restarts table
	for _, s := range sweeps {
		s.introduce(o)
		var shownPoints, shownThresholds table
		for _, c := range s.curves {
			for _, p := range c.points {
				summary = append(summary, append(s.labelled(p.summaryRow()), cell{"certified", p.certified.value()}))
				shownPoints = append(shownPoints, p.shownRow())
			}
			stored, shown := c.thresholdRows()
			thresholds, shownThresholds = append(thresholds, s.labelled(stored)), append(shownThresholds, shown...)
			for _, row := range c.restartRows() {
				restarts = append(restarts, s.labelled(row))
			}
		}
		o.print(shownPoints)
		o.print(shownThresholds)
	}
	o.csv("summary.csv", summary)
	o.csv("thresholds.csv", thresholds)
	o.csv("restarts.csv", restarts)
	drawSweeps(o, sweeps)
	return o.finish()
}

func (s origin) introduce(o *Output) {
	o.printf("%s: %s graphs, k=%d, seed %d, engine %s\n\n", printable(s.name), printable(s.Ensemble), s.K, s.SweepSeed, printable(s.Engine))
}

func (s origin) labelled(row []cell) []cell {
	return append(row, cell{"ensemble", s.Ensemble}, cell{"k", s.K}, cell{"engine", s.Engine}, cell{"sweep", s.name})
}

func (p *point) countCells() []cell {
	return []cell{
		{"bits", p.Bits}, {"clauses", p.Clauses}, {"alpha", p.Alpha()},
		{"graphs", p.graphs}, {"sat", p.sat}, {"unsat", p.unsat}, {"unknown", p.unknown()},
	}
}

func (p *point) summaryRow() []cell {
	low, high := stats.Wilson(p.unsat, p.graphs)
	row := append(p.countCells(), cell{"fraction_unsat", p.share(p.unsat)}, cell{"fraction_low", low},
		cell{"fraction_high", high}, cell{"fraction_unknown", p.share(p.unknown())})
	for _, mean := range []struct {
		column string
		stats.Mean
	}{{"least_complexity", p.complexity}, {"log2_restarts_per_bit", p.restartsPerBit}, {"balanced", p.balanced}} {
		row = append(row, cell{mean.column, mean.Value()}, cell{mean.column + "_error", mean.StandardError()})
	}
	return append(row, cell{"mean_seconds", p.seconds.Value()}, cell{"degree", p.Degree})
}

func (p *point) shownRow() []cell {
	low, high := stats.Wilson(p.unsat, p.graphs)
	return append(p.countCells(), cell{"fraction", p.share(p.unsat)}, cell{"95% interval", formatKnown("%.3f-%.3f", low, high)},
		cell{"complexity", p.complexity.Value()}, cell{"log2(r)/N", p.restartsPerBit.Value()}, cell{"balanced", p.balanced.Value()},
		cell{"certified", p.certified.value()})
}

// thresholdRows returns the curve's row for the CSV file, and one to print if it has a threshold.
func (c curve) thresholdRows() (stored []cell, shown table) {
	fit, crossing, least := c.threshold(stats.FivePoint), c.threshold(stats.Crossing), c.leastThreshold(stats.FivePoint)
	mean := c.threshold(stats.SpearmanKarber)
	stored = []cell{
		{"bits", c.bits}, {"points", len(c.points)},
		{"threshold", fit.Value}, {"threshold_error", fit.Error}, {"threshold_low", fit.Low}, {"threshold_high", fit.High},
		{"threshold_if_unknown_unsat", least}, {"crossing", crossing.Value}, {"crossing_error", crossing.Error},
		{"mean", mean.Value}, {"mean_error", mean.Error},
	}
	if math.IsNaN(crossing.Value) {
		return stored, nil
	}
	if least == fit.Value {
		least = math.NaN()
	}
	return stored, table{{
		{"bits", c.bits}, {"threshold", formatKnown("%.4f", fit.Value)}, {"error", formatKnown("%.4f", fit.Error)},
		{"if unknown is UNSAT", formatKnown("%.4f", least)},
		{"crossing", formatKnown("%.4f", crossing.Value)}, {"error", formatKnown("%.4f", crossing.Error)},
		{"mean", formatKnown("%.4f", mean.Value)}, {"error", formatKnown("%.4f", mean.Error)},
	}}
}

// restartRows gives the fraction at each point, and the curve's threshold, for each R.
func (c curve) restartRows() table {
	fits := map[int]stats.Estimate{}
	for _, r := range c.budgets(c.points...) {
		fits[r] = c.thresholdWithin(r)
	}
	var rows table
	for _, p := range c.points {
		for _, r := range c.budgets(p) {
			fit, known := fits[r]
			if !known {
				fit = stats.Estimate{Value: math.NaN(), Error: math.NaN()}
			}
			unsat := p.unsatWithin(r)
			rows = append(rows, []cell{
				{"bits", p.Bits}, {"clauses", p.Clauses}, {"alpha", p.Alpha()}, {"restarts", r}, {"gamma", c.gamma(r)},
				{"graphs", p.graphs}, {"unsat", unsat}, {"fraction_unsat", p.share(unsat)},
				{"threshold", fit.Value}, {"threshold_error", fit.Error},
			})
		}
	}
	return rows
}
