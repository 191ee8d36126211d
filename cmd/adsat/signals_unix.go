//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGXCPU}

// reportBrokenPipes makes a write to a closed pipe an error, where it would kill the process.
// The signal is caught and not ignored, because child processes would inherit ignoring it.
func reportBrokenPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }
