package race

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/adsat-solver/adsat/internal/memory"
)

func spin(t *Task) (int, bool) {
	for {
		t.Tick(1000)
	}
}

// after returns a job that ends the race with its result after the given work.
func after(ticks, result int) func(*Task) (int, bool) {
	return func(t *Task) (int, bool) {
		for range ticks / 1000 {
			t.Tick(1000)
		}
		return result, true
	}
}

func winner(t *testing.T, config Config, jobs ...Job[int]) int {
	t.Helper()
	result, err := Run(t.Context(), config, func(root *Task) int {
		result, _ := Race(root, jobs...)
		return result
	})
	if err != nil && !errors.Is(err, ErrMemory) {
		t.Fatal(err)
	}
	return result
}

func TestFirstDecisiveJobWinsAndTheOthersUnwind(t *testing.T) {
	for threads := 1; threads <= 3; threads++ {
		var unwound sync.WaitGroup
		unwound.Add(1)
		started := make(chan struct{})
		endless := func(t *Task) (int, bool) {
			defer unwound.Done()
			close(started)
			return spin(t)
		}
		decisive := func(t *Task) (int, bool) {
			for {
				select {
				case <-started:
					return 7, true
				default:
					t.Tick(1000)
				}
			}
		}
		givesUp := func(*Task) (int, bool) { return 1, false }
		if got := winner(t, Config{Threads: threads}, Job[int]{Run: endless}, Job[int]{Run: givesUp}, Job[int]{Run: decisive}); got != 7 {
			t.Errorf("%d threads: got %d, want 7", threads, got)
		}
		unwound.Wait()
	}
}

func TestNoMoreTasksRunThanThreads(t *testing.T) {
	var running, most atomic.Int32
	job := Job[int]{Run: func(t *Task) (int, bool) {
		for range 20_000 {
			if now := running.Add(1); now > most.Load() {
				most.Store(now)
			}
			running.Add(-1)
			t.Tick(10_000)
		}
		return 0, false
	}}
	winner(t, Config{Threads: 2}, job, job, job, job, job)
	if most.Load() > 2 {
		t.Errorf("%d tasks ran at once", most.Load())
	}
}

func TestSharesDivideTheWorkThroughNestedRaces(t *testing.T) {
	var work [2]float64
	counter := func(i int) Job[int] {
		return Job[int]{Run: func(t *Task) (int, bool) {
			for {
				work[i] += 1e4
				t.Tick(1e4)
			}
		}}
	}
	nested := Job[int]{Share: 1, Run: func(t *Task) (int, bool) { return Race(t, counter(0), counter(1)) }}
	var seen [2]float64
	timer := Job[int]{Share: 4, Run: func(t *Task) (int, bool) {
		after(4e9, 0)(t)
		seen = work
		return 0, true
	}}
	winner(t, Config{}, nested, timer)
	for _, got := range seen {
		if math.Abs(got/0.5e9-1) > 0.1 {
			t.Errorf("a task with an eighth of the timer's share did %.2g ticks to its 4e9", got)
		}
	}
}

func TestUrgentTaskOvertakesItsShareWithinItsBudget(t *testing.T) {
	for urgentFor, want := range map[int64]int{2e8: 1, 5e7: 2} {
		urgent := Job[int]{Share: 0.01, Run: func(t *Task) (int, bool) {
			t.Hurry(urgentFor)
			return after(1e8, 1)(t)
		}}
		if got := winner(t, Config{}, Job[int]{Run: after(2e7, 2)}, urgent); got != want {
			t.Errorf("urgent for %d ticks: job %d won", urgentFor, got)
		}
	}
}

func TestFadedTaskFallsBehind(t *testing.T) {
	for fadeAt, want := range map[int64]int{1e7: 2, 1e9: 1} {
		fading := Job[int]{Share: 10, Run: func(t *Task) (int, bool) {
			t.FadeAfter(fadeAt, 0.1)
			return after(1e8, 1)(t)
		}}
		if got := winner(t, Config{}, fading, Job[int]{Run: after(1e8, 2)}); got != want {
			t.Errorf("fading after %d ticks: job %d won", fadeAt, got)
		}
	}
}

// learner returns a paced job that meets a conflict every so many ticks, and counts its work.
func learner(share float64, every int, work *float64) Job[int] {
	return Job[int]{Share: share, Run: func(t *Task) (int, bool) {
		for t.Pace(); ; t.Conflict() {
			for range every / 1e4 {
				*work += 1e4
				t.Tick(1e4)
			}
		}
	}}
}

func TestPacedTasksFollowTheirYield(t *testing.T) {
	for name, test := range map[string]struct {
		share       float64 // of the second task
		every       int     // ticks between its conflicts, against 50,000
		length      int     // of the race
		least, most float64 // of its work, as a fraction of the first's
	}{
		"half the yield":           {1, 1e5, 4e9, 0.9, 1.1},
		"a quarter":                {1, 2e5, 4e9, 0.45, 0.6},
		"next to none":             {1, 1e8, 4e9, slowest, 0.22},
		"a small share, short run": {0.1, 5e4, 5e8, 0.08, 0.12},
		"a small share, long run":  {0.1, 5e4, 1e11, 0.4, 0.7},
	} {
		var work [2]float64
		winner(t, Config{}, learner(1, 5e4, &work[0]), learner(test.share, test.every, &work[1]), Job[int]{Run: func(t *Task) (int, bool) {
			for range test.length / 1e6 {
				t.Tick(1e6)
			}
			return 0, true
		}})
		if got := work[1] / work[0]; got < test.least || got > test.most {
			t.Errorf("%s: the second task did %.2f of the first's work", name, got)
		}
	}
}

func TestPacedTaskPaysForItsGrowth(t *testing.T) {
	for bytes, want := range map[int64]int{0: 1, 1000: 2} {
		growing := Job[int]{Share: 2, Run: func(t *Task) (int, bool) {
			t.Pace()
			for range 100_000 {
				t.Hold(bytes)
				t.Tick(1000)
			}
			return 1, true
		}}
		if got := winner(t, Config{}, growing, Job[int]{Run: after(1e8, 2)}); got != want {
			t.Errorf("growing by %d bytes a step: job %d won", bytes, got)
		}
	}
}

func TestOneThreadRepeatsExactly(t *testing.T) {
	trace := func(seed uint64) (order []int) {
		var jobs []Job[int]
		for i := range 3 {
			jobs = append(jobs, Job[int]{Run: func(t *Task) (int, bool) {
				for range 200 {
					order = append(order, i)
					t.Tick(t.Rand().IntN(300_000))
				}
				return 0, false
			}})
		}
		winner(t, Config{Seed: seed}, jobs...)
		return order
	}
	if first := trace(1); !slices.Equal(first, trace(1)) || slices.Equal(first, trace(2)) {
		t.Error("the order of work must depend on the seed and on nothing else")
	}
}

func TestPanicIsReportedAndTheOthersGoOn(t *testing.T) {
	var warning string
	faulty := Job[int]{Name: "faulty", Run: func(*Task) (int, bool) { panic("boom") }}
	got := winner(t, Config{Warn: func(line string) { warning = line }}, faulty, Job[int]{Run: after(1e6, 7)})
	if got != 7 || !strings.HasPrefix(warning, "faulty: internal error: boom") {
		t.Errorf("got %d with warning %q", got, warning)
	}
}

func TestNoTaskOutlivesItsRace(t *testing.T) {
	for _, cancelled := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		var running atomic.Int32
		loser := Job[int]{Run: func(t *Task) (int, bool) {
			running.Add(1)
			defer running.Add(-1)
			defer time.Sleep(time.Millisecond)
			return spin(t)
		}}
		nested := Job[int]{Run: func(t *Task) (int, bool) { return Race(t, loser, loser) }}
		ender := Job[int]{Run: func(t *Task) (int, bool) {
			for running.Load() < 3 {
				t.Tick(1000)
			}
			if cancelled {
				cancel()
				spin(t)
			}
			return 0, true
		}}
		left, err := Run(ctx, Config{Threads: 2}, func(t *Task) int32 {
			Race(t, loser, nested, ender)
			return running.Load()
		})
		if cancel(); left != 0 || running.Load() != 0 || errors.Is(err, context.Canceled) != cancelled {
			t.Errorf("cancelled %v: %d tasks outlived the race and %d the run, with error %v", cancelled, left, running.Load(), err)
		}
	}
}

func TestBudgetCountsNestedRacesButNotUrgentWork(t *testing.T) {
	for _, urgentFor := range []int64{0, 1e9} {
		_, finished := Within(1e7, 0, func(t *Task) int {
			result, _ := Race(t, Job[int]{Run: func(t *Task) (int, bool) {
				t.Hurry(urgentFor)
				return after(1e8, 7)(t)
			}})
			return result
		})
		if finished != (urgentFor > 0) {
			t.Errorf("urgent for %d ticks: finished is %v", urgentFor, finished)
		}
	}
}

func TestBudgetStopsWork(t *testing.T) {
	work := func(t *Task) int { result, _ := after(5e6, 7)(t); return result }
	if _, finished := Within(1e6, 0, work); finished {
		t.Error("finished beyond the budget")
	}
	if result, finished := Within(1e7, 0, work); result != 7 || !finished {
		t.Errorf("got %d, %v within the budget", result, finished)
	}
}

func TestARunStopsAtItsTicks(t *testing.T) {
	work := func(t *Task) int { result, _ := Race(t, Job[int]{Run: after(5e6, 7)}); return result }
	if result, err := Run(t.Context(), Config{Ticks: 1e6}, work); result != 0 || !errors.Is(err, ErrTicks) {
		t.Errorf("got %d, %v beyond the limit", result, err)
	}
	if result, err := Run(t.Context(), Config{Ticks: 1e7}, work); result != 7 || err != nil {
		t.Errorf("got %d, %v within the limit", result, err)
	}
}

func TestTablesShrinkAndTheHungriestIsDropped(t *testing.T) {
	const block = 1 << 20
	limit := memory.InUse() + 100*block
	var dropped, toldToShrink, hadRoom atomic.Bool
	hungry := Job[int]{Name: "hungry", Run: func(t *Task) (int, bool) {
		defer dropped.Store(true)
		var hoard [][]byte
		for {
			if memory.InUse() < limit/100*95 {
				hoard = append(hoard, make([]byte, block))
				t.Hold(block)
			}
			hoard[len(hoard)-1][0]++
			t.Tick(1e6)
		}
	}}
	modest := Job[int]{Run: func(t *Task) (int, bool) {
		hadRoom.Store(t.Room(limit))
		for !dropped.Load() {
			t.Tick(1e6)
		}
		toldToShrink.Store(t.ShouldShrink())
		return 7, true
	}}
	var warning string
	got := winner(t, Config{Memory: limit, Warn: func(line string) { warning += line }}, hungry, modest)
	if got != 7 || !toldToShrink.Load() || hadRoom.Load() || warning != "hungry: dropped to stay within the memory limit" {
		t.Errorf("got %d, shrink %v, room %v, warning %q", got, toldToShrink.Load(), hadRoom.Load(), warning)
	}
}

func TestNoTaskIsDroppedForAnEarlierVictimsMemory(t *testing.T) {
	s := newScheduler(Config{Memory: 1}) // always exceeded
	top := s.newTask(nil, "", 1)
	tasks := make([]*Task, 4)
	for i := range tasks {
		tasks[i] = s.newTask(top, "", 1)
		tasks[i].Hold(int64(len(tasks) - i))
	}
	s.live = slices.Clone(tasks)
	expectDropped := func(when string, want int) {
		t.Helper()
		s.guardMemory()
		if got := slices.IndexFunc(tasks, func(t *Task) bool { return !t.stopped.Load() }); got != want {
			t.Fatalf("%s: %d tasks are dropped, want %d", when, got, want)
		}
	}
	expectDropped("at first", 1)
	s.memory.dropTime = time.Now().Add(time.Hour)
	expectDropped("while the victim unwinds", 1)
	s.retire(tasks[0])
	expectDropped("before its memory is collected", 1)
	expectDropped("when that was not enough", 2)
	s.memory.dropTime = time.Now().Add(-unwindGrace)
	expectDropped("when the victim does not let go", 3)
}
