package native

import (
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
)

// Values of literals; 0 is unassigned.
const (
	isTrue  = 1
	isFalse = -1
)

// valueOf returns the value that makes a literal true, for its variable.
func valueOf(l cnf.Lit) int8 { return 1 - 2*int8(l.Sign()) }

// literalOf undoes valueOf.
func literalOf(v int32, value int8) cnf.Lit { return cnf.Plain(v) | cnf.Lit(uint8(value)>>7) }

// origin says when and why a variable was assigned. After chronological backtracking its level may
// be lower than those before it on the trail. Once a variable of level 0 has been through a
// collection, its reason means nothing.
type origin struct {
	level, position int32
	reason          ref
	other           [1]cnf.Lit // of a binary reason, which then need not be read
}

// level is a decision level. Level 0 is the root.
type level struct {
	start int32 // on the trail

	// The rest describes the learnt clause's literals of this level, during analysis.
	stamp            uint64
	count            int32
	earliest, latest int32 // positions on the trail
}

func (s *Solver) level() int { return len(s.levels) - 1 }

func (s *Solver) levelOf(l cnf.Lit) int { return int(at(s.origins, l.Var()).level) }

// antecedents returns the false literals of a reason.
func (s *Solver) antecedents(why *origin) []cnf.Lit {
	if why.reason.binary() {
		return why.other[:]
	}
	start := why.reason + headerWords
	return s.arena[start+1 : start+ref(headerAt(s.arena, why.reason).size)]
}

// assign makes a literal true. A reason of more than two literals must have it first.
func (s *Solver) assign(l cnf.Lit, level int32, reason ref, other cnf.Lit) {
	position := len(s.trail)
	s.values[l], s.values[l.Not()] = isTrue, isFalse
	s.origins[l.Var()] = origin{level, int32(position), reason, [1]cnf.Lit{other}}
	s.trail = s.trail[:position+1]
	s.trail[position] = l
}

// fix assigns the literal of a unit clause.
func (s *Solver) fix(l cnf.Lit, id proof.ID) {
	if s.assign(l, 0, noRef, 0); s.trace != nil {
		s.trace.of(l.Var()).unit = id
	}
}

// fixed returns the number of literals on the trail before the first decision.
func (s *Solver) fixed() int {
	if s.level() == 0 {
		return len(s.trail)
	}
	return int(s.levels[1].start)
}

func (s *Solver) openLevel() { s.levels = append(s.levels, level{start: int32(len(s.trail))}) }

func (s *Solver) decide(l cnf.Lit) {
	s.openLevel()
	s.assign(l, int32(s.level()), noRef, 0)
}

// decision returns the literal that opened a level, which must not be an assumption's.
func (s *Solver) decision(level int) cnf.Lit { return s.trail[s.levels[level].start] }

// backtrack undoes the levels above the given one. Literals of lower levels that stood among them
// stay, and are propagated again.
func (s *Solver) backtrack(level int) {
	if level >= s.level() {
		return
	}
	kept := s.levels[level+1].start
	s.head = min(s.head, int(kept))
	searching, stable := !s.inprocessor.running, s.schedule.stable
	for _, l := range s.trail[kept:] {
		v := l.Var()
		if why := at(s.origins, v); int(why.level) <= level {
			s.trail[kept], why.position = l, kept
			kept++
			continue
		}
		*at(s.values, l), *at(s.values, l.Not()) = 0, 0
		if !searching {
			continue // no variable has left the order of decisions, and the phases are to stay
		}
		at(s.phases, v).saved = valueOf(l)
		if !stable {
			s.queue.offer(v)
		} else if *at(s.heap.places, v) == 0 && s.queue.holds(v) {
			s.heap.push(v)
		}
	}
	s.trail, s.levels = s.trail[:kept], s.levels[:level+1]
}
