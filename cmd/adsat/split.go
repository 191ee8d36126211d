package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/internal/memory"
	"github.com/adsat-solver/adsat/solver"
)

type splitCommand struct {
	input   inputFlags
	options solver.Options
	limits  jobLimits
	jobs    int
	out     string
}

func newSplitCommand() *cli.Command {
	s := new(splitCommand)
	command := &cli.Command{
		Use:   "split [FILE] --jobs N --out DIR",
		Short: "Cut one problem into jobs for many machines",
		Long: `split copies FILE, or standard input, to DIR and writes DIR/jobs.txt: one shell command a line, to
run in any order. A rerun skips the jobs that are done. adsat join DIR then answers for the whole.
An easy problem gets fewer than N jobs. --timeout, --threads and --memory are for each job.`,
		Example: `  adsat split graph.adsat --jobs 64 --out work --certify
  parallel < work/jobs.txt
  adsat join work --certificate graph.proof`,
		Args: cli.MaximumNArgs(1),
		RunE: func(_ *cli.Command, args []string) error { return s.run(inputPath(args)) },
	}
	flags := command.Flags()
	flags.IntVar(&s.jobs, "jobs", 0, "the most jobs to make (required)")
	flags.StringVar(&s.out, "out", "", "the `folder` for the jobs and their results (required)")
	flags.BoolVar(&s.options.Certify, "certify", false, "have the jobs keep certificates, for join --certificate and --check")
	flags.Uint64Var(&s.options.Seed, "seed", 0, "the seed from which each job's is drawn")
	flags.Var(setFlag{&s.options}, "set", "change a row of adsat options for the cutting; may be repeated")
	s.limits.addTo(command)
	s.input.addTo(command)
	return command
}

func (s *splitCommand) run(path string) error {
	if s.jobs < 1 || s.out == "" {
		return errors.New("split needs --jobs N, with N at least 1, and --out DIR")
	}
	f := &folder{path: s.out, Graph: s.input.graph}
	start, err := commandStart(s.out)
	if err = cmp.Or(err, solver.Options{Threads: s.limits.threads}.Validate(), f.checkVacant()); err != nil {
		return err
	}
	ctx, stop := (&limits{threads: 1}).enforce(0, &s.options) // one thread makes the same plan again
	defer stop(nil)
	s.input.memory, s.options.Warn = s.options.Memory, new(console).warn
	ifMemoryIsRefused(errorFarewell(memory.ErrLimit))
	content, err := unlessStopped(ctx, func() (content []byte, err error) {
		f.Plan, content, err = s.plan(ctx, path)
		return content, err
	})
	if err != nil {
		return err
	}
	var list bytes.Buffer
	for job := 1; job <= f.Plan.Jobs(); job++ {
		fmt.Fprintf(&list, "%s %d%s\n", start, job, s.limits.asFlags())
	}
	if err := f.create(content, list.Bytes()); err != nil {
		return err
	}
	if f.Plan.Jobs() > 1 && !f.Plan.Divides() {
		s.options.Warn("the graph is beyond the exact search, so each job looks for a witness with a seed of its own: expect UNSAT or UNKNOWN, and give --timeout")
	}
	_, err = fmt.Println("c jobs:", f.Plan.Jobs())
	return err
}

// plan returns the input's bytes too, as they came.
func (s *splitCommand) plan(ctx context.Context, path string) (*solver.Plan, []byte, error) {
	source, name, err := openInput(path)
	if err != nil {
		return nil, nil, err
	}
	defer source.Close()
	content, err := io.ReadAll(source)
	if err != nil {
		return nil, nil, err
	}
	file, err := inPrenexForm(s.input.parse(bytes.NewReader(content), name, s.options.Warn))
	if err != nil {
		return nil, nil, err
	}
	plan, err := solver.Split(ctx, file.Problem, s.jobs, s.options)
	return plan, content, err
}

// commandStart returns the words before a job's number. Their paths are absolute, so that a job may
// start anywhere.
func commandStart(dir string) (string, error) {
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	if !filepath.IsAbs(dir) {
		here, err := os.Getwd()
		if err != nil {
			return "", err
		}
		dir = within(here, dir)
	}
	if strings.ContainsAny(program+dir, "\n\r") {
		return "", errors.New("a path with a line break cannot stand in a list of one command a line")
	}
	return shellQuoted(program) + " job " + shellQuoted(dir), nil
}

func shellQuoted(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
