//go:build !unix

package main

import (
	"os"
	"syscall"
	"time"
)

func stopSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM} }

// reportBrokenPipes has nothing to do where no signal comes with a closed pipe.
func reportBrokenPipes() {}

func keepBrokenPipesForChildren() {}

// cpuTime reports that there is no limit on processor time.
func cpuTime() (used, limit time.Duration) { return 0, 0 }
