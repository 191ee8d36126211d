package race

import (
	"context"
	"io"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/adsat-solver/adsat/solver/internal/option"
)

// Slices grow with a task's age: short ones let every engine try an easy problem at once, and
// long ones keep caches warm on a hard one.
const (
	shortestSlice = 200_000
	longestSlice  = 20_000_000
	// checkEvery bounds the work between two looks at the stop flag.
	checkEvery = 200_000
)

const leastShare = 1e-6

// urgentWeight leaves all other tasks together a twentieth of an urgent task's time.
const urgentWeight = 20

// Task is one engine's handle on the run. Only its own goroutine may use it.
type Task struct {
	fuel int64 // ticks until the next check; first, to keep Tick cheap

	scheduler *scheduler
	parent    *Task
	name      string
	settings  option.Settings
	seed      uint64
	random    *rand.Rand
	core      chan struct{}
	stopped   atomic.Bool
	held      atomic.Int64
	shrink    atomic.Bool
	filled    int64 // fuel at the last refill
	unsettled int64 // ticks since the last settle
	conflicts int64 // likewise
	since     time.Time
	budget    int64 // ticks after which the task stops; 0 for no bound

	// The scheduler's lock guards the rest.
	children    []*Task
	spawned     uint64
	share       float64
	urgentUntil int64   // total below which the task is urgent
	total       int64   // ticks with those of its descendants, but for urgent work
	resumeClock float64 // the clock to go on with after a race
	fadeAt      int64   // ticks after which share becomes faded; 0 for never
	faded       float64
	pacing      pacing
	clock       float64 // work divided by speed; the lowest runs next
	ticks       int64
	elapsed     time.Duration
}

// Unlimited returns a task that has one core to itself and is never stopped, for tests and
// benchmarks.
func Unlimited(seed uint64) *Task {
	s := newScheduler(Config{Seed: seed})
	s.idleCores = 0
	t := s.newTask(nil, "", 1)
	t.since = time.Now()
	return t
}

// Within runs work alone on one core for about the given number of ticks, and reports whether
// it finished. It is for tests of engines that may never stop by themselves.
func Within[T any](ticks int64, seed uint64, work func(*Task) T) (result T, finished bool) {
	type outcome struct {
		value    T
		finished bool
	}
	config := Config{Seed: seed, Warn: func(line string) { panic(line) }}
	got, _ := Run(context.Background(), config, func(t *Task) outcome {
		value, finished := Budgeted(t, ticks, work)
		return outcome{value, finished}
	})
	return got.value, got.finished
}

// Budgeted runs work in t's time, and stops it after about the given number of ticks, those of
// the races that it starts included.
func Budgeted[T any](t *Task, ticks int64, work func(*Task) T) (result T, finished bool) {
	return Race(t, Job[T]{Run: func(child *Task) (T, bool) {
		child.budget = max(ticks, 1)
		return work(child), true
	}})
}

func (s *scheduler) newTask(parent *Task, name string, share float64) *Task {
	t := &Task{scheduler: s, parent: parent, name: name, share: share, seed: s.Seed, settings: s.Settings, core: make(chan struct{}, 1)}
	if share <= 0 {
		t.share = 1
	}
	if parent == nil {
		return t
	}
	if name == "" {
		t.name = parent.name
	}
	t.settings = parent.settings
	parent.spawned++
	t.seed = rand.NewPCG(parent.seed, parent.spawned).Uint64()
	t.clock = parent.clock
	t.stopped.Store(parent.stopped.Load())
	parent.children = append(parent.children, t)
	return t
}

// Tick reports work, in units of about a nanosecond. Engines call it at least once a millisecond,
// with amounts that come from counters and never from a clock. It may wait for a core, and does
// not return when the task has been stopped.
func (t *Task) Tick(work int) {
	t.fuel -= int64(work)
	if t.fuel < 0 {
		t.check()
	}
}

func (t *Task) check() {
	t.refill()
	if t.stopped.Load() || t.budget > 0 && t.ticks+t.unsettled > t.budget {
		panic(stopSignal{})
	}
	if t.sliceUsed() >= min(max(t.ticks/8, shortestSlice), longestSlice) {
		t.giveWay()
	}
}

// giveWay ends the task's slice.
func (t *Task) giveWay() {
	s := t.scheduler
	s.mu.Lock()
	t.settle()
	s.ready = append(s.ready, t)
	s.release()
	s.mu.Unlock()
	t.awaitCore()
}

func (t *Task) refill() {
	t.unsettled += t.filled - t.fuel
	t.fuel, t.filled = checkEvery, checkEvery
}

func (t *Task) sliceUsed() int64 {
	if t.scheduler.Threads == 1 {
		return t.unsettled
	}
	return int64(time.Since(t.since))
}

// settle books the slice so far.
func (t *Task) settle() {
	t.refill()
	t.measure()
	t.clock += float64(t.sliceUsed()+t.growthCost()) / t.speed()
	t.ticks += t.unsettled
	t.charge(t.unsettled)
	t.unsettled = 0
	if t.fadeAt > 0 && t.ticks >= t.fadeAt {
		t.share, t.fadeAt = t.faded, 0
	}
	now := time.Now()
	t.elapsed += now.Sub(t.since)
	t.since = now
}

// charge books work to the task and its ancestors, and stops those that overrun their budget.
// Urgent work is no ancestor's: a turn must not end in the middle of its winner's check.
func (t *Task) charge(ticks int64) {
	for ; t != nil; t = t.parent {
		urgent := t.urgent()
		if t.total += ticks; urgent {
			return
		}
		if t.budget > 0 && t.total > t.budget {
			t.stop()
		}
	}
}

func (t *Task) urgent() bool { return t.total < t.urgentUntil }

// weight returns the task's fraction of the whole run.
func (t *Task) weight() float64 {
	if t.urgent() {
		return urgentWeight
	}
	if t.parent == nil {
		return 1
	}
	total := t.share
	for _, sibling := range t.parent.children {
		if sibling != t {
			total += sibling.share
		}
	}
	return t.parent.weight() * t.share / total
}

// goesBefore orders the ready tasks. Stopped ones go first, to give back their memory.
func (t *Task) goesBefore(other *Task) bool {
	if stopped := t.stopped.Load(); stopped != other.stopped.Load() {
		return stopped
	}
	return t.clock < other.clock
}

func (t *Task) awaitCore() {
	<-t.core
	t.since = time.Now()
	if t.stopped.Load() {
		panic(stopSignal{})
	}
}

func (t *Task) stop() {
	t.stopped.Store(true)
	t.stopChildren()
}

func (t *Task) stopChildren() {
	for _, child := range t.children {
		child.stop()
	}
}

// Ticks returns the work that this task has reported.
func (t *Task) Ticks() int64 { return t.ticks + t.unsettled + t.filled - t.fuel }

// SetShare changes the task's share of its parent's time, as when it finds itself stalled.
func (t *Task) SetShare(share float64) {
	t.scheduler.mu.Lock()
	defer t.scheduler.mu.Unlock()
	t.settle()
	t.share, t.pacing.on = max(share, leastShare), false
}

// FadeAfter changes the task's share once it has itself done the given further work. It is for an
// engine that seldom wins late.
func (t *Task) FadeAfter(ticks int64, share float64) {
	t.scheduler.mu.Lock()
	defer t.scheduler.mu.Unlock()
	t.fadeAt, t.faded = t.Ticks()+ticks, max(share, leastShare)
}

// Hurry gives the task, and the races that it starts, nearly all the time that they can use for
// the given further work, whatever its share. Hurry(0) ends that.
func (t *Task) Hurry(ticks int64) {
	t.scheduler.mu.Lock()
	defer t.scheduler.mu.Unlock()
	t.settle()
	t.urgentUntil = t.total + ticks
}

// Threads returns the number of cores in the run.
func (t *Task) Threads() int { return t.scheduler.Threads }

// Rand returns the task's own generator, seeded by the run's seed and the task's place in it.
func (t *Task) Rand() *rand.Rand {
	if t.random == nil {
		t.random = rand.New(rand.NewPCG(t.seed, 0))
	}
	return t.random
}

// Settings returns what the task's engine is to heed.
func (t *Task) Settings() option.Settings { return t.settings }

// Configure changes the settings of the task and of the tasks that it starts from now on.
func (t *Task) Configure(settings option.Settings) { t.settings = settings }

// Name returns the name of the task's job.
func (t *Task) Name() string { return t.name }

// Logf writes a line of verbose output.
func (t *Task) Logf(format string, args ...any) {
	t.scheduler.emit(t.scheduler.Log, t.name, format, args...)
}

// Warnf reports a fault that the run survives.
func (t *Task) Warnf(format string, args ...any) {
	t.scheduler.emit(t.scheduler.Warn, t.name, format, args...)
}

// Metered returns a writer that ticks for what it passes on to w, so that a stop ends a long write.
func (t *Task) Metered(w io.Writer) io.Writer { return meteredWriter{t, w} }

type meteredWriter struct {
	task *Task
	to   io.Writer
}

func (m meteredWriter) Write(p []byte) (int, error) {
	const byteTicks = 5
	m.task.Tick(byteTicks * len(p))
	return m.to.Write(p)
}
