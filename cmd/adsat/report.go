package main

import (
	"os"

	"github.com/adsat-solver/adsat/bench"
	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
)

func newReportCommand() *cli.Command {
	report := bench.Report{Warn: new(console).warn}
	command := &cli.Command{
		Use:   "report DIR...",
		Short: "Turn the results of sweep or bench into tables and plots",
		Long: `report prints a table of the results in DIR, and writes summary.csv, other CSV files and SVG
plots there. For a sweep they show the fraction UNSAT, the threshold and the paper's other
observables. For a comparison they show what each solver solved, and how fast.

Several sweeps are drawn over each other under their folders' names. Several comparisons are pooled.`,
		Example: `  adsat report uniform
  adsat report anneal improved --bits 15,20 --out figures`,
		Args: cli.MinimumNArgs(1),
		RunE: func(_ *cli.Command, args []string) error {
			report.Dirs = args
			return report.Write(os.Stdout)
		},
	}
	command.Flags().StringVar(&report.Out, "out", "", "the `folder` for the files; required with several DIRs (default: DIR)")
	command.Flags().Var((*wholeRangesFlag)(&report.Bits), "bits", "sweeps: report only these numbers of bits, such as 10,15 or 8:18:2")
	command.Flags().BoolVar(&report.Cores, "cores", false, "brackets: shrink each witness to a minimal unsatisfiable core, and measure that")
	return command
}
