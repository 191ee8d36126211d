package native

import (
	"math"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// Marks on variables during conflict analysis.
const (
	implied  = 1 << iota // it is resolved on or in the learnt clause, or that clause's literals imply it
	poisoned             // they do not
	pending              // shrinking has yet to pass it
)

type analysis struct {
	involved []int32 // the variables to bump
	explored []int32 // the others that are marked
	recent   [16]ref // the clauses learnt last
	sorter   sorter
	stamp    uint64 // on the levels that have been counted
}

// learn derives a clause from a conflict, and backtracks to where it implies a literal.
func (s *Solver) learn(conflict ref) {
	if !s.returnToConflict(conflict) {
		return
	}
	s.resolveToFirstUIP(conflict)
	glue := s.surveyLevels()
	if s.minimize(); len(s.built) >= s.shrinkSize {
		s.shrink()
	}
	s.involveReasons()
	s.bump(s.analysis.involved)
	s.clearMarks()
	s.schedule.noteConflict(glue)
	learnt := s.built
	id := s.derive(learnt, conflict)
	if len(learnt) == 1 {
		s.jump(0)
		s.fix(learnt[0], id)
		return
	}
	s.sortByLevel(learnt[1:])
	level, r := s.levelOf(learnt[1]), s.store(learnt, glue, id)
	s.watch(r)
	s.subsumeRecent(r)
	s.jump(level)
	s.assign(learnt[0], int32(level), r, learnt[1])
}

// sortByLevel puts the highest levels first, where the search for a watch soonest finds them undone.
func (s *Solver) sortByLevel(literals []cnf.Lit) {
	keys := s.analysis.sorter.keys[:0]
	for _, l := range literals {
		keys = append(keys, uint64(^uint32(s.levelOf(l)))<<32|uint64(l))
	}
	s.analysis.sorter.keys = keys
	for i, key := range s.analysis.sorter.sort(32) {
		literals[i] = cnf.Lit(key)
	}
	s.work += analyzeTicks * len(literals)
}

// jump backtracks to a level or, if that would undo much that is likely to be redone, by one level
// (Nadel and Ryvchin's chronological backtracking).
func (s *Solver) jump(level int) {
	if s.level()-level > s.longestJump && !s.inprocessor.running {
		level = s.level() - 1
	}
	s.backtrack(level)
}

// returnToConflict backtracks to the highest level in a false clause, and reports whether there is
// anything to analyze. There is not if that is the root, or if the clause has one literal there.
func (s *Solver) returnToConflict(conflict ref) bool {
	clause := s.clause(conflict)
	if s.levelOf(clause[0]) < s.level() || s.levelOf(clause[1]) < s.level() {
		s.unwatch(conflict)
		s.bringBestWatch(clause)
		s.bringBestWatch(clause[1:])
		s.watch(conflict)
	}
	switch highest, second := s.levelOf(clause[0]), s.levelOf(clause[1]); {
	case highest == 0:
		s.conclude(nil, given, conflict)
		return false
	case second < highest:
		s.backtrack(highest - 1)
		s.assign(clause[0], int32(second), conflict, clause[1])
		return false
	default:
		s.backtrack(highest)
		return true
	}
}

// resolveToFirstUIP leaves a clause in s.built whose first literal alone is of the present level.
func (s *Solver) resolveToFirstUIP(conflict ref) {
	s.built = append(s.built[:0], 0)
	learnt, involved, marks, origins := s.built, s.analysis.involved, s.marks, s.origins
	literals, reason := s.clause(conflict), conflict
	open, position, current := 0, len(s.trail), int32(s.level())
	for {
		if !reason.binary() {
			s.noteUse(reason)
		}
		s.work += watchTicks * len(literals)
		for _, l := range literals {
			v := l.Var()
			if *at(marks, v) != 0 {
				continue
			}
			level := at(origins, v).level
			if level == 0 {
				continue
			}
			*at(marks, v), involved = implied, append(involved, v)
			if level == current {
				open++
			} else {
				learnt = append(learnt, l)
			}
		}
		var pivot cnf.Lit
		for found := false; !found; found = *at(marks, pivot.Var()) != 0 && at(origins, pivot.Var()).level == current {
			position--
			pivot = *at(s.trail, position)
		}
		if open--; open == 0 {
			learnt[0] = pivot.Not()
			s.built, s.analysis.involved = learnt, involved
			return
		}
		why := at(origins, pivot.Var())
		literals, reason = s.antecedents(why), why.reason
	}
}

// noteUse protects a learnt clause that took part in a conflict, and lowers its glue if it can.
func (s *Solver) noteUse(r ref) {
	h := s.header(r)
	if h.glue > keptGlue {
		s.work += int(h.size)
		h.glue = uint8(min(int(h.glue), s.glue(s.clause(r))))
	}
	h.used = usedFor(int(h.glue))
}

// glue counts a clause's levels, less one. All assumptions together count as one level.
func (s *Solver) glue(clause []cnf.Lit) int {
	s.analysis.stamp++
	count, stamp, assumed := 0, s.analysis.stamp, len(s.assumed)
	for _, l := range clause {
		if level := at(s.levels, max(s.levelOf(l), min(assumed, s.level()))); level.stamp != stamp {
			level.stamp = stamp
			count++
		}
	}
	return max(count-1, 1)
}

// surveyLevels describes the learnt clause in the levels of all its literals but the first, and
// returns its glue.
func (s *Solver) surveyLevels() (glue int) {
	s.analysis.stamp++
	stamp, assumed := s.analysis.stamp, 0
	for _, l := range s.built[1:] {
		why := at(s.origins, l.Var())
		level := at(s.levels, why.level)
		if level.stamp != stamp {
			level.stamp, level.count, level.earliest, level.latest = stamp, 0, math.MaxInt32, 0
			if int(why.level) > len(s.assumed) {
				glue++
			} else {
				assumed = 1
			}
		}
		level.count, level.earliest = level.count+1, min(level.earliest, why.position)
	}
	return max(glue+assumed, 1)
}

// involveReasons has the variables bumped that imply the learnt clause's literals, unless they are
// many. It pays only in a call that has lasted.
func (s *Solver) involveReasons() {
	const mostGrowth = 10
	if s.schedule.switches == 0 {
		return
	}
	a := &s.analysis
	for _, v := range a.explored {
		s.marks[v] = 0
	}
	for _, v := range a.involved {
		s.marks[v] = implied
	}
	most := mostGrowth * len(a.involved)
	for _, l := range s.built[1:] {
		why := at(s.origins, l.Var())
		if why.reason == noRef || len(a.involved) > most {
			continue
		}
		for _, other := range s.antecedents(why) {
			if v := other.Var(); *at(s.marks, v) == 0 && s.levelOf(other) > 0 {
				s.marks[v], a.involved = implied, append(a.involved, v)
			}
		}
	}
}

func (s *Solver) clearMarks() {
	a := &s.analysis
	for _, v := range a.involved {
		*at(s.marks, v) = 0
	}
	for _, v := range a.explored {
		*at(s.marks, v) = 0
	}
	s.work += analyzeTicks * (len(a.involved) + len(a.explored))
	a.involved, a.explored = a.involved[:0], a.explored[:0]
}
