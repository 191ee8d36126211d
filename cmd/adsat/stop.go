package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"time"
)

var (
	errTimeLimit = errors.New("time limit reached")
	errCPULimit  = errors.New("limit on processor time reached")
)

// stoppable returns a context that ends on a stop signal, just short of ulimit -t, or when the
// process is as old as a non-zero timeout. Its cause says which. Signals stay caught until the
// process exits, so that output that has begun is finished.
//
// Signals are caught only after the delay. That takes two more threads, which a run that is over
// by then need not start.
func stoppable(delay time.Duration, timeout durationFlag) (context.Context, context.CancelCauseFunc) {
	ctx, stop := context.WithCancelCause(context.Background())
	catch := func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, stopSignals()...)
		keepBrokenPipesForChildren()
		go func() { stop(fmt.Errorf("stopped by signal: %v", <-signals)) }()
	}
	if delay > 0 {
		time.AfterFunc(delay, catch)
	} else {
		catch()
	}
	watchCPUTime(stop)
	if timeout == 0 {
		return ctx, stop
	}
	ctx, cancel := context.WithDeadlineCause(ctx, processStart.Add(time.Duration(timeout)), errTimeLimit)
	return ctx, func(cause error) {
		stop(cause)
		cancel()
	}
}

// watchCPUTime stops the run while there is still the processor time to halt every thread and
// give back a large heap. It looks again when that moment can have come at the earliest.
func watchCPUTime(stop context.CancelCauseFunc) {
	used, limit := cpuTime()
	if limit == 0 {
		return
	}
	threads := time.Duration(runtime.GOMAXPROCS(0))
	margin := min(threads*150*time.Millisecond+limit/100, limit/3)
	if left := limit - margin - used; left > 0 {
		time.AfterFunc(left/threads+time.Millisecond, func() { watchCPUTime(stop) })
	} else {
		stop(errCPULimit)
	}
}

// unlessStopped returns work's result, or abandons work as soon as ctx ends and returns the cause.
// It is for steps that cannot be interrupted, such as reading a silent pipe.
func unlessStopped[T any](ctx context.Context, work func() (T, error)) (T, error) {
	return unlessLate(ctx, 0, work)
}

// unlessLate is unlessStopped with a grace, in which work may still return what it has.
func unlessLate[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(grace):
		return none, context.Cause(ctx)
	}
}

// wasStopped reports whether an error is the cause for which ctx has ended.
func wasStopped(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
}
