//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// stopSignals returns the signals that end a run in good order. Under nohup a hang-up does not.
func stopSignals() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGXCPU, syscall.SIGALRM}
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	return signals
}

// reportBrokenPipes makes a write to a closed pipe an error, where it would kill the process.
func reportBrokenPipes() { signal.Ignore(syscall.SIGPIPE) }

// keepBrokenPipesForChildren catches the signal instead, because children would inherit ignoring it.
func keepBrokenPipesForChildren() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

// cpuTime returns the processor time used, and the hard limit on it or 0. ulimit -t makes that
// equal to the soft limit, and then the kernel kills the process without a SIGXCPU.
func cpuTime() (used, limit time.Duration) {
	var seconds syscall.Rlimit
	var usage syscall.Rusage
	if syscall.Getrlimit(syscall.RLIMIT_CPU, &seconds) != nil || seconds.Max >= 1<<31 || syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0, 0
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), time.Duration(seconds.Max) * time.Second
}
