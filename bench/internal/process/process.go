// Package process runs a program under limits on time and memory, and leaves none of its
// descendants running.
package process

import (
	"context"
	"errors"
	"os/exec"
	"runtime"
	"time"
)

// Limits bound a program together with its descendants. Zero means no bound.
type Limits struct {
	Time   time.Duration // by the wall clock
	Memory int64         // resident bytes
}

// Usage is how a run went.
type Usage struct {
	Wall, CPU            time.Duration
	Memory               int64 // the highest sample; 0 for a run that ended before the first
	OverTime, OverMemory bool
}

// Run runs command, whose ProcessState then says how it ended. Its output must go to files or
// nowhere. An error means that it could not be run, or that ctx ended.
func Run(ctx context.Context, command *exec.Cmd, limits Limits) (Usage, error) {
	// Linux signals the death of the parent when the thread that started the child ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	start := time.Now()
	g, err := startGroup(command)
	if err != nil {
		return Usage{}, err
	}
	defer g.close()

	var wall time.Duration
	exited := make(chan struct{})
	go func() {
		err = command.Wait()
		wall = time.Since(start)
		close(exited)
	}()
	usage := watch(ctx, g, start, limits, exited)
	watched := time.Since(start)
	g.kill()
	<-exited
	if _, isStatus := errors.AsType[*exec.ExitError](err); err != nil && !isStatus {
		return usage, err
	}
	wall = min(wall, watched)
	usage.Wall, usage.CPU = wall, command.ProcessState.UserTime()+command.ProcessState.SystemTime()
	usage.OverTime = limits.Time > 0 && wall >= limits.Time
	return usage, context.Cause(ctx)
}

// watch samples memory until the program exits, passes a limit or is to be stopped.
func watch(ctx context.Context, g *group, start time.Time, limits Limits, exited <-chan struct{}) (usage Usage) {
	var expired <-chan time.Time
	if limits.Time > 0 {
		expired = time.After(time.Until(start.Add(limits.Time)))
	}
	samples := time.NewTicker(sampleInterval)
	defer samples.Stop()
	for !usage.OverMemory {
		select {
		case <-samples.C:
			usage.Memory = max(usage.Memory, g.memory())
			usage.OverMemory = limits.Memory > 0 && usage.Memory > limits.Memory
		case <-exited:
			return usage
		case <-expired:
			return usage
		case <-ctx.Done():
			return usage
		}
	}
	return usage
}
