package native

import "github.com/adsat-solver/adsat/solver/internal/cnf"

// SetPhase makes the next call's first decision on a literal's variable set the literal true. The
// variable is kept from elimination, which would choose its value otherwise.
func (s *Solver) SetPhase(literal int32) {
	l := s.pack(literal)
	s.wishes, s.states[l.Var()].frozen = append(s.wishes, l), true
}

// SetDecision says whether the solver may decide a variable, as it may at first. A call is
// satisfiable once all such variables are assigned without conflict, so the caller must know that
// such an assignment extends to the others: gates over decided inputs, for instance. That rests on
// the clauses as given, so from then on no variable is eliminated.
func (s *Solver) SetDecision(v int32, allowed bool) {
	s.endCall()
	s.pack(v)
	if !allowed && !s.extension.forbidden {
		s.forbidElimination()
	}
	if !s.states[v].eliminated {
		s.queue.admit(v, allowed)
	}
}

// nextVariable returns the unassigned variable to decide, or 0.
func (s *Solver) nextVariable() int32 {
	if s.schedule.stable {
		for len(s.heap.order) > 0 && s.assigned(cnf.Plain(s.heap.order[0])) {
			s.heap.pop()
			s.work += heapTicks
		}
		if len(s.heap.order) == 0 {
			return 0
		}
		return s.heap.order[0]
	}
	v, skipped := s.queue.cursor, 0
	for ; *at(s.values, cnf.Plain(v)) != 0; skipped++ { // variable 0 ends the queue, and has no value
		v = at(s.queue.links, v).behind
	}
	s.work += watchTicks * skipped
	s.queue.moveCursor(v)
	return v
}

// bump favours the variables of a conflict.
func (s *Solver) bump(vars []int32) {
	s.work += bumpTicks * len(vars)
	if s.schedule.stable {
		s.heap.bump(vars)
	} else {
		s.queue.bump(vars)
	}
}

// outranks reports whether one variable would be decided before another.
func (s *Solver) outranks(a, b int32) bool {
	if s.schedule.stable {
		return s.heap.scores[a] > s.heap.scores[b]
	}
	return s.queue.links[a].stamp > s.queue.links[b].stamp
}

// reorder makes the present mode's order hold all the variables to decide.
func (s *Solver) reorder() {
	if s.queue.moveCursor(s.queue.front()); s.schedule.stable {
		s.heap.fill(&s.queue)
		s.work += heapTicks * len(s.heap.order)
	}
}
