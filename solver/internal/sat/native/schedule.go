package native

const (
	restartMargin     = 1.1
	fastSmoothing     = 1.0 / 32
	slowSmoothing     = 1.0 / 16384
	focusedRestartGap = 2

	inheritedReductions = 4
)

// schedule holds the counters that time the search.
//
// A call starts in focused mode, with the queue and rapid restarts. One that lasts alternates that
// with stable mode, which has the heap, rare restarts and target phases. Both get equal work.
type schedule struct {
	conflicts int

	fastGlue, slowGlue float64 // in focused mode
	focusedConflicts   int
	nextRestart        int
	lubyIndex, luby    int

	underway                        bool // a call has begun, and has not been ended
	stable                          bool
	modeConflicts                   int   // in a call's first focused mode, which sets the unit of the later ones
	switches                        int   // in this call
	firstSwitch                     int   // in conflicts
	startedAt, nextSwitch, modeUnit int64 // in ticks

	targetLength, bestLength int
	rephasings, nextRephase  int
	walkedAt                 int64

	reductions, nextReduce int
	collectedUnits         int
	collectedAt            int64
}

func (c *schedule) startCall(now int64) {
	c.underway, c.startedAt, c.switches, c.firstSwitch = true, now, 0, c.conflicts+c.modeConflicts
	// What earlier calls have learnt may not serve this one, so it does not inherit their long intervals.
	c.reductions = min(c.reductions, inheritedReductions)
	c.planRestart()
}

func (c *schedule) noteConflict(glue int) {
	if c.conflicts++; c.stable {
		return
	}
	c.focusedConflicts++
	start := 1 / float64(c.focusedConflicts)
	c.fastGlue += (float64(glue) - c.fastGlue) * max(fastSmoothing, start)
	c.slowGlue += (float64(glue) - c.slowGlue) * max(slowSmoothing, start)
}

func (c *schedule) restartDue() bool {
	return c.conflicts >= c.nextRestart && (c.stable || c.fastGlue > restartMargin*c.slowGlue)
}

func (c *schedule) planRestart() {
	if !c.stable {
		c.nextRestart = c.conflicts + focusedRestartGap
		return
	}
	if c.lubyIndex&-c.lubyIndex == c.luby {
		c.lubyIndex, c.luby = c.lubyIndex+1, 1
	} else {
		c.luby *= 2
	}
	c.nextRestart = c.conflicts + c.modeConflicts*c.luby
}

func (c *schedule) switchDue(now int64) bool {
	if c.switches == 0 {
		return c.conflicts >= c.firstSwitch
	}
	return now > c.nextSwitch
}

// switchMode changes the mode. The nth pair of modes lasts n² units.
func (c *schedule) switchMode(now int64) {
	if c.switches == 0 {
		c.modeUnit, c.bestLength, c.nextRephase = now-c.startedAt, 0, max(c.nextRephase, c.conflicts+c.modeConflicts)
	}
	c.switches++
	c.stable, c.lubyIndex, c.luby = !c.stable, 0, 0
	pair := int64(c.switches/2 + 1)
	c.nextSwitch = now + c.modeUnit*pair*pair
	c.planRestart()
}
