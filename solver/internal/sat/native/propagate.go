package native

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// reportTicks bounds the work between two reports in a long loop.
const reportTicks = 500_000

// movedWatch waits to join a full list, as enlarging that may move the pool that is being read.
type movedWatch struct {
	to    cnf.Lit
	watch watch
}

// propagate assigns all that the trail implies, and returns a false clause or noRef.
func (s *Solver) propagate() (conflict ref) {
	// Each doubling of the variables past what the caches hold makes an assignment dearer.
	cost := assignTicks + missTicks*min(bits.Len(uint(s.Vars()/cachedVars)), 4)
	for conflict == noRef && s.head < len(s.trail) {
		conflict = s.visitWatchers(at(s.trail, s.head).Not())
		s.head++
		if len(s.moved) > 0 {
			for _, m := range s.moved {
				s.watches.push(m.to, m.watch)
			}
			s.moved = s.moved[:0]
		}
		if s.work += cost; s.work > reportTicks {
			s.report()
		}
	}
	return conflict
}

// propagateRoot propagates at level 0, and reports whether the clauses may still have a model.
func (s *Solver) propagateRoot() bool {
	if !s.refuted {
		if conflict := s.propagate(); conflict != noRef {
			s.conclude(nil, given, conflict)
		}
	}
	return !s.refuted
}

// visitWatchers looks at the clauses that watch a literal which has become false. Most of the
// solver's time is spent here, so it checks no bounds and keeps few values alive.
func (s *Solver) visitWatchers(falsified cnf.Lit) (conflict ref) {
	list, pool, values := at(s.watches.spans, falsified), s.watches.pool, s.values
	kept, end := int(list.start), int(list.start+list.size)
	s.work += watchTicks * int(list.size)
	next := kept
	for next < end {
		w := *at(pool, next)
		*at(pool, kept) = w
		kept, next = kept+1, next+1
		unit, value := w.blocker, *at(values, w.blocker)
		if value == isTrue {
			continue
		}
		if !w.clause.binary() {
			s.work += clauseTicks
			h, clause := headerAt(s.arena, w.clause), literalsAt(s.arena, w.clause)
			unit = *clause.at(0) ^ *clause.at(1) ^ falsified
			if value = *at(values, unit); value == isTrue {
				at(pool, kept-1).blocker = unit
				continue
			}
			// Resuming where the last search ended keeps long clauses from costing the square of
			// their length.
			i := h.searched
			for ; i < h.size; i++ {
				if *at(values, *clause.at(i)) != isFalse {
					goto replace
				}
			}
			for i = 2; i < h.searched; i++ {
				if *at(values, *clause.at(i)) != isFalse {
					goto replace
				}
			}
			*clause.at(0), *clause.at(1) = unit, falsified
			goto imply
		replace:
			h.searched = i
			found := *clause.at(i)
			if *at(values, found) == isTrue {
				at(pool, kept-1).blocker = found
				continue
			}
			*clause.at(0), *clause.at(1), *clause.at(i) = unit, found, falsified
			kept--
			if to := at(s.watches.spans, found); to.size < to.capacity {
				*at(pool, to.start+to.size) = watch{unit, w.clause}
				to.size++
			} else {
				s.moved = append(s.moved, movedWatch{found, watch{unit, w.clause}})
			}
			continue
		}
	imply:
		if value == isFalse {
			conflict = w.clause
			break
		}
		level := at(s.origins, falsified.Var()).level
		if int(level) != s.level() && !w.clause.binary() {
			level = s.highestLevel(s.clause(w.clause)[1:])
		}
		position := len(s.trail)
		*at(values, unit), *at(values, unit.Not()) = isTrue, isFalse
		*at(s.origins, unit.Var()) = origin{level, int32(position), w.clause, [1]cnf.Lit{falsified}}
		s.trail = s.trail[:position+1]
		*at(s.trail, position) = unit
		// Go cannot prefetch, but a load that nothing waits for serves as well.
		s.prefetched = at(pool, at(s.watches.spans, unit.Not()).start).blocker
	}
	if kept < next {
		for ; next < end; kept, next = kept+1, next+1 {
			*at(pool, kept) = *at(pool, next)
		}
		list.size = uint32(kept) - list.start
	}
	return conflict
}

func (s *Solver) highestLevel(literals []cnf.Lit) (level int32) {
	for _, l := range literals {
		level = max(level, at(s.origins, l.Var()).level)
	}
	return level
}
