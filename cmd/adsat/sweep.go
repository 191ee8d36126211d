package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/adsat-solver/adsat/bench"
	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
)

const (
	defaultGraphTimeout = time.Minute
	maxTicks            = 1e18
	// sweepGCPercent spaces out collections: a sweep makes much garbage and keeps almost nothing.
	sweepGCPercent = 400
)

func newSweepCommand() *cli.Command {
	var sweep bench.Sweep
	var options bench.Options
	var grid sweepGrid
	var memory sizeFlag
	var ticks float64
	timeout := durationFlag(defaultGraphTimeout)
	command := &cli.Command{
		Use:   "sweep --bits LIST (--clauses LIST | --alpha LIST | --degree LIST | --bracket) --out DIR",
		Short: "Decide many random graphs and store the results",
		Long: `sweep draws graphs as gen does, decides each on one core, and appends each result with its
witness to DIR. Run again, it does only what is missing: after a kill, with more graphs or points,
or with a higher --timeout, --ticks or --restarts, which retries the undecided. adsat report draws
the curves.

A LIST has values and ranges: 10,15 or 8:20 or 8:20:2. A range of alpha means every whole number
of clauses within it.

--bracket finds each graph's own threshold by adding clauses to it: the most that are proved SAT,
and the fewest that have a witness. --clauses or --alpha is then optional, and bounds the search.`,
		Example: `  adsat sweep --bits 10,15 --alpha 1.4:1.9 --graphs 200 --seed 3 --out uniform
  adsat sweep --bits 9,12 --degree 4:7 --engine improved --restarts 64 --out regular
  adsat sweep --bracket --bits 12,16,40 --graphs 20 --timeout 5 --out brackets`,
		Args: cli.NoArgs,
		RunE: func(command *cli.Command, _ []string) (err error) {
			unbounded := sweep.Bracket && len(grid.bits) > 0 && len(grid.clauses)+len(grid.alphas)+len(grid.degrees) == 0
			if unbounded && grid.k > 0 {
				grid.clauses = wholeRangesFlag{0}
			} else if err := checkSizeFlags(command, grid.k); err != nil {
				return err
			}
			if sweep.Ensembles, err = grid.ensembles(new(console).warn); err != nil {
				return err
			}
			if !(0 <= ticks && ticks <= maxTicks) {
				return fmt.Errorf("--ticks must lie between 0 and %g, not %g", maxTicks, ticks)
			}
			sweep.Solver.Ticks = int64(math.Ceil(ticks))
			sweep.Timeout, sweep.Solver.Memory = time.Duration(timeout), memoryLimit(memory)
			tuneCollector(sweepGCPercent, sweep.Solver.Memory)
			return runBatch(options, "graphs", sweep.Run)
		},
	}
	flags := command.Flags()
	flags.Var(&grid.bits, "bits", "numbers of bits, N")
	flags.Var(&grid.clauses, "clauses", "numbers of clauses, M")
	flags.Var(&grid.alphas, "alpha", "clauses for each bit")
	flags.Var(&grid.degrees, "degree", "draw regular graphs, with every bit in this many clauses")
	flags.IntVar(&grid.k, "k", 3, "bits in a clause")
	flags.IntVar(&sweep.Graphs, "graphs", 100, "graphs at each point")
	flags.Uint64Var(&sweep.Seed, "seed", 0, "selects the graphs, whatever the engine")
	flags.Var(&timeout, "timeout", "for each graph, in seconds (10, 0.5) or as a duration (2m); 0 for none")
	flags.Float64Var(&ticks, "ticks", 0, "a limit on the work for each graph that load does not move: 1e9 take about a second")
	flags.Var(&memory, "memory", "resident size for the whole sweep: 512M, 4G (default: from the cgroup or the machine)")
	flags.BoolVar(&sweep.Certify, "certify", false, "check a certificate for each verdict, stored ones too")
	flags.BoolVar(&sweep.Bracket, "bracket", false, "add clauses to each graph to find its own threshold")
	addEngineFlags(command, &sweep.Solver)
	addBatchFlags(command, &options)
	flags.IntVar(&options.Jobs, "threads", 0, "the same as --jobs")
	return command
}

// sweepGrid holds the flags that choose a sweep's points. Of clauses, alphas and degrees, one is set.
type sweepGrid struct {
	bits, clauses, degrees wholeRangesFlag
	alphas                 alphaRangesFlag
	k                      int
}

func (g sweepGrid) ensembles(warn func(string)) ([]bench.Ensemble, error) {
	if slices.Contains(g.degrees, 0) {
		return nil, errors.New("--degree must be at least 1")
	}
	var list, indivisible []bench.Ensemble
	for _, bits := range g.bits {
		atAlphas, err := g.alphas.clauses(bits)
		if err != nil {
			return nil, err
		}
		for _, clauses := range slices.Concat(g.clauses, atAlphas) {
			list = append(list, bench.Ensemble{Bits: bits, Clauses: clauses, K: g.k})
		}
		for _, degree := range g.degrees {
			if e := (bench.Ensemble{Bits: bits, Degree: degree, K: g.k}); bits*degree%g.k == 0 {
				list = append(list, e)
			} else {
				indivisible = append(indivisible, e)
			}
		}
		if len(list)+len(indivisible) > maxRangeLength {
			return nil, fmt.Errorf("the sweep has more than %d points", maxRangeLength)
		}
	}
	if len(list) == 0 {
		return nil, indivisible[0].Validate()
	}
	if len(indivisible) > 0 {
		warn(fmt.Sprintf("left out %d of the points, where bits times degree is not a multiple of k=%d", len(indivisible), g.k))
	}
	return list, nil
}
