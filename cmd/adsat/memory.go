package main

import (
	"context"
	"errors"
	"runtime/debug"
	"time"

	"github.com/adsat-solver/adsat/internal/memory"
)

const (
	// leastMemory is the smallest limit under which the process can do anything.
	leastMemory = 32 << 20
	// codeBytes is about what the binary's own pages add to the runtime's count.
	codeBytes = 8 << 20
)

// gcPercent says how much garbage may pile up in a process of the given size. Most runs are over
// before they are large. Large ones hold few pointers, so collecting often costs them little.
func gcPercent(used int64) int {
	switch {
	case used < 64<<20:
		return 800
	case used < 512<<20:
		return 100
	default:
		return 40
	}
}

var errMemoryLimit = errors.New("memory limit reached")

// memoryLimit returns the flag's value, or by default four fifths of what the system allows.
func memoryLimit(flag sizeFlag) int64 {
	if flag > 0 {
		return int64(flag)
	}
	return availableMemory() / 5 * 4
}

// limitMemory holds the process to a resident size, where 0 means any. It returns the part of
// that size that the solver may plan with. The solver sheds load before it gets there; this is
// the last resort, which also covers reading, and it stops the run.
func limitMemory(ctx context.Context, stop context.CancelCauseFunc, limit int64) (budget int64) {
	if limit > 0 {
		budget = max(limit-codeBytes, 1)
		debug.SetMemoryLimit(budget / 4 * 3)
	}
	percent := gcPercent(0)
	debug.SetGCPercent(percent)
	go func() {
		for ctx.Err() == nil {
			time.Sleep(5 * time.Millisecond)
			used := memory.InUse()
			if lower := gcPercent(used); lower < percent {
				percent = lower
				debug.SetGCPercent(percent)
			}
			if limit > 0 && used+codeBytes > limit+limit/10 {
				stop(errMemoryLimit)
			}
		}
	}()
	return budget
}
