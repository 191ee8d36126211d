package determinize

import "github.com/adsat-solver/adsat/solver/internal/aig"

func (s *search) signal(l aig.Lit) signal { return s.signals[l.Var()].flip(uint64(l.Sign())) }

func (s *search) holds(l aig.Lit, pattern int) bool { return s.signal(l).has(pattern) }

// falsified returns the patterns in which a clause's literals are false, apart from one node's.
func (s *search) falsified(id, except int32) signal {
	failures := always
	for i, l := range s.clauses[id].literals {
		if l.Var() == except && except != 0 {
			continue
		}
		if failures = failures.and(s.signal(l.Not())); failures == (signal{}) {
			s.task.Tick(literalTicks * (i + 2))
			return failures
		}
	}
	s.task.Tick(literalTicks * len(s.clauses[id].literals))
	return failures
}

// simulate computes the signal of a gate or a decided existential.
func (s *search) simulate(n int32) {
	var result signal
	switch fanins := s.circuit.Fanins(n); s.circuit.Kind(n) {
	case aig.Const:
	case aig.Input:
		for _, id := range s.nodes[n].forcing {
			result = result.or(s.falsified(id, n))
		}
		result = result.flip(uint64(s.nodes[n].fallback.Not().Sign()))
	case aig.And:
		result = always
		for _, fanin := range fanins {
			result = result.and(s.signal(fanin))
		}
		s.task.Tick(literalTicks * len(fanins))
	case aig.Xor:
		result = s.signal(fanins[0]).xor(s.signal(fanins[1]))
	case aig.Ite:
		condition := s.signal(fanins[0])
		result = condition.and(s.signal(fanins[1])).or(condition.not().and(s.signal(fanins[2])))
	}
	s.signals[n] = result
}

func (s *search) simulateUniversals() {
	for n := range int32(len(s.nodes)) {
		if s.nodes[n].position == universal && s.circuit.Kind(n) != aig.Input {
			s.simulate(n)
		}
	}
	s.task.Tick(literalTicks * len(s.nodes))
}

// replay simulates the whole trail after a counterexample has joined the patterns, and returns the
// earliest conflict.
func (s *search) replay() (first conflict) {
	s.simulateUniversals()
	for _, n := range s.trail {
		s.simulate(n)
	}
	s.task.Tick(literalTicks * len(s.trail))
	earliest := int32(pending)
	for id := range int32(len(s.clauses)) {
		if failures := s.falsified(id, 0); failures != (signal{}) && s.latest(id) < earliest {
			first, earliest = conflict{id, failures.first()}, s.latest(id)
		}
	}
	return first
}

// latest returns the last position of a clause's nodes.
func (s *search) latest(id int32) int32 {
	position := int32(universal)
	for _, l := range s.clauses[id].literals {
		position = max(position, s.nodes[l.Var()].position)
	}
	return position
}
