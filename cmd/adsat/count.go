package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// mostSpelledDoublings bounds the digits that a header's unused variables can add to a count.
const mostSpelledDoublings = 1 << 20

type countCommand struct {
	input   inputFlags
	timeout durationFlag
	memory  sizeFlag
}

func newCountCommand() *cli.Command {
	c := new(countCommand)
	command := &cli.Command{
		Use:   "count [FILE]",
		Short: "Count the models of a CNF",
		Long: `count prints the exact number of models of a DIMACS CNF as "s mc COUNT", and the paper's
complexity, log2(COUNT+1)/N. N includes the variables that the header declares and no clause uses;
when those number more than 2^20, COUNT is written as C*2^K. If stopped, it prints "s UNKNOWN".`,
		Example: "  printf 'p cnf 3 1\\n1 -2 0\\n' | adsat count",
		Args:    cli.MaximumNArgs(1),
		RunE:    func(_ *cli.Command, args []string) error { return c.run(inputPath(args)) },
	}
	flags := command.Flags()
	flags.Var(&c.timeout, "timeout", "say UNKNOWN after this many seconds (10, 0.5) or this long (2m)")
	flags.Var(&c.memory, "memory", "resident size to stay within: 512M, 4G (default: from the cgroup or the machine)")
	flags.BoolVar(&c.input.strict, "strict", false, "refuse what is otherwise a warning")
	return command
}

func (c *countCommand) run(path string) error {
	ctx, stop := stoppable(c.timeout)
	defer stop(nil)
	options := solver.Options{Memory: limitMemory(ctx, stop, memoryLimit(c.memory)), Warn: new(console).warn}
	lines, err := unlessStopped(ctx, func() (string, error) { return c.count(ctx, path, options) })
	if err != nil && ctx.Err() == nil {
		return err
	}
	if err != nil {
		lines = fmt.Sprintf("c unknown: %v\ns UNKNOWN\n", context.Cause(ctx))
	}
	if _, err := os.Stdout.WriteString(lines); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return nil
}

// count returns the result lines for the file at path.
func (c *countCommand) count(ctx context.Context, path string, options solver.Options) (string, error) {
	file, err := c.input.read(path, options.Warn)
	if err != nil {
		return "", err
	}
	f, isFormula := file.Problem.(*qbf.Formula)
	if !isFormula {
		return "", errors.New("a clause graph has no negations yet, and only a plain CNF has a model count")
	}
	models, used, err := solver.Count(ctx, f, options)
	if err != nil {
		return "", err
	}
	vars := max(file.Vars, f.MaxVar())
	unused := vars - used
	complexity := log2Successor(models, unused) / float64(max(vars, 1))
	if unused > mostSpelledDoublings && models.Sign() > 0 {
		return fmt.Sprintf("c complexity %.6f\ns mc %v*2^%d\n", complexity, models, unused), nil
	}
	return fmt.Sprintf("c complexity %.6f\ns mc %v\n", complexity, models.Lsh(models, uint(unused))), nil
}

// log2Successor returns log2(n*2^doublings + 1).
func log2Successor(n *big.Int, doublings int) float64 {
	if n.Sign() == 0 {
		return 0
	}
	var mantissa big.Float
	exponent := new(big.Float).SetInt(n).MantExp(&mantissa) + doublings
	fraction, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(fraction+math.Ldexp(1, -exponent))
}
