package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// mostNamed bounds the jobs that a message lists.
const mostNamed = 10

// joinCommand ends as solve does.
type joinCommand struct{ solveCommand }

func newJoinCommand() *cli.Command {
	j := new(joinCommand)
	command := &cli.Command{
		Use:   "join DIR",
		Short: "Combine the results of a split's jobs",
		Long: `join answers for the problem that was split into DIR, with the lines and the exit code of adsat FILE.
It says UNKNOWN if a result that it needs is missing, undecided or damaged. --certificate and
--check need a split that was made with --certify.`,
		Example: `  adsat join work --certificate graph.proof; adsat verify graph.adsat graph.proof`,
		Args:    cli.ExactArgs(1),
		RunE:    func(_ *cli.Command, args []string) error { return j.run(args[0]) },
	}
	j.limits.addTo(command, "say UNKNOWN")
	command.Flags().BoolVar(&j.options.Check, "check", false, "print a verdict only after checking a certificate for it")
	j.output.addTo(command)
	return command
}

func (j *joinCommand) run(dir string) error {
	f, err := openFolder(dir)
	if err != nil {
		return err
	}
	ctx, stop := j.limits.enforce(0, &j.options)
	defer stop(nil)
	defer j.console.close()
	if err := j.prepare(f.file(inputName)); err != nil {
		return err
	}
	j.console.enter("joining")
	file, err := unlessStopped(ctx, func() (*dimacs.File, error) { return f.readInput(j.options.Memory) })
	if wasStopped(ctx, err) {
		return j.conclude(ctx, new(dimacs.File), solver.Result{Reason: err.Error()})
	}
	if err != nil {
		return err
	}
	j.output.anticipate(file)
	result, err := j.unlessStopped(ctx, func() (solver.Result, error) { return j.join(ctx, f, file.Problem) })
	if err != nil {
		return err
	}
	return j.conclude(ctx, file, result)
}

func (j *joinCommand) join(ctx context.Context, f *folder, problem qbf.Problem) (solver.Result, error) {
	if r := j.result(f, decisive); r.outcome != nil {
		return f.Plan.Join(ctx, problem, map[int]*io.SectionReader{r.job: r.outcome}, j.options)
	}
	outcomes := map[int]*io.SectionReader{}
	var lacking []string
	for job := 1; job <= f.Plan.Jobs(); job++ {
		if r := j.result(f, strconv.Itoa(job)); r.outcome != nil {
			outcomes[job] = r.outcome
		} else {
			lacking = append(lacking, strconv.Itoa(job))
		}
	}
	result, err := f.Plan.Join(ctx, problem, outcomes, j.options)
	if len(lacking) > mostNamed {
		lacking = append(lacking[:mostNamed], "...")
	}
	if result.Verdict == qbf.Unknown && lacking != nil {
		result.Reason += "; missing or undecided: " + strings.Join(lacking, " ")
	}
	return result, err
}

// result warns of a result that is there but cannot be used.
func (j *joinCommand) result(f *folder, name string) jobResult {
	r, err := f.result(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		j.console.warn(fmt.Sprintf("ignoring %s: %v", f.resultPath(name), err))
	}
	return r
}
