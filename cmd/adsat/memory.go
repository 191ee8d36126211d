package main

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"github.com/adsat-solver/adsat/internal/memory"
)

const (
	// leastMemory is the smallest limit under which the process can do anything.
	leastMemory = 32 << 20
	// codeBytes is about what the binary's own pages add to the runtime's count.
	codeBytes = 8 << 20

	watchInterval = 5 * time.Millisecond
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

// memoryLimit returns the flag's value, or by default four fifths of what the system has. Under
// ulimit -v or -d it is at most two thirds of what is left to map, as holes in the heap count there.
func memoryLimit(flag sizeFlag) int64 {
	limit := int64(flag)
	if limit == 0 {
		limit = memory.Available() / 5 * 4
	}
	if room, limited := memory.Mappable(); limited {
		limit = min(limit, max(room/3*2, leastMemory))
	}
	return limit
}

// tuneCollector sets the share of garbage, and has the collector work harder from three quarters of
// a non-zero budget. A user's GOGC and GOMEMLIMIT each stay in force.
func tuneCollector(percent int, budget int64) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
	if os.Getenv("GOMEMLIMIT") == "" && budget > 0 {
		debug.SetMemoryLimit(budget / 4 * 3)
	}
}

// limitMemory holds the process to a resident size, where 0 means any. It returns the part of
// that size that the solver may plan with. The solver sheds load before it gets there; this is
// the last resort, which also covers reading, and it stops the run.
func limitMemory(ctx context.Context, stop context.CancelCauseFunc, limit int64) (budget int64) {
	if limit > 0 {
		budget = max(limit-codeBytes, 1)
	}
	ifMemoryIsRefused(func() memory.Farewell {
		return memory.Farewell{Stdout: fmt.Sprintf("c unknown: %v\ns UNKNOWN\n", memory.ErrLimit)}
	})
	percent := gcPercent(0)
	tuneCollector(percent, budget)
	var watch func()
	watch = func() {
		used := memory.InUse()
		if lower := gcPercent(used); lower < percent {
			percent = lower
			tuneCollector(percent, budget)
		}
		if limit > 0 && used+codeBytes > limit+limit/10 {
			stop(memory.ErrLimit)
		}
		if ctx.Err() == nil {
			time.AfterFunc(watchInterval, watch)
		}
	}
	time.AfterFunc(watchInterval, watch)
	return budget
}

var mappingsAreLimited = sync.OnceValue(func() bool {
	_, limited := memory.Mappable()
	return limited
})

// ifMemoryIsRefused says how the process is to end from now on, should an allocation pass ulimit -v
// or -d. Without such a limit it does not call words.
func ifMemoryIsRefused(words func() memory.Farewell) {
	if mappingsAreLimited() {
		memory.OnExhaustion(words())
	}
}

// errorFarewell is the end for a command that has no status line to give.
func errorFarewell(err error) func() memory.Farewell {
	return func() memory.Farewell { return memory.Farewell{Stderr: fmt.Sprintln("adsat:", err), Code: 1} }
}
