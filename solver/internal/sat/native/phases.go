package native

import "github.com/adsat-solver/adsat/solver/internal/cnf"

// phases holds values that a decision may give a variable. Those that are not known are 0.
type phases struct {
	saved  int8 // the last that it had
	target int8 // on the longest trail without conflict since the last rephasing
	best   int8 // the same, since the best phases were last taken
}

// choosePhase returns the literal to decide. Stable mode steers back to its longest trail.
func (s *Solver) choosePhase(v int32) cnf.Lit {
	p := s.phases[v]
	if s.schedule.stable && p.target != 0 {
		return literalOf(v, p.target)
	}
	return literalOf(v, p.saved)
}

// noteTrail remembers the part of the trail before a conflict's level, if that is the longest so far.
func (s *Solver) noteTrail() {
	c, sound := &s.schedule, s.trail[:s.levels[s.level()].start]
	if len(sound) <= c.targetLength {
		return
	}
	best := len(sound) > c.bestLength
	c.targetLength, c.bestLength = len(sound), max(c.bestLength, len(sound))
	for _, l := range sound {
		p := at(s.phases, l.Var())
		if p.target = valueOf(l); best {
			p.best = p.target
		}
	}
	s.work += 2 * len(sound)
}

// rephase sends stable mode elsewhere. It takes in turn the best phases, those that local search
// makes of the saved ones, and a constant.
func (s *Solver) rephase() {
	c := &s.schedule
	s.backtrack(len(s.assumed))
	switch c.rephasings % 6 {
	case 0, 3:
		for v, p := range s.phases {
			if p.best != 0 {
				s.phases[v].saved = p.best
			}
		}
		c.bestLength = 0
	case 1, 4:
		s.walk()
	case 2:
		s.savePhases(isTrue)
	default:
		s.savePhases(isFalse)
	}
	s.forgetTargets()
	c.rephasings++
	c.nextRephase = c.conflicts + c.modeConflicts*(c.rephasings+1)
}

func (s *Solver) savePhases(value int8) {
	for v := range s.phases {
		s.phases[v].saved = value
	}
}

func (s *Solver) forgetTargets() {
	for v := range s.phases {
		s.phases[v].target = 0
	}
	s.schedule.targetLength = 0
	s.work += 2 * len(s.phases)
}
