package lookahead

import (
	"math"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

const (
	// A literal's weight says how much its clauses need it. Weights stay between leastWeight and 1,
	// so that no product overflows.
	meanWeight, leastWeight = 0.2, 0.02
	// passes is how many clauses away a weight is felt.
	passes = 2
	// probes is the number of variables that are tried at a node.
	probes = 16
	// leastGain lets a probe's other side break ties.
	leastGain = 1e-4
)

// setAside moves the satisfied ones among the first clauses behind the others, and returns how many
// the others are.
func (s *solver) setAside(first int) (unsatisfied int) {
	values, clauses := s.values, s.clauses[:first]
	for i, clause := range clauses {
		var seen value
		for _, l := range clause {
			seen |= values[l]
		}
		clauses[i], clauses[unsatisfied] = clauses[unsatisfied], clause
		unsatisfied += int(^seen / isTrue & 1)
	}
	s.work += clauseTicks * first
	return unsatisfied
}

// weigh lists the open literals and weighs them. A clause needs a literal the more, the more the
// opposites of its other literals are needed elsewhere.
func (s *solver) weigh(clauses [][]cnf.Lit) {
	weights, needs := s.weights, s.needs
	s.unassigned = s.unassigned[:0]
	for l, v := range s.values {
		if weights[l] = 1; v == open {
			weights[l] = meanWeight
			s.unassigned = append(s.unassigned, cnf.Lit(l))
		}
	}
	for range passes {
		clear(needs)
		for _, clause := range clauses {
			product := float32(1)
			for _, l := range clause {
				product *= weights[l.Not()]
			}
			for _, l := range clause {
				needs[l] += product
			}
		}
		total := float32(leastGain * leastGain)
		for _, l := range s.unassigned {
			needs[l] /= weights[l.Not()]
			total += needs[l]
		}
		scale := meanWeight * float32(len(s.unassigned)) / total
		for _, l := range s.unassigned {
			weights[l] = min(leastWeight+scale*needs[l], 1)
		}
	}
	s.work += clauseTicks * (passes*len(clauses) + len(s.values))
}

// shortlist returns a literal of each of the open variables that are most needed both ways. Any
// places left over hold never.
func (s *solver) shortlist() (literals [probes]cnf.Lit) {
	var top [probes]uint64 // weight and literal, descending
	for i := 0; i < len(s.unassigned); i += 2 {
		l := s.unassigned[i]
		if entry := uint64(math.Float32bits(s.weights[l]*s.weights[l.Not()]))<<32 | uint64(l); entry > top[probes-1] {
			for place, other := range &top {
				top[place], entry = max(entry, other), min(entry, other)
			}
		}
	}
	for place, entry := range &top {
		literals[place] = cnf.Lit(uint32(entry))
	}
	return literals
}

// probe tries both values of the shortlisted variables, and rules out those that fail. It returns
// the best literal to branch on, which a later failure may have assigned.
func (s *solver) probe() (branch cnf.Lit, consistent bool) {
	var best float32
	for _, l := range s.shortlist() {
		merit := float32(1)
		for _, side := range [...]cnf.Lit{l, l.Not()} {
			if s.values[side] != open {
				break
			}
			before := len(s.trail)
			gain, consistent := s.propagate(side)
			if s.undo(before); !consistent && !s.impose(side.Not()) {
				return never, false
			}
			merit *= gain + leastGain
		}
		if s.values[l] == open && merit > best {
			branch, best = l, merit
		}
	}
	return branch, true
}
