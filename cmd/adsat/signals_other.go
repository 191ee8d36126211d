//go:build !unix

package main

import (
	"os"
	"syscall"
)

var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}

// reportBrokenPipes has nothing to do where no signal comes with a closed pipe.
func reportBrokenPipes() {}
