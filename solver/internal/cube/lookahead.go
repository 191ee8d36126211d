package cube

import (
	"cmp"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// mostProbes and probeTicks bound the variables that are tried at a node, and the work on them.
	mostProbes, probeTicks = 100, 20_000_000
	literalTicks           = 5
	// leastGain keeps one side's gain in the product when the other side has none.
	leastGain = 1e-3
)

// lookahead picks the variable whose two values both shorten the clauses most, unless a trial knows
// better. It works on a normal formula, and reasons about the clauses alone: what it infers holds in
// all their models.
type lookahead struct {
	task       *race.Task
	clauses    [][]int32
	occurs     [][]int32 // clauses, by literal
	blocks     []int     // by variable
	universal  []bool    // by variable
	branchable int32     // the variables up to this one
	withTrials bool

	holds   []bool // by literal
	trail   []cnf.Lit
	reasons []cnf.Lit // the trail's literals that propagation did not find
	weights []float64 // by literal: how short the clauses are that it is in
	shares  []float64 // by variable: those of the node's trial, or nil
}

func newLookahead(t *race.Task, f *qbf.Formula, branchable int32) *lookahead {
	s := &lookahead{task: t, clauses: f.Clauses, branchable: branchable, blocks: []int{0}, universal: []bool{false}}
	for i, block := range f.Prefix {
		for range block.Vars {
			s.blocks, s.universal = append(s.blocks, i), append(s.universal, block.Universal)
		}
	}
	literals := 2 * len(s.blocks)
	s.occurs, s.holds, s.weights = make([][]int32, literals), make([]bool, literals), make([]float64, literals)
	for i, clause := range f.Clauses {
		t.Tick(4 * literalTicks * len(clause))
		for _, literal := range clause {
			s.occurs[cnf.Pack(literal)] = append(s.occurs[cnf.Pack(literal)], int32(i))
		}
	}
	return s
}

// units returns the unit clauses that propagation would act on.
func (s *lookahead) units() (units []cnf.Lit) {
	for _, clause := range s.clauses {
		if len(clause) == 1 && !s.universal[cnf.Var(clause[0])] {
			units = append(units, cnf.Pack(clause[0]))
		}
	}
	return units
}

// choose returns the variable to branch on under the given literals, and how many variables each of
// its values assigns in all. It returns 0 where the formula is true or false at sight.
func (s *lookahead) choose(given []cnf.Lit) (best int32, sizes [2]int) {
	s.undo(0)
	s.reasons = s.reasons[:0]
	for _, l := range given {
		if !s.impose(l) {
			return 0, sizes
		}
	}
	if s.withTrials {
		s.shares = s.trial()
	}
	// A failed literal may assign the best variable so far, or empty its block.
	for deadline := s.task.Ticks() + probeTicks; best == 0 || !s.isOpen(cnf.Plain(best)); {
		candidates, bestMerit := s.shortlist(), 0.0
		if len(candidates) == 0 {
			return 0, sizes
		}
		for i, v := range candidates {
			if i > 0 && s.task.Ticks() > deadline {
				break
			}
			merit, assigned, consistent := s.probe(v)
			if !consistent {
				return 0, sizes
			}
			if merit > bestMerit {
				best, bestMerit, sizes = v, merit, assigned
			}
		}
	}
	return best, sizes
}

// probe tries both values of a variable, and rules out one that fails. It then has no merit.
func (s *lookahead) probe(v int32) (merit float64, assigned [2]int, consistent bool) {
	if !s.isOpen(cnf.Plain(v)) {
		return 0, assigned, true
	}
	merit = 1
	for side, l := range [...]cnf.Lit{cnf.Plain(v), cnf.Plain(v).Not()} {
		before := len(s.trail)
		gain, consistent := s.propagate(l)
		assigned[side] = len(s.trail)
		if s.undo(before); !consistent {
			return 0, assigned, !s.universal[v] && s.impose(l.Not())
		}
		merit *= gain + leastGain
	}
	return s.rating(v, merit), assigned, true
}

// rating returns the trial's opinion of a variable in place of another, which is 0 for one in no clause.
func (s *lookahead) rating(v int32, own float64) float64 {
	if s.shares == nil || own == 0 {
		return own
	}
	return s.shares[v] + leastGain
}

// shortlist returns the most promising variables of the first block that still has a say.
func (s *lookahead) shortlist() (candidates []int32) {
	clear(s.weights)
	for _, clause := range s.clauses {
		left, _ := s.inspect(clause)
		if left == 0 {
			return nil
		}
		for _, literal := range clause {
			if l := cnf.Pack(literal); left != satisfied && s.isOpen(l) {
				s.weights[l] += weight(left)
			}
		}
	}
	promise := func(v int32) float64 {
		plain, negated := s.weights[cnf.Plain(v)], s.weights[cnf.Plain(v).Not()]
		return s.rating(v, plain*negated+leastGain*(plain+negated))
	}
	for v := int32(1); v <= s.branchable && (candidates == nil || s.blocks[v] == s.blocks[candidates[0]]); v++ {
		if promise(v) > 0 {
			candidates = append(candidates, v)
		}
	}
	slices.SortStableFunc(candidates, func(a, b int32) int { return cmp.Compare(promise(b), promise(a)) })
	return candidates[:min(len(candidates), mostProbes)]
}

// weight is that of a clause with the given number of open literals. It is never 0.
func weight(size int) float64 { return math.Ldexp(1, 4-2*min(size, 64)) }

func (s *lookahead) isOpen(l cnf.Lit) bool { return !s.holds[l] && !s.holds[l.Not()] }

func (s *lookahead) undo(length int) {
	for _, l := range s.trail[length:] {
		s.holds[l] = false
	}
	s.trail = s.trail[:length]
}

// impose makes a literal true for the rest of the node, and reports whether the formula may be true.
func (s *lookahead) impose(l cnf.Lit) bool {
	if !s.isOpen(l) {
		return s.holds[l]
	}
	s.reasons = append(s.reasons, l)
	_, consistent := s.propagate(l)
	return consistent
}

// propagate makes an open literal true with all that follows. Its gain is the weight of the clauses
// that it shortens. A universal that is a unit stays open: its player need not obey.
func (s *lookahead) propagate(l cnf.Lit) (gain float64, consistent bool) {
	head := len(s.trail)
	for s.assign(l); head < len(s.trail); head++ {
		for _, i := range s.occurs[s.trail[head].Not()] {
			switch left, last := s.inspect(s.clauses[i]); {
			case left == 0:
				return 0, false
			case left == 1 && !s.universal[last.Var()]:
				s.assign(last)
				gain += leastGain
			case left != satisfied:
				gain += weight(left)
			}
		}
	}
	return gain, true
}

func (s *lookahead) assign(l cnf.Lit) { s.holds[l], s.trail = true, append(s.trail, l) }

const satisfied = -1

// inspect counts a clause's open literals, unless it is satisfied, and returns the last of them.
func (s *lookahead) inspect(clause []int32) (left int, last cnf.Lit) {
	s.task.Tick(literalTicks * len(clause))
	for _, literal := range clause {
		if l := cnf.Pack(literal); s.holds[l] {
			return satisfied, 0
		} else if !s.holds[l.Not()] {
			left, last = left+1, l
		}
	}
	return left, last
}
