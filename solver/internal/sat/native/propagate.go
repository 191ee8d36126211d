package native

// movedWatch waits to join a list, as joining may move the pool that is being read.
type movedWatch struct {
	to    lit
	watch watch
}

func (s *Solver) level() int { return len(s.starts) }

func (s *Solver) levelOf(l lit) int { return int(s.origins[l.variable()].level) }

func (s *Solver) assign(l lit, reason ref) {
	s.values[l], s.values[l.not()] = isTrue, isFalse
	s.origins[l.variable()] = origin{int32(len(s.starts)), reason}
	s.phases[l.variable()].saved = uint8(l & 1)
	s.trail = append(s.trail, l)
}

func (s *Solver) openLevel() { s.starts = append(s.starts, int32(len(s.trail))) }

// backtrack undoes the decision levels above the given one.
func (s *Solver) backtrack(level int) {
	if level >= s.level() {
		return
	}
	keep := int(s.starts[level])
	undone, values := s.trail[keep:], s.values
	for _, l := range undone {
		values[l], values[l.not()] = 0, 0
	}
	s.requeue(undone)
	s.trail, s.starts, s.head = s.trail[:keep], s.starts[:level], min(s.head, keep)
}

// propagate assigns all that the trail implies, and returns a false clause or noRef.
func (s *Solver) propagate() ref {
	conflict := noRef
	for conflict == noRef && s.head < len(s.trail) {
		conflict = s.visitWatchers(s.trail[s.head].not())
		s.head++
		for _, m := range s.moved {
			s.watches.push(m.to, m.watch)
		}
		s.moved = s.moved[:0]
	}
	return conflict
}

// visitWatchers looks at the clauses that watch a literal which has become false.
func (s *Solver) visitWatchers(falsified lit) (conflict ref) {
	list, values, arena := s.watches.of(falsified), s.values, s.arena
	s.work += assignTicks + watchTicks*len(list)
	kept, next := 0, 0
	for next < len(list) {
		w := list[next]
		list[kept] = w
		kept, next = kept+1, next+1
		value := values[w.blocker]
		if value == isTrue {
			continue
		}
		if w.clause == binaryRef {
			if value == isFalse {
				conflict, s.binary = binaryRef, [2]lit{falsified, w.blocker}
				break
			}
			s.assign(w.blocker, binaryRef|ref(falsified))
			continue
		}
		s.work += clauseTicks
		header := arena[w.clause : w.clause+headerWords+2]
		other := header[headerWords] ^ header[headerWords+1] ^ falsified
		list[kept-1].blocker = other
		if values[other] == isTrue {
			continue
		}
		clause := arena[w.clause+headerWords:][:header[sizeWord]]
		if i := findWatch(clause, int(header[searchWord]), values); i > 0 {
			found := clause[i]
			if header[searchWord] = lit(i); values[found] == isTrue {
				list[kept-1].blocker = found
				continue
			}
			clause[0], clause[1], clause[i] = other, found, falsified
			s.moved = append(s.moved, movedWatch{found, watch{other, w.clause}})
			kept--
			continue
		}
		if values[other] == isFalse {
			conflict = w.clause
			break
		}
		clause[0], clause[1] = other, falsified
		s.assign(other, w.clause)
	}
	if kept < next {
		s.watches.lists[falsified].size = uint32(kept + copy(list[kept:], list[next:]))
	}
	return conflict
}

// findWatch returns the place of an unwatched literal that is not false, or 0. It resumes where
// the last search ended, which keeps long clauses from costing the square of their length.
func findWatch(clause []lit, from int, values []int8) int {
	for i := from; i < len(clause); i++ {
		if values[clause[i]] != isFalse {
			return i
		}
	}
	for i := 2; i < from; i++ {
		if values[clause[i]] != isFalse {
			return i
		}
	}
	return 0
}
