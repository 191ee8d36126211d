package bench

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/report"
	"github.com/adsat-solver/adsat/bench/internal/store"
)

// Report turns the results of sweeps, or of comparisons, into tables, CSV files and SVG plots.
type Report struct {
	// Dirs holds the results. Sweeps are drawn over each other, and comparisons are pooled.
	Dirs []string
	// Out receives the files. It may be empty when there is one folder, which then receives them.
	Out string
	// Bits, unless empty, selects the sizes of graph in a report on sweeps.
	Bits []int
	// Cores shrinks the smallest witness of each bracket to a minimal unsatisfiable core, and
	// measures that. It takes a check of the witness for each of its clauses.
	Cores bool
	// Warn receives faults that the report survives, such as missing shards. It may be nil.
	Warn func(line string)
}

// Write writes the files, and the tables to w.
func (r Report) Write(w io.Writer) error {
	if len(r.Dirs) == 0 {
		return errors.New("no folder of results given")
	}
	if len(r.Dirs) > 1 && r.Out == "" {
		return errors.New("a report on several folders needs an output folder (--out)")
	}
	var kind string
	for _, dir := range r.Dirs {
		found, err := store.Kind(dir)
		if err != nil {
			return err
		}
		if found == "" {
			return fmt.Errorf("%s holds no results of adsat sweep or adsat bench", dir)
		}
		kind = cmp.Or(kind, found)
	}
	output := &report.Output{Dir: cmp.Or(r.Out, r.Dirs[0]), Text: w, Warn: r.Warn}
	if r.Warn == nil {
		output.Warn = func(string) {}
	}
	switch {
	case r.Cores && kind != record.KindBracket:
		return errors.New("cores are measured only in a report on brackets (sweep --bracket)")
	case kind == record.KindSweep:
		return report.Sweeps(output, r.Dirs, r.Bits)
	case kind == record.KindBracket:
		return report.Brackets(output, r.Dirs, r.Bits, r.Cores)
	case kind != record.KindBench:
		return fmt.Errorf("%s holds results of the unknown kind %q", r.Dirs[0], kind)
	case len(r.Bits) > 0:
		return errors.New("bits can be selected only in a report on sweeps")
	}
	return report.Comparison(output, r.Dirs)
}
