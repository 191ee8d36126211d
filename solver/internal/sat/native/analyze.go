package native

// Marks on variables during conflict analysis.
const (
	seen = 1 + iota
	removable
	poisoned
)

const deepestMinimization = 200

type analysis struct {
	marks    []uint8
	involved []uint32 // the variables seen
	explored []uint32 // those marked by minimization
	learnt   []lit
	stamps   []int // by level: the last value of stamp that met it
	stamp    int
	single   [1]lit
}

// antecedents returns the false literals of a reason. The next call may overwrite them.
func (s *Solver) antecedents(reason ref) []lit {
	if reason >= binaryRef {
		s.analysis.single[0] = lit(reason - binaryRef)
		return s.analysis.single[:]
	}
	return s.clause(reason)[1:]
}

// learn derives a clause from a conflict, and backtracks to where it implies a literal.
func (s *Solver) learn(conflict ref) {
	if s.level() == 0 {
		s.refuted = true
		return
	}
	s.resolveToFirstUIP(conflict)
	glue := s.countLevels(s.analysis.learnt)
	learnt := s.minimize()
	s.bump(s.analysis.involved)
	s.clearMarks()
	s.schedule.noteConflict(glue)
	if len(learnt) == 1 {
		s.backtrack(0)
		s.assign(learnt[0], noRef)
		return
	}
	s.bringBestWatch(learnt[1:])
	s.backtrack(s.levelOf(learnt[1]))
	s.assign(learnt[0], s.attach(learnt, glue))
}

func (s *Solver) resolveToFirstUIP(conflict ref) {
	a := &s.analysis
	a.learnt = append(a.learnt[:0], 0)
	literals := s.binary[:]
	if conflict != binaryRef {
		literals = s.clause(conflict)
		s.touch(conflict)
	}
	open, position, current := 0, len(s.trail), int32(s.level())
	for {
		s.work += watchTicks * len(literals)
		for _, l := range literals {
			v := l.variable()
			if a.marks[v] != 0 || s.origins[v].level == 0 {
				continue
			}
			a.marks[v], a.involved = seen, append(a.involved, v)
			if s.origins[v].level == current {
				open++
			} else {
				a.learnt = append(a.learnt, l)
			}
		}
		for position--; a.marks[s.trail[position].variable()] == 0; {
			position--
		}
		pivot := s.trail[position]
		if open--; open == 0 {
			a.learnt[0] = pivot.not()
			return
		}
		reason := s.origins[pivot.variable()].reason
		if reason < binaryRef {
			s.touch(reason)
		}
		literals = s.antecedents(reason)
	}
}

// touch notes that a clause took part in a conflict, and lowers its glue if it can.
func (s *Solver) touch(r ref) {
	if glue := s.glue(r); glue > keptGlue && s.arena[r+infoWord]&usedFlag == 0 {
		s.arena[r+infoWord] = lit(min(glue, s.countLevels(s.clause(r)))<<glueShift | usedFlag)
	}
}

// countLevels stamps the levels of a clause and returns its glue, in which all assumptions
// together count as one level.
func (s *Solver) countLevels(clause []lit) int {
	a := &s.analysis
	for len(a.stamps) <= s.level() {
		a.stamps = append(a.stamps, 0)
	}
	a.stamp++
	decided, assumed := 0, 0
	for _, l := range clause {
		if level := s.levelOf(l); a.stamps[level] != a.stamp {
			a.stamps[level] = a.stamp
			if level > len(s.assumed) {
				decided++
			} else {
				assumed = 1
			}
		}
	}
	return decided + assumed
}

// minimize drops the literals that the others imply. The clause's levels must be stamped.
func (s *Solver) minimize() []lit {
	learnt := s.analysis.learnt
	kept := learnt[:1]
	for _, l := range learnt[1:] {
		if !s.follows(l.variable(), 0) {
			kept = append(kept, l)
		}
	}
	return kept
}

// follows reports whether the learnt clause's literals imply all antecedents of a variable.
func (s *Solver) follows(v uint32, depth int) bool {
	a, reason := &s.analysis, s.origins[v].reason
	if reason == noRef || depth > deepestMinimization {
		return false
	}
	s.work += analyzeTicks
	for _, l := range s.antecedents(reason) {
		u := l.variable()
		mark := a.marks[u]
		if level := s.origins[u].level; mark == 0 && level > 0 {
			mark = poisoned
			if a.stamps[level] == a.stamp && s.follows(u, depth+1) {
				mark = removable
			}
			a.marks[u], a.explored = mark, append(a.explored, u)
		}
		if mark == poisoned {
			return false
		}
	}
	return true
}

func (s *Solver) clearMarks() {
	a := &s.analysis
	for _, v := range a.involved {
		a.marks[v] = 0
	}
	for _, v := range a.explored {
		a.marks[v] = 0
	}
	s.work += analyzeTicks * (len(a.involved) + len(a.explored))
	a.involved, a.explored = a.involved[:0], a.explored[:0]
}

// explain sets the core to a false assumption and those that make it false.
func (s *Solver) explain(failed lit) {
	a := &s.analysis
	s.core = append(s.core, failed.signed())
	a.marks[failed.variable()], a.involved = seen, append(a.involved, failed.variable())
	for i := 0; i < len(a.involved); i++ {
		switch why := s.origins[a.involved[i]]; {
		case why.level == 0:
		case why.reason == noRef:
			s.core = append(s.core, s.assumed[why.level-1].signed())
		default:
			for _, l := range s.antecedents(why.reason) {
				if v := l.variable(); a.marks[v] == 0 {
					a.marks[v], a.involved = seen, append(a.involved, v)
				}
			}
		}
	}
	s.clearMarks()
}
