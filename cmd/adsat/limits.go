package main

import (
	"context"
	"time"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/solver"
)

// limits are the flags that bound the work of a process.
type limits struct {
	timeout durationFlag
	threads int
	memory  sizeFlag
}

// addTo declares the flags. Their help begins with what happens at the time limit.
func (l *limits) addTo(command *cli.Command, atTimeout string) {
	l.addSerialTo(command, atTimeout)
	usage := "cores to use (default: all that the process may use)"
	if l.threads != 0 {
		usage = "cores to use; 0 is all that the process may use"
	}
	command.Flags().IntVar(&l.threads, "threads", l.threads, usage)
}

// addSerialTo is addTo without --threads.
func (l *limits) addSerialTo(command *cli.Command, atTimeout string) {
	command.Flags().Var(&l.timeout, "timeout", atTimeout+" after this many seconds (10, 0.5) or this long (2m)")
	command.Flags().Var(&l.memory, "memory", "resident size to stay within: 512M, 4G (default: from the cgroup or the machine)")
}

// enforce starts to watch the limits, and gives the solver its part of them. The context is that of
// stoppable.
func (l *limits) enforce(signalDelay time.Duration, options *solver.Options) (context.Context, context.CancelCauseFunc) {
	ctx, stop := stoppable(signalDelay, l.timeout)
	options.Threads, options.Memory = l.threads, limitMemory(ctx, stop, memoryLimit(l.memory))
	return ctx, stop
}
