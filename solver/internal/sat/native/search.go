package native

import "github.com/adsat-solver/adsat/qbf"

// A call starts in focused mode: the queue and rapid restarts. One that lasts alternates that with
// stable mode: the heap, rare restarts and target phases.
const (
	firstModeConflicts = 1000
	restartMargin      = 1.1
	fastSmoothing      = 1.0 / 32
	slowSmoothing      = 1.0 / 4096
	focusedRestartGap  = 2
	stableRestartUnit  = 256
)

// schedule holds the counters that time restarts, modes and reductions.
type schedule struct {
	ticks     int64
	conflicts int

	fastGlue, slowGlue float64
	nextRestart        int
	lubyIndex, luby    int

	stable             bool
	modeSpan, nextMode int
	targetLength       int

	reductions, nextReduce int
	sweptUnits             int
	sweptAt                int64
}

func newSchedule() schedule { return schedule{nextReduce: firstReduce} }

func (c *schedule) noteConflict(glue int) {
	c.conflicts++
	start := 1 / float64(c.conflicts)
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
	c.nextRestart = c.conflicts + stableRestartUnit*c.luby
}

func (s *Solver) search(budget int64) qbf.Verdict {
	c := &s.schedule
	c.modeSpan, c.nextMode = firstModeConflicts, c.conflicts+firstModeConflicts
	c.planRestart()
	defer s.leaveStableMode()
	for !s.refuted {
		conflict := s.propagate()
		budget -= int64(s.report())
		switch {
		case conflict != noRef:
			s.noteTarget()
			if s.learn(conflict); budget < 0 && !s.refuted && s.level() >= len(s.assumed) {
				return qbf.Unknown
			}
		case c.conflicts >= c.nextReduce || s.sweepDue():
			s.reduce()
		case s.level() < len(s.assumed):
			if !s.nextAssumption() {
				return qbf.Unsat
			}
		case c.conflicts >= c.nextMode:
			s.switchMode()
		case c.restartDue():
			s.restart()
		default:
			v := s.nextVariable()
			if v == 0 {
				return qbf.Sat
			}
			s.decide(v)
		}
	}
	return qbf.Unsat
}

// nextAssumption opens a level for it, or returns false with a core when it is false.
func (s *Solver) nextAssumption() bool {
	l := s.assumed[s.level()]
	if s.values[l] == isFalse {
		s.explain(l)
		return false
	}
	if s.openLevel(); s.values[l] == 0 {
		s.assign(l, noRef)
	}
	return true
}

// restart keeps the assumptions, and the decisions that would be made again at once.
func (s *Solver) restart() {
	s.schedule.planRestart()
	next, level := s.nextVariable(), len(s.assumed)
	if next == 0 {
		return
	}
	for level < s.level() && s.outranks(s.trail[s.starts[level]].variable(), next) {
		level++
	}
	s.backtrack(level)
}

func (s *Solver) switchMode() {
	c := &s.schedule
	s.backtrack(len(s.assumed))
	if c.stable {
		s.leaveStableMode()
		c.modeSpan *= 2
	} else {
		c.stable, c.targetLength, c.lubyIndex, c.luby = true, 0, 0, 0
		s.heap.fill(&s.queue)
		for v := range s.phases {
			s.phases[v].target = 0
		}
		s.work += sweepTicks * s.Vars()
	}
	c.nextMode = c.conflicts + c.modeSpan
	c.planRestart()
}

func (s *Solver) leaveStableMode() {
	if s.schedule.stable {
		s.schedule.stable = false
		s.queue.moveCursor(s.queue.front())
	}
}

// noteTarget remembers the longest assignment that had no conflict.
func (s *Solver) noteTarget() {
	if !s.schedule.stable || s.level() == 0 {
		return
	}
	if length := int(s.starts[s.level()-1]); length > s.schedule.targetLength {
		s.schedule.targetLength = length
		for _, l := range s.trail[:length] {
			s.phases[l.variable()].target = uint8(1 + l&1)
		}
		s.work += length
	}
}
