package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/internal/memory"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

const solveHelp = `adsat decides FILE, or standard input when FILE is absent or "-":

  p adsat, p edge   is the clause graph satisfiable under every choice of negations?
  p cnf             is the QDIMACS formula true, or the DIMACS formula satisfiable?

Input may be compressed with gzip, bzip2, xz or zstd.
Exit codes: 10 true, 20 false, 0 unknown, 1 error.`

// shortHelp is for one who types the bare name, and would otherwise be kept waiting.
const shortHelp = `adsat decides clause graphs and QDIMACS or DIMACS formulas.

Usage:
  adsat [flags] FILE     decide FILE; "-" is standard input
  adsat --help           all flags, commands and engines

Try:
  adsat gen --bits 15 --alpha 1.4 | adsat
`

const solveExamples = `  adsat gen --bits 100 --alpha 2.7 | adsat
  adsat --timeout 900 --memory 32G problem.qdimacs.xz
  adsat graph.adsat --witness negations.cnf; adsat verify graph.adsat negations.cnf
  adsat --engine improved --iterations 2000 --restarts 100 graph.adsat`

var (
	outputStyles = map[string]dimacs.Style{
		"auto": dimacs.AutoStyle, "sat": dimacs.SATStyle, "qdimacs": dimacs.QDIMACSStyle, "json": dimacs.JSONStyle,
	}
	verdictCodes = map[qbf.Verdict]exitCode{qbf.Sat: 10, qbf.Unsat: 20, qbf.Unknown: 0}
)

type solveCommand struct {
	input           inputFlags
	options         solver.Options
	timeout         durationFlag
	memory          sizeFlag
	witness, output string
	qdo, verbose    bool
	console         console
}

func newSolveCommand() *cli.Command {
	s := &solveCommand{output: "auto"}
	var version bool
	command := &cli.Command{
		Use:      "solve [FILE]",
		Short:    "Decide a problem; the word may be left out",
		Long:     solveHelp,
		Epilogue: listEngines,
		Example:  solveExamples,
		Args:     cli.MaximumNArgs(1),
		RunE: func(_ *cli.Command, args []string) error {
			switch {
			case version:
				return printVersion()
			case len(os.Args) == 1 && term.IsTerminal(int(os.Stdin.Fd())):
				_, err := os.Stdout.WriteString(shortHelp)
				return err
			default:
				return s.run(inputPath(args))
			}
		},
	}
	flags := command.Flags()
	flags.Var(&s.timeout, "timeout", "say UNKNOWN after this many seconds (10, 0.5) or this long (2m)")
	flags.IntVar(&s.options.Threads, "threads", 0, "cores to use (default: all that the process may use)")
	flags.Var(&s.memory, "memory", "resident size to stay within: 512M, 4G (default: from the cgroup or the machine)")
	flags.Uint64Var(&s.options.Seed, "seed", 0, "with --threads 1, the same seed gives the same output")
	flags.StringVar(&s.witness, "witness", "", "also write the witness to this `file`, a graph's as an unsatisfiable CNF")
	flags.BoolVar(&s.qdo, "qdo", false, "the same as --output qdimacs")
	flags.BoolVarP(&s.verbose, "verbose", "v", false, "print progress and statistics as c lines")
	flags.BoolVar(&version, "version", false, "print the version and the commit")
	addChoiceFlag(command, &s.output, "output", "the form of the result: auto, sat, qdimacs or json", "auto", "sat", "qdimacs", "json")
	addEngineFlags(command, &s.options)
	s.input.addTo(command)
	return command
}

func listEngines() string {
	var list strings.Builder
	list.WriteString("Engines:\n")
	for _, engine := range solver.Engines() {
		fmt.Fprintf(&list, "  %-12s %s\n", engine.Name, engine.Summary)
	}
	return list.String()
}

func (s *solveCommand) run(path string) error {
	ctx, stop := stoppable(s.timeout)
	defer stop(nil)
	if err := s.prepare(path); err != nil {
		return err
	}
	s.options.Memory = limitMemory(ctx, stop, memoryLimit(s.memory))
	file, result, err := s.decide(ctx, path)
	s.summarize(result)
	s.console.close()
	if err != nil {
		return err
	}
	return s.print(file, result)
}

func (s *solveCommand) prepare(path string) error {
	if s.qdo && s.output != "auto" && s.output != "qdimacs" {
		return fmt.Errorf("--qdo conflicts with --output %s", s.output)
	}
	if s.qdo {
		s.output = "qdimacs"
	}
	s.options.Warn = s.console.warn
	if s.verbose {
		s.console.comments = os.Stdout
		if s.output == "json" {
			s.console.comments = os.Stderr
		}
		s.options.Log = func(line string) { s.console.commentf("%s", line) }
		s.console.commentf("adsat %s", describeVersion())
	}
	if threads := s.options.Threads; threads > 0 && threads+1 < runtime.GOMAXPROCS(0) {
		// The spare one answers signals at once, and bounds what the garbage collector takes.
		runtime.GOMAXPROCS(threads + 1)
	}
	if s.witness != "" {
		return checkWitnessPath(s.witness, path)
	}
	return nil
}

func (s *solveCommand) decide(ctx context.Context, path string) (*dimacs.File, solver.Result, error) {
	s.console.enter("reading")
	file, err := unlessStopped(ctx, func() (*dimacs.File, error) { return s.input.read(path, s.console.warn) })
	if err != nil && ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		return &dimacs.File{}, solver.Result{Reason: err.Error()}, nil
	}
	if err != nil {
		return nil, solver.Result{}, err
	}
	s.console.commentf("read %s in %.3f s", describeProblem(file), time.Since(processStart).Seconds())
	s.console.enter("solving")
	result, err := solver.Solve(ctx, file.Problem, s.options)
	return file, result, err
}

func describeProblem(file *dimacs.File) string {
	if g, isGraph := file.Problem.(*qbf.Graph); isGraph {
		return fmt.Sprintf("a clause graph of %d bits and %d clauses", g.Bits, len(g.Clauses))
	}
	f := file.Problem.(*qbf.Formula)
	return fmt.Sprintf("a formula of %d variables, %d clauses and %d quantifier blocks", file.Vars, len(f.Clauses), len(f.Prefix))
}

func (s *solveCommand) summarize(result solver.Result) {
	if !s.verbose {
		return
	}
	if result.Engine != "" {
		s.console.commentf("decided by %s", result.Engine)
	}
	s.console.commentf("time %.3f s, memory %d MB", time.Since(processStart).Seconds(), memory.InUse()>>20)
}

func printable(result solver.Result) dimacs.Result {
	printed := dimacs.Result{Verdict: result.Verdict, Negations: result.Negations, Assignment: result.Assignment}
	if a := result.Annealing; a != nil {
		printed.Comments = append(printed.Comments, fmt.Sprintf("least complexity %.6f after %d restarts", a.LeastComplexity, a.Restarts))
	}
	if result.Reason != "" {
		printed.Comments = append(printed.Comments, "unknown: "+result.Reason)
	}
	return printed
}

func (s *solveCommand) print(file *dimacs.File, result solver.Result) error {
	printed := printable(result)
	if s.witness != "" && (result.Negations != nil || result.Assignment != nil) {
		if err := saveWitness(s.witness, file, printed); err != nil {
			return err
		}
	}
	if err := dimacs.WriteResult(os.Stdout, file, printed, outputStyles[s.output]); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return verdictCodes[result.Verdict]
}
