package incremental

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// The ticks for reading a literal, and for giving it to a solver.
	literalTicks, addTicks = 5, 100
	// literalBytes is about what a solver holds for each literal that it was given.
	literalBytes = 40
	// A SAT call pauses after a quarter of its work so far, within these ticks.
	shortestStint, longestStint = 200_000, 20_000_000
)

// part is a clause up to one of its levels. Clauses that begin alike share their parts.
type part struct {
	id, level int
	literals  []int32 // those of its level
	outer     *part   // the rest; nil if there is none
	seenIn    int     // the last reason that took it
}

// search is clausal abstraction (Rabe and Tentrup 2015; Janota and Marques-Silva 2015) on a formula
// that changes. Each level has a SAT solver, which sees of the outer levels only the parts that they
// have satisfied. A level without a move yields a reason: parts that make the existential player lose
// if all are false, or win if all are true. The reason passes outwards to the loser's nearest level
// that can change one of them, and is learnt there.
//
// Invariant: an existential level's lesson rests on some frames, and holds until one is popped. A
// universal level's lesson holds whenever no clause is present that was added further in after it.
// No lesson rests on an assumption.
//
// A stopped task unwinds from inside Tick, which would leave a solver half changed. So the solvers
// run on a task that is never stopped, and pass their ticks on in pause, where all is in order.
type search struct {
	*formula
	own      *race.Task
	caller   *race.Task
	reported int64 // of the own task's ticks
	bytes    int64
	busy     bool // between pauses; still set after a fault

	levels  []*level
	parts   map[string]*part
	play    []bool // by variable
	loaded  int    // clauses
	taken   int    // the size of all clauses ever loaded, popped ones included
	voided  int    // the universal levels before this one have learnt nothing since a present clause came
	reason  []*part
	reasons int
}

func newSearch(t *race.Task, f *formula) *search {
	s := &search{formula: f, own: race.Unlimited(t.Rand().Uint64()), parts: map[string]*part{}}
	s.own.Configure(t.Settings())
	return s
}

// pause lets the caller's task be stopped, or give way.
func (s *search) pause() {
	work := s.own.Ticks() - s.reported
	s.reported += work
	s.busy = false
	s.caller.Tick(int(work))
	s.busy = true
}

// grow accounts for more literals in the solvers.
func (s *search) grow(literals int) {
	s.own.Tick(addTicks * literals)
	s.bytes += literalBytes * int64(literals)
	s.caller.Hold(literalBytes * int64(literals))
}

// solve decides the formula under assumptions on its outermost level.
func (s *search) solve(t *race.Task, outermost int, assumptions []int32) outcome {
	s.caller, s.busy = t, true
	t.Hold(s.bytes)
	s.play = append(s.play, make([]bool, len(s.names)-len(s.play))...)
	s.reach(2 * outermost)
	for ; s.loaded < len(s.clauses); s.loaded++ {
		s.pause()
		s.load(s.clauses[s.loaded], s.frameOf(s.loaded))
	}
	s.voided = 0
	found := s.run(outermost, assumptions)
	s.pause()
	s.busy = false
	return found
}

// reach makes the levels up to the given one.
func (s *search) reach(depth int) {
	for len(s.levels) <= depth {
		s.levels = append(s.levels, newLevel(s, len(s.levels)))
	}
}

// load gives a clause to the first existential level that can tell whether it is satisfied.
func (s *search) load(source []int32, frame int) {
	s.grow(1 + len(source))
	s.taken += 1 + len(source)
	clause := slices.Clone(source)
	slices.SortFunc(clause, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.levelOf(a), s.levelOf(b)), cmp.Compare(cnf.Pack(a), cnf.Pack(b)))
	})
	clause = slices.Compact(clause)
	home := 0
	for i, literal := range clause {
		if i > 0 && clause[i-1] == -literal {
			return
		}
		home = s.levelOf(literal) + s.levelOf(literal)%2
	}
	var outer *part
	for len(clause) > 0 && s.levelOf(clause[0]) < home {
		end := 1
		for end < len(clause) && s.levelOf(clause[end]) == s.levelOf(clause[0]) {
			end++
		}
		outer, clause = s.partOf(outer, clause[:end]), clause[end:]
	}
	s.reach(home)
	s.levels[home].require(part{level: home, literals: clause, outer: outer}, frame)
	for ; s.voided < home; s.voided++ {
		if isUniversal(s.voided) {
			s.levels[s.voided].suspendLessons(frame)
		}
	}
}

func (s *search) partOf(outer *part, literals []int32) *part {
	key := make([]byte, 4, 4+4*len(literals))
	if outer != nil {
		binary.LittleEndian.PutUint32(key, uint32(outer.id))
	}
	for _, literal := range literals {
		key = binary.LittleEndian.AppendUint32(key, uint32(literal))
	}
	p := s.parts[string(key)]
	if p == nil {
		p = &part{id: len(s.parts) + 1, level: s.levelOf(literals[0]), literals: literals, outer: outer}
		s.parts[string(key)] = p
	}
	return p
}

// popped catches up with a pop.
func (s *search) popped() {
	s.loaded, s.voided = min(s.loaded, len(s.clauses)), 0
	for _, l := range s.levels {
		l.dropFramesAfter(len(s.frames))
	}
}

func (s *search) run(outermost int, assumptions []int32) outcome {
	for _, literal := range assumptions {
		s.play[cnf.Var(literal)] = literal > 0
	}
	for depth := 0; ; {
		for ; depth < len(s.levels); depth++ {
			var assumed []int32
			if depth == outermost {
				assumed = assumptions
			}
			if !s.levels[depth].move(assumed) {
				break
			}
		}
		if depth == outermost {
			return outcome{verdict: winOf(depth + 1), literals: s.levels[depth].failed(assumptions), blamed: true}
		}
		s.reason = s.reason[:0]
		frame := 0
		if depth < len(s.levels) {
			frame = s.levels[depth].explain()
		} else if invariant.On {
			invariant.Check(!slices.ContainsFunc(s.clauses, s.violates), "a finished play violates a clause")
		}
		if depth = s.retreat(depth, outermost); depth < outermost {
			return outcome{verdict: winOf(outermost), literals: s.values(outermost, s.holds)}
		}
		s.levels[depth].learn(frame)
	}
}

// winOf returns the verdict that a level's player is after.
func winOf(level int) qbf.Verdict {
	if isUniversal(level) {
		return qbf.Unsat
	}
	return qbf.Sat
}

// retreat carries the reason outwards from a level that has lost, and returns the level that must
// learn it. That lies before the outermost if there is none.
func (s *search) retreat(lost, outermost int) int {
	depth := lost - 1
	for ; depth > outermost; depth-- {
		s.own.Tick(literalTicks * len(s.reason))
		if isUniversal(depth) != isUniversal(lost) {
			s.levels[depth].justify()
		} else if slices.ContainsFunc(s.reason, func(p *part) bool { return p.level == depth }) {
			return depth
		}
	}
	if depth == outermost && isUniversal(depth) == isUniversal(lost) {
		return depth
	}
	return unplaced
}

func (s *search) holds(literal int32) bool { return s.play[cnf.Var(literal)] == (literal > 0) }

func (s *search) violates(clause []int32) bool { return !slices.ContainsFunc(clause, s.holds) }

// satisfies reports whether the play satisfies a part.
func (s *search) satisfies(p *part) bool {
	for p != nil && s.violates(p.literals) {
		p = p.outer
	}
	return p != nil
}
