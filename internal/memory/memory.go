// Package memory measures the process, for the command's last resort and the scheduler's limits alike.
package memory

import (
	"errors"
	"runtime/metrics"
)

// ErrLimit ends work that does not fit in the memory that it may use.
var ErrLimit = errors.New("memory limit reached")

// InUse returns the bytes that the Go runtime has mapped and not released.
func InUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// Farewell is what the process writes, and how it exits, when the system refuses it memory.
type Farewell struct {
	Stdout, Stderr string
	Code           int
}
