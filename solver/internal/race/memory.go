package race

import (
	"runtime/debug"
	"slices"
	"time"

	"github.com/adsat-solver/adsat/internal/memory"
)

const (
	watchInterval = 10 * time.Millisecond
	// unwindGrace is how long a dropped task may take to let go, once the limit itself is passed.
	unwindGrace = 100 * time.Millisecond
)

// Fractions of the memory limit.
const (
	roomFraction   = 0.6 // tables may grow up to here
	shrinkFraction = 0.8 // tables are told to shrink
	dropFraction   = 0.9 // the hungriest task is dropped
)

type memoryState struct {
	victim   *Task     // dropped, and its memory not yet collected
	dropTime time.Time // of the latest drop; zero before the first
}

// Hold records that the task's data grew by about the given bytes, or shrank when that is
// negative. When memory runs out, the task that holds most is dropped first.
func (t *Task) Hold(bytes int64) { t.held.Add(bytes) }

// Account reports the size of one data structure to its task.
type Account struct {
	task  *Task
	bytes int64
}

// NewAccount returns an empty account.
func (t *Task) NewAccount() Account { return Account{task: t} }

// Set records the structure's present size. Set it to 0 when the structure is no longer used.
func (a *Account) Set(bytes int64) {
	a.task.Hold(bytes - a.bytes)
	a.bytes = bytes
}

// Bytes returns the size last set.
func (a *Account) Bytes() int64 { return a.bytes }

// Room reports whether an optional table may grow by the given bytes.
func (t *Task) Room(bytes int64) bool {
	limit := t.scheduler.Memory
	return limit == 0 || float64(memory.InUse()+bytes) < roomFraction*float64(limit)
}

// ShouldShrink reports, once for each request, that the task should give up optional tables.
func (t *Task) ShouldShrink() bool { return t.shrink.Load() && t.shrink.Swap(false) }

// guardMemory keeps the process under its limit. It returns false when nothing is left to drop.
func (s *scheduler) guardMemory() bool {
	above := func(fraction float64) bool { return float64(memory.InUse()) > fraction*float64(s.Memory) }
	if s.Memory == 0 || !above(shrinkFraction) {
		s.memory.victim = nil
		return true
	}
	s.mu.Lock()
	for _, t := range s.live {
		t.shrink.Store(true)
	}
	unwinding := slices.Contains(s.live, s.memory.victim)
	s.mu.Unlock()
	if !above(dropFraction) || unwinding && (!above(1) || time.Since(s.memory.dropTime) < unwindGrace) {
		return true
	}
	debug.FreeOSMemory()
	if s.memory.victim != nil && !unwinding {
		// Its stack may have outlived that collection, so no other task is blamed before the next.
		s.memory.victim = nil
		return true
	}
	if !above(dropFraction) {
		return true
	}
	return s.dropHungriest()
}

func (s *scheduler) dropHungriest() bool {
	s.mu.Lock()
	var hungriest *Task
	for _, t := range s.live {
		if t.parent != nil && !t.stopped.Load() && (hungriest == nil || t.held.Load() >= hungriest.held.Load()) {
			hungriest = t
		}
	}
	if hungriest != nil {
		hungriest.stop()
		s.memory = memoryState{victim: hungriest, dropTime: time.Now()}
	}
	s.mu.Unlock()
	if hungriest != nil {
		hungriest.Warnf("dropped to stay within the memory limit")
	}
	return hungriest != nil
}

func (s *scheduler) memoryError() error {
	if !s.memory.dropTime.IsZero() {
		return ErrMemory
	}
	return nil
}
