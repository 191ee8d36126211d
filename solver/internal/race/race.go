// Package race shares a fixed number of cores among engines.
//
// Each engine runs as a Task on a goroutine of its own and reports its work with Tick. A task
// runs only while it holds one of the cores. When its slice is spent, the core goes to the task
// that is furthest behind its share. On one core the accounts are kept in ticks alone, so a run
// repeats exactly; on more they are kept in elapsed time.
//
// A task that has been stopped never returns from Tick: its goroutine unwinds. So no engine can
// mistake an interrupted search for a finished one. Run and Race return only when every task that
// they started has ended, so what a task used is its caller's again.
package race

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/adsat-solver/adsat/internal/memory"
	"github.com/adsat-solver/adsat/solver/internal/option"
)

// Config describes one run.
type Config struct {
	Threads  int   // cores to use; at least 1
	Memory   int64 // bytes that the process may keep resident; 0 for no limit
	Ticks    int64 // work after which the run stops, not counting what is done in a hurry; 0 for no limit
	Seed     uint64
	Settings option.Settings
	Log      func(line string) // receives progress; may be nil
	Warn     func(line string) // receives faults that the run survives; may be nil
}

// ErrMemory reports a run that ended undecided because tasks were dropped to save memory.
var ErrMemory = memory.ErrLimit

// ErrTicks reports a run that was stopped at its limit of work.
var ErrTicks = errors.New("tick limit reached")

// Job is one runner in a Race. Run returns its result and whether that result ends the race.
type Job[T any] struct {
	Name  string  // for logs; empty for a worker that goes by its parent's name
	Share float64 // of the parent's time, relative to the other jobs; 0 counts as 1
	Run   func(*Task) (T, bool)
}

// Run runs root as the first task. When ctx ends it stops every task, and returns ctx's error once
// they have reached their next Tick and unwound. It returns the zero T when root is stopped or
// panics, and ErrMemory beside root's result when any task was dropped.
func Run[T any](ctx context.Context, config Config, root func(*Task) T) (T, error) {
	var result T
	if err := ctx.Err(); err != nil {
		return result, err
	}
	s := newScheduler(config)
	top := s.newTask(nil, "", 1)
	top.budget = config.Ticks
	done, returned := make(chan struct{}), false
	s.start(top, func() { result, returned = root(top), true }, func() { close(done) })
	s.mu.Lock()
	s.dispatch()
	s.mu.Unlock()

	err := s.watch(ctx, done)
	s.mu.Lock()
	top.stop()
	s.mu.Unlock()
	s.goroutines.Wait()
	top.Logf("%.3f Gticks of work", float64(top.total)/1e9)
	if err == nil && !returned && 0 < top.budget && top.budget < top.total {
		err = ErrTicks
	}
	return result, err
}

// watch guards the memory and logs progress until the run is done or must end.
func (s *scheduler) watch(ctx context.Context, done <-chan struct{}) error {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for {
		select {
		case <-done:
			return s.memoryError()
		case <-ctx.Done():
			return ctx.Err()
		case <-ticker.C:
			if !s.guardMemory() {
				return ErrMemory
			}
			s.logProgress()
		}
	}
}

// Race runs the jobs side by side in t's share of the time, starting in their order. The first
// result that ends the race stops the other jobs, and is returned when they have unwound. Without
// such a result it returns false once every job has returned, panicked or been dropped: a caller
// that needs all jobs to have finished must count them itself.
func Race[T any](t *Task, jobs ...Job[T]) (result T, ended bool) {
	if len(jobs) == 0 {
		return result, false
	}
	s := t.scheduler
	s.mu.Lock()
	t.settle()
	for _, job := range jobs {
		var value T
		var ends bool
		child := s.newTask(t, job.Name, job.Share)
		s.start(child, func() { value, ends = job.Run(child) }, func() {
			if !ended {
				t.resumeClock = max(t.clock, child.clock)
				if ends {
					result, ended = value, true
					t.stopChildren()
				}
			}
			if len(t.children) == 0 {
				t.clock = t.resumeClock
				s.ready = append(s.ready, t)
			}
		})
	}
	s.release()
	s.mu.Unlock()
	t.awaitCore()
	return result, ended
}

// stopSignal unwinds the goroutine of a stopped task.
type stopSignal struct{}

type scheduler struct {
	Config
	mu         sync.Mutex
	idleCores  int
	ready      []*Task // waiting for a core
	live       []*Task
	began      time.Time
	reported   time.Time
	memory     memoryState
	logMu      sync.Mutex
	goroutines sync.WaitGroup
}

func newScheduler(config Config) *scheduler {
	config.Threads = max(config.Threads, 1)
	now := time.Now()
	return &scheduler{Config: config, idleCores: config.Threads, began: now, reported: now}
}

// start queues t. Once body has returned or unwound, finish runs with the lock held.
func (s *scheduler) start(t *Task, body, finish func()) {
	s.live = append(s.live, t)
	s.ready = append(s.ready, t)
	s.goroutines.Go(func() {
		defer func() {
			if fault := recover(); fault != nil && fault != (stopSignal{}) {
				t.Warnf("internal error: %v\n%s", fault, debug.Stack())
			}
			s.mu.Lock()
			defer s.mu.Unlock()
			t.settle()
			s.retire(t)
			finish()
			s.release()
		}()
		t.awaitCore()
		body()
	})
}

func (s *scheduler) retire(t *Task) {
	isTask := func(other *Task) bool { return other == t }
	s.live = slices.DeleteFunc(s.live, isTask)
	if t.parent != nil {
		t.parent.children = slices.DeleteFunc(t.parent.children, isTask)
	}
}

func (s *scheduler) release() {
	s.idleCores++
	s.dispatch()
}

// dispatch hands idle cores to the ready tasks that are furthest behind.
func (s *scheduler) dispatch() {
	for s.idleCores > 0 && len(s.ready) > 0 {
		best := 0
		for i, t := range s.ready {
			if t.goesBefore(s.ready[best]) {
				best = i
			}
		}
		next := s.ready[best]
		s.ready = slices.Delete(s.ready, best, best+1)
		s.idleCores--
		next.core <- struct{}{}
	}
}

func (s *scheduler) emit(sink func(string), name, format string, args ...any) {
	if sink == nil {
		return
	}
	line := fmt.Sprintf(format, args...)
	if name != "" {
		line = name + ": " + line
	}
	s.logMu.Lock()
	defer s.logMu.Unlock()
	sink(line)
}
