package native

import "github.com/adsat-solver/adsat/solver/internal/cnf"

const deepestMinimization = 200

// minimize drops the learnt clause's literals that the others imply.
func (s *Solver) minimize() {
	kept := s.built[:1]
	for _, l := range s.built[1:] {
		why := at(s.origins, l.Var())
		if why.position == at(s.levels, why.level).earliest || !s.antecedentsFollow(why, 0) {
			kept = append(kept, l)
		}
	}
	s.built = kept
}

func (s *Solver) antecedentsFollow(why *origin, depth int) bool {
	if why.reason == noRef || depth > deepestMinimization {
		return false
	}
	s.work += analyzeTicks
	for _, l := range s.antecedents(why) {
		if mark := *at(s.marks, l.Var()); mark&implied == 0 && (mark&poisoned != 0 || !s.explore(l.Var(), depth+1)) {
			return false
		}
	}
	return true
}

// explore reports whether the learnt clause's literals imply an unmarked variable. They cannot unless
// one of them is before it on its level.
func (s *Solver) explore(v int32, depth int) bool {
	why := at(s.origins, v)
	if why.level == 0 {
		return true
	}
	if level := at(s.levels, why.level); level.stamp != s.analysis.stamp || why.position < level.earliest {
		return false
	}
	follows, mark := s.antecedentsFollow(why, depth), uint8(poisoned)
	if follows {
		mark = implied
	}
	*at(s.marks, v) |= mark
	s.analysis.explored = append(s.analysis.explored, v)
	return follows
}

// shrink replaces the learnt clause's literals of a level by one that implies them all, wherever
// that brings in no other literal (Fleury and Biere's all-UIP shrinking). The clause then says less,
// which a short one cannot make up for.
func (s *Solver) shrink() {
	rest := s.built[1:]
	for _, l := range rest {
		at(s.levels, s.levelOf(l)).count = 0
	}
	for _, l := range rest {
		why := at(s.origins, l.Var())
		level := at(s.levels, why.level)
		level.count, level.latest = level.count+1, max(level.latest, why.position)
		*at(s.marks, l.Var()) |= pending
	}
	const replaced = -1
	kept := s.built[:1]
	for _, l := range rest {
		level := at(s.levels, s.levelOf(l))
		if level.count == replaced {
			continue
		}
		if level.count > 1 {
			uip, found := s.dominator(int32(s.levelOf(l)))
			if level.count = 0; found {
				level.count, l = replaced, uip.Not()
			}
		}
		kept = append(kept, l)
	}
	s.built = kept
}

// dominator resolves a level's pending literals, latest first, until one is left. It fails at a reason
// with a literal of a lower level that the learnt clause does not imply.
func (s *Solver) dominator(level int32) (uip cnf.Lit, found bool) {
	a, marks := &s.analysis, s.marks
	open, latest := s.levels[level].count, s.levels[level].latest
	for position := latest; ; position-- {
		uip = *at(s.trail, position)
		if *at(marks, uip.Var())&pending == 0 {
			continue
		}
		why := at(s.origins, uip.Var())
		if why.level != level {
			continue
		}
		s.work, latest = s.work+analyzeTicks+int(latest-position), position
		if open--; open == 0 {
			break
		}
		for _, l := range s.antecedents(why) {
			v := l.Var()
			switch mark := at(marks, v); {
			case at(s.origins, v).level == level:
				if *mark&pending == 0 {
					*mark, a.explored = *mark|pending, append(a.explored, v)
					open++
				}
			case *mark&implied == 0 && (*mark&poisoned != 0 || !s.explore(v, 1)):
				return 0, false
			}
		}
	}
	marks[uip.Var()] |= implied
	return uip, true
}
