package native

// phase holds the signs, 1 for negative, that a decision on a variable may take.
type phase struct {
	saved  uint8
	target uint8 // plus one, or 0: from the longest trail without conflict, in stable mode
}

// SetPhase makes the next decision on a literal's variable set the literal true.
func (s *Solver) SetPhase(literal int32) {
	l := s.convert(literal)
	s.phases[l.variable()].saved = uint8(l & 1)
	s.rephased = s.rephased || s.values[l] == isFalse
}

// SetDecision says whether the solver may decide a variable, as it may at first. A call is
// satisfiable once all such variables are assigned without conflict, so the caller must know that
// such an assignment extends to the others: gates over decided inputs, for instance.
func (s *Solver) SetDecision(v int32, allowed bool) {
	u := s.convert(v).variable()
	if s.queue.holds(u) == allowed {
		return
	}
	if allowed {
		s.queue.pushFront(u)
		s.queue.offer(u)
	} else {
		s.queue.remove(u)
	}
}

// nextVariable returns the unassigned variable to decide, or 0.
func (s *Solver) nextVariable() uint32 {
	if s.schedule.stable {
		for len(s.heap.order) > 0 && s.values[2*s.heap.order[0]] != 0 {
			s.heap.pop()
			s.work += heapTicks
		}
		if len(s.heap.order) == 0 {
			return 0
		}
		return s.heap.order[0]
	}
	v, skipped := s.queue.cursor, 0
	for ; v != 0 && s.values[2*v] != 0; skipped++ {
		v = s.queue.links[v].behind
	}
	s.work += watchTicks * skipped
	s.queue.moveCursor(v)
	return v
}

func (s *Solver) decide(v uint32) {
	p := s.phases[v]
	sign := p.saved
	if s.schedule.stable && p.target != 0 {
		sign = p.target - 1
	}
	s.openLevel()
	s.assign(lit(2*v)|lit(sign), noRef)
}

// requeue makes the variables of undone literals candidates for decisions again.
func (s *Solver) requeue(undone []lit) {
	if !s.schedule.stable {
		for _, l := range undone {
			s.queue.offer(l.variable())
		}
		return
	}
	for _, l := range undone {
		if v := l.variable(); s.heap.places[v] == 0 && s.queue.holds(v) {
			s.heap.push(v)
		}
	}
}

// bump favours the variables of a conflict.
func (s *Solver) bump(vars []uint32) {
	s.work += bumpTicks * len(vars)
	if s.schedule.stable {
		s.heap.bump(vars)
	} else {
		s.queue.bump(vars)
	}
}

// outranks reports whether one variable would be decided before another.
func (s *Solver) outranks(a, b uint32) bool {
	if s.schedule.stable {
		return s.heap.scores[a] > s.heap.scores[b]
	}
	return s.queue.links[a].stamp > s.queue.links[b].stamp
}
