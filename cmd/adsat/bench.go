package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/adsat-solver/adsat/bench"
	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/solver"
)

const (
	defaultRunTimeout = time.Minute
	defaultRunMemory  = 4 << 30
)

func newBenchCommand() *cli.Command {
	var options bench.Options
	var engines, commands []string
	var certify bool
	timeout, memory, encoding := durationFlag(defaultRunTimeout), sizeFlag(defaultRunMemory), "direct"
	command := &cli.Command{
		Use:   "bench --out DIR [--engine NAME]... [--solver [NAME=]COMMAND]... PATH...",
		Short: "Compare solvers on files and folders",
		Long: `bench runs each solver on each file under limits, reads its verdict from the exit code (10 or
20), and appends the result to DIR. It unpacks compressed files, encodes clause graphs for solvers
of QDIMACS, checks adsat's witnesses, and exits 1 if a verdict is wrong or disputed. Run again, it
does only what is missing. adsat report ranks the solvers and draws the plots.

A COMMAND is split into words at blanks, with quotes as in a shell, but no shell runs it. The
file's path replaces {} or else comes last. Write {graph} for a solver that reads clause graphs,
and {qdimacs} to give adsat their encoding, or any solver a QCIR file as clauses. The program "adsat"
is this one. Without --engine and --solver, bench runs --engine auto.`,
		Example: `  adsat bench --engine auto --solver depqbf --timeout 5 --out results instances/
  adsat bench --solver 'two-cores=adsat --threads 2' --solver 'caqe --qdo {}' -j 1 --out results instances/`,
		Args: cli.MinimumNArgs(1),
		RunE: func(_ *cli.Command, args []string) error {
			solvers, err := benchSolvers(engines, commands, memory)
			if err != nil {
				return err
			}
			return runBatch(options, "runs", bench.Comparison{
				Solvers: solvers, Paths: args, Timeout: time.Duration(timeout), Memory: int64(memory), Encoding: encodings[encoding],
				Certify: certify,
			}.Run)
		},
	}
	flags := command.Flags()
	flags.StringSliceVar(&engines, "engine", nil, "run adsat on one core with the engine of this `name`; may be repeated")
	flags.StringArrayVar(&commands, "solver", nil, "run this `command`, under a name if it begins with NAME=; may be repeated")
	flags.Var(&timeout, "timeout", "for each run, in seconds (10, 0.5) or as a duration (2m); 0 for none")
	flags.Var(&memory, "memory", "resident size for each run: 512M, 4G; 0 for no limit")
	flags.Lookup("memory").DefValue = fmt.Sprintf("%dG", defaultRunMemory>>30)
	addChoiceFlag(command, &encoding, "encoding", "how clause graphs become QDIMACS: direct or gates", "direct", "gates")
	flags.BoolVar(&certify, "certify", false, "have adsat write a certificate for each verdict, and check it")
	flags.Lookup("engine").Choices = engineNames()
	addBatchFlags(command, &options)
	return command
}

func engineNames() (names []string) {
	for _, engine := range solver.Engines() {
		names = append(names, engine.Name)
	}
	return names
}

func benchSolvers(engines, commands []string, memory sizeFlag) ([]bench.Solver, error) {
	known := engineNames()
	if len(engines)+len(commands) == 0 {
		engines = known[:1]
	}
	if memory > 0 {
		memory = max(memory/5*4, leastMemory) // adsat may pass its limit by a fifth, and would be killed
	}
	var solvers []bench.Solver
	for _, engine := range engines {
		if !slices.Contains(known, engine) {
			return nil, fmt.Errorf("unknown engine %q: choose one of %s", engine, strings.Join(known, ", "))
		}
		solvers = append(solvers, bench.Solver{
			Name:    strings.TrimSuffix("adsat-"+engine, "-"+known[0]),
			Command: []string{"adsat", "--engine", engine, "--threads", "1", "--memory", memory.String()},
		})
	}
	for _, text := range commands {
		s, err := parseSolver(text)
		if err != nil {
			return nil, fmt.Errorf("--solver %q: %w", text, err)
		}
		solvers = append(solvers, s)
	}
	self, err := os.Executable()
	for i, s := range solvers {
		if s.Command[0] == "adsat" && err == nil { // otherwise it is looked for on the path
			solvers[i].Executable = self
		}
	}
	return solvers, nil
}

// parseSolver reads [NAME=]COMMAND. The default name is the program's.
func parseSolver(text string) (bench.Solver, error) {
	name, command, named := strings.Cut(text, "=")
	if !named || strings.ContainsAny(name, " \t/\\'\"") {
		name, command = "", text
	}
	words, err := splitWords(command)
	if err != nil {
		return bench.Solver{}, err
	}
	if len(words) == 0 {
		return bench.Solver{}, errors.New("there is no command")
	}
	return bench.Solver{Name: cmp.Or(name, strings.TrimSuffix(filepath.Base(words[0]), ".exe")), Command: words}, nil
}

// splitWords splits at blanks outside single or double quotes. A backslash is an ordinary
// character, as it is in paths on Windows.
func splitWords(text string) (words []string, err error) {
	var quote rune
	inWord := false
	for _, r := range text {
		if quote == 0 && unicode.IsSpace(r) {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case quote == 0 && (r == '\'' || r == '"'):
			quote = r
		case r == quote:
			quote = 0
		default:
			words[len(words)-1] += string(r)
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("a %c is not closed", quote)
	}
	return words, nil
}
