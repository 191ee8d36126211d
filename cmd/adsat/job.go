package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/internal/memory"
	"github.com/adsat-solver/adsat/solver"
)

// settledInterval is how often a job looks for a decisive result, perhaps on a shared file system.
const settledInterval = time.Second

var errSettled = errors.New("another job has settled the whole")

// jobLimits are the flags of a job, which split passes on.
type jobLimits struct{ limits }

func (l *jobLimits) addTo(command *cli.Command) {
	l.threads = 1
	l.limits.addTo(command, "a job records UNKNOWN")
}

// asFlags spells the limits that are not the default, each after a blank.
func (l *jobLimits) asFlags() (flags string) {
	if l.timeout != 0 {
		flags += " --timeout " + decimal(time.Duration(l.timeout).Seconds())
	}
	if l.threads != 1 {
		flags += " --threads " + strconv.Itoa(l.threads)
	}
	if l.memory != 0 {
		flags += " --memory " + l.memory.String()
	}
	return flags
}

type jobCommand struct{ jobLimits }

func newJobCommand() *cli.Command {
	j := new(jobCommand)
	command := &cli.Command{
		Use:   "job DIR NUMBER",
		Short: "Run one job of a split, as a line of its jobs.txt does",
		Long: `job runs a job of the split in DIR, counted from 1, and exits 0 once its result is recorded there.
It does nothing if the job is done, or has already used up a time limit that was no shorter. It
also ends as soon as another job has settled the whole.`,
		Args: cli.ExactArgs(2),
		RunE: func(_ *cli.Command, args []string) error { return j.run(args[0], args[1]) },
	}
	j.addTo(command)
	return command
}

func (j *jobCommand) run(dir, number string) error {
	f, err := openFolder(dir)
	if err != nil {
		return err
	}
	job, err := strconv.Atoi(number)
	if err != nil || job < 1 || job > f.Plan.Jobs() {
		return fmt.Errorf("there is no job %q, only 1 to %d", number, f.Plan.Jobs())
	}
	if j.isDone(f, job) {
		return nil
	}
	options := solver.Options{Warn: new(console).warn}
	ctx, stop := j.enforce(0, &options)
	defer stop(nil)
	ifMemoryIsRefused(errorFarewell(memory.ErrLimit))
	stopOnceSettled(ctx, stop, f)
	outcome, err := unlessStopped(ctx, func() (*solver.Outcome, error) {
		file, err := f.readInput(options.Memory)
		if err != nil {
			return nil, err
		}
		return f.Plan.Run(ctx, file.Problem, job, options)
	})
	if err == nil {
		return f.saveOutcome(job, outcome)
	}
	var spent time.Duration
	switch cause := context.Cause(ctx); {
	case errors.Is(cause, errSettled):
		return nil
	case errors.Is(cause, errTimeLimit):
		err, spent = cause, time.Duration(j.timeout)
	case errors.Is(cause, errCPULimit) || errors.Is(cause, memory.ErrLimit):
		err = cause
	case cause != nil || !errors.Is(err, solver.ErrUndecided):
		return fmt.Errorf("job %d: %w", job, cmp.Or(cause, err))
	}
	options.Warn(fmt.Sprintf("job %d is UNKNOWN: %v", job, err))
	if j.isDone(f, job) { // by another copy, in the meantime
		return nil
	}
	return f.saveUndecided(job, spent, err)
}

func (j *jobCommand) isDone(f *folder, job int) bool {
	r, err := f.result(strconv.Itoa(job))
	return err == nil && (r.outcome != nil || j.timeout != 0 && r.spent >= time.Duration(j.timeout)) || f.isSettled()
}

// stopOnceSettled spares the rest of a job, which may be a search that never ends by itself.
func stopOnceSettled(ctx context.Context, stop context.CancelCauseFunc, f *folder) {
	time.AfterFunc(settledInterval, func() {
		if f.isSettled() {
			stop(errSettled)
		} else if ctx.Err() == nil {
			stopOnceSettled(ctx, stop, f)
		}
	})
}
