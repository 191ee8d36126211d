package race

import "math"

// A share says what an engine promises before it has run. One that is paced must then keep that
// promise: it reports the conflicts that it learns from, and runs slower by as much as its recent
// yield, in conflicts a tick, falls short of the best ones. An engine without conflicts is enumerating moves that
// nothing opposes, or copying the formula, and seldom finishes.

const (
	// A task starts as if it had had an ordinary yield for a while.
	priorTicks, priorYield = 50e6, 1e-5
	// fairYield is the fraction of the best yield that is as good: conflicts cost more in a larger solver.
	fairYield = 0.5
	// slowest is the least fraction of its share that a task keeps, since it may be about to turn.
	slowest = 0.15
	// byteTicks is what a byte of fresh memory costs in page faults and collections.
	byteTicks = 2
	// Past this much work in the whole run, the shares of paced tasks draw together.
	trustTicks = 2e9
)

// pacing holds a task's recent work, in which what lies a third of its life back counts about half.
type pacing struct {
	on               bool
	ticks, conflicts float64
	mostHeld         int64 // bytes
}

// Pace makes the task's share follow its yield, until SetShare is called.
func (t *Task) Pace() {
	t.scheduler.mu.Lock()
	defer t.scheduler.mu.Unlock()
	t.settle()
	t.pacing, t.conflicts = pacing{true, priorTicks, priorTicks * priorYield, t.held.Load()}, 0
}

// Conflict reports that the task has learnt from a conflict.
func (t *Task) Conflict() { t.conflicts++ }

// measure adds a slice to the task's recent work.
func (t *Task) measure() {
	if !t.pacing.on {
		return
	}
	kept := math.Exp(-2 * float64(t.unsettled) / (float64(t.ticks) + priorTicks))
	t.pacing.ticks = kept*t.pacing.ticks + float64(t.unsettled)
	t.pacing.conflicts = kept*t.pacing.conflicts + float64(t.conflicts)
	t.conflicts = 0
}

// growthCost returns the ticks for what a paced task has grown by since the last call. Its own counters
// miss them, though on several cores the elapsed time does not.
func (t *Task) growthCost() int64 {
	growth := t.held.Load() - t.pacing.mostHeld
	if !t.pacing.on || growth <= 0 || t.scheduler.Threads > 1 {
		return 0
	}
	t.pacing.mostHeld += growth
	return byteTicks * growth
}

func (p pacing) yield() float64 { return (p.conflicts + 1) / (p.ticks + 1) }

// speed returns how much work the task does for each unit on its clock.
func (t *Task) speed() float64 {
	weight := t.weight()
	if !t.pacing.on || t.urgent() {
		return weight
	}
	best, heaviest := t.pacing.yield(), weight
	for _, other := range t.scheduler.live {
		if other.pacing.on && len(other.children) == 0 && !other.urgent() {
			best, heaviest = max(best, other.pacing.yield()), max(heaviest, other.weight())
		}
	}
	root := t
	for root.parent != nil {
		root = root.parent
	}
	trust := min(1, math.Cbrt(trustTicks/float64(root.total+1)))
	return heaviest * math.Pow(weight/heaviest, trust) * min(1, max(slowest, t.pacing.yield()/(fairYield*best)))
}
