package main

import (
	"cmp"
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
  #QCIR             is the quantified circuit true?

Input may be compressed with gzip, bzip2, xz, lzma or zstd.
Exit codes: 10 true, 20 false, 0 unknown, 1 error.`

// shortHelp is for one who types the bare name, and would otherwise be kept waiting.
const shortHelp = `adsat decides clause graphs and QDIMACS, QCIR or DIMACS formulas.

Usage:
  adsat [flags] FILE     decide FILE; "-" is standard input
  adsat --help           all flags, commands and engines

Try:
  adsat gen --bits 15 --alpha 1.4 | adsat
`

const solveExamples = `  adsat gen --bits 100 --alpha 2.7 | adsat
  adsat --timeout 900 --memory 32G problem.qdimacs.xz
  adsat graph.adsat --witness negations.cnf; adsat verify graph.adsat negations.cnf
  adsat game.qdimacs --certificate game.aag --check
  adsat --engine improved --iterations 2000 --restarts 100 graph.adsat`

type solveCommand struct {
	input   inputFlags
	options solver.Options
	limits  limits
	all     allFlag
	verbose bool
	output  output
	console console
}

func newSolveCommand() *cli.Command { return newSolveCommandFor(nil) }

// newSolveCommandFor answers in the manner of another solver, unless call is nil.
func newSolveCommandFor(call *peerCall) *cli.Command {
	s := &solveCommand{output: output{call: call}}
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
	s.limits.addTo(command, "say UNKNOWN")
	flags.Uint64Var(&s.options.Seed, "seed", 0, "with --threads 1, the same seed gives the same output")
	flags.BoolVarP(&s.verbose, "verbose", "v", false, "print progress and statistics as c lines")
	flags.BoolVar(&version, "version", false, "print the version and the commit")
	flags.BoolVar(&s.options.Check, "check", false, "print a verdict only after checking a certificate for it")
	flags.Var(&s.all, "all", "list every model or winning first move, or the first N").Implied = everyWitness
	flags.Var(setFlag{&s.options}, "set", "change a row of adsat options; may be repeated")
	s.options.Backend = "auto"
	addChoiceFlag(command, &s.options.Backend, "backend", "the SAT solver in the engines: auto, gini or native", "auto", "gini", "native")
	addEngineFlags(command, &s.options)
	s.input.addTo(command)
	s.output.addTo(command)
	addChoiceFlag(command, new(string), "as", "take the flags and print the lines of depqbf, caqe, quabs, minisat or kissat", peerNames()...)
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
	ctx, stop := s.limits.enforce(s.signalDelay(path), &s.options)
	defer stop(nil)
	defer s.console.close()
	if err := s.prepare(path); err != nil {
		return err
	}
	file, err := s.read(ctx, path)
	if wasStopped(ctx, err) {
		return s.conclude(ctx, new(dimacs.File), solver.Result{Reason: err.Error()})
	}
	if err != nil {
		return err
	}
	s.console.enter("solving")
	if s.all > 0 {
		return s.listAll(ctx, file)
	}
	result, err := s.unlessStopped(ctx, func() (solver.Result, error) { return solver.Solve(ctx, file.Problem, s.options) })
	if err != nil {
		return err
	}
	return s.conclude(ctx, file, result)
}

// signalDelay is about what a tiny file takes, for a run that shows and leaves nothing before its
// result. A signal in that moment ends it as one would before main.
func (s *solveCommand) signalDelay(path string) time.Duration {
	const tinyFile = 4 << 10
	input, err := os.Stat(path)
	if err != nil || !input.Mode().IsRegular() || input.Size() > tinyFile || s.verbose || s.all > 0 || s.output.writesFiles() {
		return 0
	}
	return 2 * time.Millisecond
}

func (s *solveCommand) prepare(path string) error {
	if s.all > 0 && (s.output.writesFiles() || s.output.call != nil) {
		return errors.New("--all conflicts with --witness, --certificate and --as")
	}
	if err := cmp.Or(s.options.Validate(), s.output.check(path)); err != nil {
		return err
	}
	s.options.Certify = s.output.certificate.path != ""
	s.input.memory, s.options.Warn = s.options.Memory, s.console.warn
	if s.verbose {
		s.console.comments = s.output.commentStream()
		s.options.Log = func(line string) { s.console.commentf("%s", line) }
		s.console.commentf("adsat %s", describeVersion())
	}
	if threads := s.options.Threads; threads > 0 && threads+1 < runtime.GOMAXPROCS(0) {
		// The spare one answers signals at once, and bounds what the garbage collector takes.
		runtime.GOMAXPROCS(threads + 1)
	}
	return nil
}

func (s *solveCommand) read(ctx context.Context, path string) (*dimacs.File, error) {
	s.output.anticipate(new(dimacs.File))
	s.console.enter("reading")
	file, err := unlessStopped(ctx, func() (*dimacs.File, error) { return s.input.readToSolve(path, s.console.warn) })
	if err != nil {
		return nil, err
	}
	s.output.anticipate(file)
	if s.verbose {
		s.console.commentf("read %s in %.3f s", describeProblem(file), time.Since(processStart).Seconds())
	}
	return file, nil
}

// unlessStopped runs a search. After a stop the solver returns only when each engine has noticed,
// which can take a whole pass over a huge input, so the wait is short unless it may have something to tell.
func (s *solveCommand) unlessStopped(ctx context.Context, search func() (solver.Result, error)) (solver.Result, error) {
	grace := 4 * time.Millisecond
	if s.options.Certify || s.options.Engine == "anneal" || s.options.Engine == "improved" {
		grace = 500 * time.Millisecond
	}
	result, err := unlessLate(ctx, grace, search)
	if wasStopped(ctx, err) {
		return solver.Result{Reason: err.Error()}, nil
	}
	return result, err
}

// conclude writes the certificate, the other files and the result. It returns the exit code as an error.
func (s *solveCommand) conclude(ctx context.Context, file *dimacs.File, result solver.Result) error {
	if s.options.Certify && result.Verdict == qbf.Unknown && s.output.certificate.isStored() {
		s.console.warn(s.output.certificate.path + " is left from an earlier run")
	}
	if s.options.Certify && result.Verdict != qbf.Unknown {
		s.console.enter("certifying")
		s.console.commentf("writing the certificate after %.3f s", time.Since(processStart).Seconds())
		s.output.saveCertificate(ctx, newCertifier(file, s.output.certificate.path, s.options), result)
	}
	s.summarize(result)
	s.console.close()
	return s.output.finish(file, result)
}

func describeProblem(file *dimacs.File) string {
	switch p := file.Problem.(type) {
	case *qbf.Graph:
		return fmt.Sprintf("a clause graph of %d bits and %d clauses", p.Bits, len(p.Clauses))
	case *qbf.Circuit:
		return fmt.Sprintf("a circuit of %d variables, %d gates and %d quantifier blocks", p.Vars, len(p.Gates), len(p.Prefix))
	default:
		f := p.(*qbf.Formula)
		return fmt.Sprintf("a formula of %d variables, %d clauses and %d quantifier blocks", file.Vars, len(f.Clauses), len(f.Prefix))
	}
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
