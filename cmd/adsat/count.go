package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"strings"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/internal/memory"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// mostSpelledDoublings bounds the digits that a header's unused variables can add to a count.
const mostSpelledDoublings = 1 << 20

type countCommand struct {
	input  inputFlags
	limits limits
	output string
}

func newCountCommand() *cli.Command {
	c := &countCommand{output: "mc"}
	command := &cli.Command{
		Use:   "count [FILE]",
		Short: "Count the models of a CNF",
		Long: `count prints the exact number of models of a DIMACS CNF as "s mc COUNT", and the paper's
complexity, log2(COUNT+1)/N. N includes the variables that the header declares and no clause uses;
when those number more than 2^20, COUNT is written as C*2^K. If stopped, it prints "s UNKNOWN".

With "c ind" or "c p show" lines it counts the assignments of their variables that extend to a model,
and N is the number of those. Weights are refused. The "c s" lines are the Model Counting
Competition's; --output sat also prints its status line, in place of "s mc".`,
		Example: "  printf 'p cnf 3 1\\n1 -2 0\\n' | adsat count",
		Args:    cli.MaximumNArgs(1),
		RunE:    func(_ *cli.Command, args []string) error { return c.run(inputPath(args)) },
	}
	c.limits.addSerialTo(command, "say UNKNOWN")
	command.Flags().BoolVar(&c.input.strict, "strict", false, "refuse what is otherwise a warning")
	addChoiceFlag(command, &c.output, "output", "the status line: mc (s mc COUNT) or sat (s SATISFIABLE)", "mc", "sat")
	return command
}

func (c *countCommand) run(path string) error {
	options := solver.Options{Warn: new(console).warn}
	ctx, stop := c.limits.enforce(0, &options)
	defer stop(nil)
	c.input.memory = options.Memory
	lines, err := unlessStopped(ctx, func() (string, error) { return c.count(ctx, path, options) })
	if errors.Is(err, memory.ErrLimit) {
		stop(err)
	}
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
	result, err := countFile(ctx, file, options)
	if err != nil {
		return "", err
	}
	return result.lines(c.output == "sat"), nil
}

// modelCount is models * 2^doublings assignments of some variables.
type modelCount struct {
	kind            string // as the competition calls it
	models          *big.Int
	doublings, vars int
}

func countFile(ctx context.Context, file *dimacs.File, options solver.Options) (modelCount, error) {
	f, isFormula := file.Problem.(*qbf.Formula)
	if _, isGraph := file.Problem.(*qbf.Graph); isGraph {
		return modelCount{}, errors.New("a clause graph has no negations yet, and only a plain CNF has a model count")
	}
	if !isFormula {
		return modelCount{}, errors.New("the input is a circuit, and only a plain CNF has a model count")
	}
	if file.Weighted() {
		return modelCount{}, errors.New("the file's comments ask for a weighted count, and weights are not supported")
	}
	shown, err := file.Projection()
	if err != nil {
		return modelCount{}, err
	}
	if shown != nil {
		models, err := solver.CountProjected(ctx, f, shown, options)
		return modelCount{"pmc", models, 0, len(shown)}, err
	}
	models, used, err := solver.Count(ctx, f, options)
	vars := max(file.Vars, f.MaxVar())
	return modelCount{"mc", models, vars - used, vars}, err
}

func (m modelCount) lines(satStatus bool) string {
	var out strings.Builder
	estimate, status, complexity := "-inf", "UNSATISFIABLE", 0.0
	if m.models.Sign() > 0 {
		var mantissa big.Float
		exponent := new(big.Float).SetInt(m.models).MantExp(&mantissa) + m.doublings
		fraction, _ := mantissa.Float64()
		estimate, status = fmt.Sprintf("%.6f", (float64(exponent)+math.Log2(fraction))*math.Log10(2)), "SATISFIABLE"
		complexity = (float64(exponent) + math.Log2(fraction+math.Ldexp(1, -exponent))) / float64(max(m.vars, 1))
	}
	fmt.Fprintf(&out, "c s type %s\nc s log10-estimate %s\n", m.kind, estimate)
	count := fmt.Sprintf("%v*2^%d", m.models, m.doublings)
	if m.doublings <= mostSpelledDoublings || m.models.Sign() == 0 {
		count = new(big.Int).Lsh(m.models, uint(m.doublings)).String()
		fmt.Fprintf(&out, "c s exact arb int %s\n", count)
	}
	if !satStatus {
		status = "mc " + count
	}
	fmt.Fprintf(&out, "c complexity %.6f\ns %s\n", complexity, status)
	return out.String()
}
