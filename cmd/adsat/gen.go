package main

import (
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/adsat-solver/adsat/bench"
	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/dimacs"
)

// alphaSlack absorbs the rounding in alpha*bits, so that 1.4*15 counts as exactly 21.
const alphaSlack = 1e-7

func newGenCommand() *cli.Command {
	var ensemble bench.Ensemble
	var alpha float64
	var seed uint64
	var index int
	command := &cli.Command{
		Use:   "gen --bits N (--clauses M | --alpha A | --degree L)",
		Short: "Draw a random clause graph",
		Long: `gen writes a random clause graph in which no clause repeats. With --clauses or --alpha, all
graphs of that size are equally likely. With --degree, every bit is in exactly that many clauses.
A seed gives the same graph on every machine and in every version.`,
		Example: `  adsat gen --bits 100 --alpha 2.7 | adsat
  adsat gen --bits 54 --degree 7 --seed 1 > regular.adsat
  adsat gen --bits 15 --clauses 24 --seed 3 --index 17    # graph 17 of sweep --seed 3`,
		Args: cli.NoArgs,
		RunE: func(command *cli.Command, _ []string) (err error) {
			given := command.Flags().Changed
			if err := checkSizeFlags(command, ensemble.K); err != nil {
				return err
			}
			switch {
			case given("degree") && ensemble.Degree < 1:
				return errors.New("--degree must be at least 1")
			case index < 0:
				return errors.New("--index must not be negative")
			case given("alpha"):
				if ensemble.Clauses, err = clausesAt(alpha, ensemble.Bits); err != nil {
					return err
				}
			}
			if given("index") {
				seed = bench.Sweep{Seed: seed}.GraphSeed(ensemble, index)
			}
			graph, err := ensemble.Draw(seed)
			if err != nil {
				return err
			}
			return dimacs.Write(os.Stdout, graph)
		},
	}
	flags := command.Flags()
	flags.IntVar(&ensemble.Bits, "bits", 0, "the number of bits, N")
	flags.IntVar(&ensemble.Clauses, "clauses", 0, "the number of clauses, M")
	flags.Float64Var(&alpha, "alpha", 0, "clauses for each bit; M is the whole number nearest to alpha*N")
	flags.IntVar(&ensemble.Degree, "degree", 0, "draw a regular graph, with every bit in this many clauses")
	flags.IntVar(&ensemble.K, "k", 3, "bits in a clause")
	flags.Uint64Var(&seed, "seed", 0, "selects the graph")
	flags.IntVar(&index, "index", 0, "draw the graph that has this index in the sweep with --seed")
	return command
}

// checkSizeFlags checks the flags with which gen and sweep both describe an ensemble.
func checkSizeFlags(command *cli.Command, k int) error {
	sizes := 0
	for _, name := range []string{"clauses", "alpha", "degree"} {
		if command.Flags().Changed(name) {
			sizes++
		}
	}
	if sizes != 1 || !command.Flags().Changed("bits") {
		return fmt.Errorf("give --bits and exactly one of --clauses, --alpha and --degree (see %s --help)", command.CommandPath())
	}
	if k < 1 {
		return errors.New("--k must be at least 1")
	}
	return nil
}

// clausesAt returns the whole number nearest to alpha*bits, rounding halves up.
func clausesAt(alpha float64, bits int) (int, error) {
	if !(alpha >= 0) {
		return 0, fmt.Errorf("--alpha must be a number from 0 up, not %g", alpha)
	}
	clauses := math.Round(alpha*float64(bits) + alphaSlack)
	if !(clauses <= math.MaxInt32) {
		return 0, fmt.Errorf("the graph is too large: alpha %g with %d bits gives %g clauses", alpha, bits, clauses)
	}
	return int(clauses), nil
}
