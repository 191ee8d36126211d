package native

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
)

// search is the loop of a call. Inprocessing does not count against the budget: the solver's whole
// life pays for it, and not the call that it falls in.
func (s *Solver) search(budget int64) qbf.Verdict {
	c, start := &s.schedule, s.searchTicks()
	if !c.underway {
		c.startCall(start)
	}
	for choresDone := false; !s.refuted; {
		switch conflict := s.propagate(); {
		case conflict != noRef:
			if c.stable {
				s.noteTrail()
			}
			s.learn(conflict)
			s.task.Conflict()
			s.report()
			if choresDone = false; s.searchTicks()-start > budget && !s.refuted && s.level() >= len(s.assumed) {
				return qbf.Unknown
			}
		case !choresDone:
			choresDone = !s.doChore()
		case s.level() < len(s.assumed):
			if !s.nextAssumption() {
				return qbf.Unsat
			}
		default:
			v := s.nextVariable()
			if v == 0 {
				if invariant.On {
					s.checkPropagated()
				}
				return qbf.Sat
			}
			s.decide(s.choosePhase(v))
		}
	}
	return qbf.Unsat
}

// doChore does one thing that has fallen due, and reports whether there was any.
func (s *Solver) doChore() bool {
	switch c := &s.schedule; {
	case s.inprocessingDue():
		s.inprocess()
	case s.reductionDue():
		s.reduce()
	case c.switchDue(s.searchTicks()):
		s.switchMode()
	case c.stable && c.conflicts >= c.nextRephase:
		s.rephase()
	case c.restartDue():
		s.restart()
	default:
		return false
	}
	return true
}

// searchTicks returns the work reported so far, without that of inprocessing.
func (s *Solver) searchTicks() int64 { return s.ticks - s.inprocessor.ticks }

// restart keeps the assumptions, and the decisions that would be made again at once.
func (s *Solver) restart() {
	s.schedule.planRestart()
	next, level := s.nextVariable(), len(s.assumed)
	if next == 0 {
		return
	}
	for level < s.level() && s.outranks(s.decision(level+1).Var(), next) {
		level++
	}
	s.backtrack(level)
}

func (s *Solver) switchMode() {
	s.backtrack(len(s.assumed))
	s.schedule.switchMode(s.searchTicks())
	s.reorder()
	s.forgetTargets()
}

// endCall makes the next call start afresh, in focused mode. One that ran out of budget is not ended
// until something changes, so that the next can carry on.
func (s *Solver) endCall() {
	if s.schedule.underway = false; s.schedule.stable {
		s.schedule.stable = false
		s.reorder()
	}
}
