package lookahead

import "github.com/adsat-solver/adsat/solver/internal/cnf"

// value is that of a literal. The sum of two tells the state of a pair.
type value uint8

const (
	open    value = 0
	isFalse value = 1
	isTrue  value = 4
)

type pair struct{ a, b cnf.Lit }

func (s *solver) assign(l cnf.Lit) {
	s.values[l], s.values[l.Not()] = isTrue, isFalse
	s.trail = append(s.trail, l)
}

func (s *solver) undo(length int) {
	for _, l := range s.trail[length:] {
		s.values[l], s.values[l.Not()] = open, open
	}
	s.work += assignTicks * (len(s.trail) - length)
	s.trail = s.trail[:length]
}

// impose makes a literal true with all that follows, and reports whether no clause is false.
func (s *solver) impose(l cnf.Lit) bool {
	if s.values[l] != open {
		return s.values[l] == isTrue
	}
	_, consistent := s.propagate(l)
	return consistent
}

// propagate is impose for an open literal. Its gain is the weight of the clauses that it shortens.
func (s *solver) propagate(l cnf.Lit) (gain float32, consistent bool) {
	values, weights := s.values, s.weights
	head := len(s.trail)
	for s.assign(l); head < len(s.trail); head++ {
		falsified := s.trail[head].Not()
		for _, p := range s.pairs[falsified] {
			switch a := values[p.a]; a + values[p.b] {
			case open:
				gain += weights[p.a.Not()] * weights[p.b.Not()]
			case isFalse:
				if a == open {
					s.assign(p.a)
				} else {
					s.assign(p.b)
				}
			case 2 * isFalse:
				return 0, false
			}
		}
		for _, clause := range s.wide[falsified] {
			s.work += clauseTicks * len(clause)
			switch left, last, weight := s.inspect(clause); left {
			case satisfied:
			case 0:
				return 0, false
			case 1:
				s.assign(last)
			default:
				gain += weight
			}
		}
	}
	return gain, true
}

const satisfied = -1

// inspect counts a clause's open literals, unless it is satisfied. It also returns the last of
// them, and the product of their opposites' weights.
func (s *solver) inspect(clause []cnf.Lit) (left int, last cnf.Lit, weight float32) {
	weight = 1
	for _, l := range clause {
		switch s.values[l] {
		case isTrue:
			return satisfied, never, 0
		case open:
			left, last, weight = left+1, l, weight*s.weights[l.Not()]
		}
	}
	return left, last, weight
}
