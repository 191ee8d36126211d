package native

import (
	"cmp"
	"math"
	"slices"
)

const (
	firstReduce  = 2000
	reduceGrowth = 500
	keptGlue     = 2 // clauses up to this glue stay for ever
	sparedGlue   = 6 // and up to this, until two reductions find them unused
	// sweepRatio is the search that must pass between two sweeps, as a multiple of a sweep's cost.
	sweepRatio = 20
)

func (s *Solver) units() int {
	if s.level() == 0 {
		return len(s.trail)
	}
	return int(s.starts[0])
}

func (s *Solver) sweepCost() int { return sweepTicks * (len(s.arena) + len(s.values)) }

// sweepDue reports whether new units make it worth removing the clauses that they satisfy.
func (s *Solver) sweepDue() bool {
	c := &s.schedule
	return s.units() > c.sweptUnits && c.ticks-c.sweptAt > sweepRatio*int64(s.sweepCost())
}

// reduce removes satisfied clauses and, when that is due, learnt ones of little use. The trail must
// be fully propagated.
func (s *Solver) reduce() {
	c := &s.schedule
	s.backtrack(0)
	if c.conflicts >= c.nextReduce {
		c.reductions++
		c.nextReduce = c.conflicts + firstReduce + int(reduceGrowth*math.Sqrt(float64(c.reductions)))
		s.markUseless()
	}
	s.keepOpenBinaries()
	s.compactArena()
	for _, l := range s.trail[c.sweptUnits:] {
		s.SetDecision(int32(l.variable()), false)
	}
	s.work += s.sweepCost()
	c.sweptUnits, c.sweptAt = len(s.trail), c.ticks+int64(s.work)
	s.account()
}

func (s *Solver) markUseless() {
	idle := s.learnts[:0]
	for _, r := range s.learnts {
		info, glue := &s.arena[r+infoWord], s.glue(r)
		switch {
		case glue <= keptGlue:
		case *info&usedFlag != 0 && glue <= sparedGlue:
			*info = *info&^usedFlag | sparedFlag
		case *info&(usedFlag|sparedFlag) != 0:
			*info &^= usedFlag | sparedFlag
		default:
			idle = append(idle, r)
		}
	}
	slices.SortFunc(idle, func(a, b ref) int {
		return cmp.Or(cmp.Compare(s.glue(b), s.glue(a)), cmp.Compare(s.arena[b+sizeWord], s.arena[a+sizeWord]), cmp.Compare(a, b))
	})
	for _, r := range idle[:len(idle)*3/4] {
		s.arena[r+infoWord] |= garbageFlag
	}
}

// keepOpenBinaries empties the watch lists of all but the binary clauses that are not satisfied.
func (s *Solver) keepOpenBinaries() {
	for l := range lit(len(s.values)) {
		list, kept := s.watches.of(l), uint32(0)
		for _, w := range list {
			if w.clause == binaryRef && s.values[l] == 0 && s.values[w.blocker] == 0 {
				list[kept] = w
				kept++
			}
		}
		s.watches.lists[l].size = kept
	}
}

// compactArena stores the remaining clauses anew, in place, without their false literals.
func (s *Solver) compactArena() {
	old := s.arena
	s.arena, s.learnts = old[:1], s.learnts[:0]
	for at := 1; at < len(old); {
		info, clause := old[at+infoWord], old[at+headerWords:][:old[at+sizeWord]]
		at += headerWords + len(clause)
		if info&garbageFlag != 0 || slices.ContainsFunc(clause, func(l lit) bool { return s.values[l] == isTrue }) {
			continue
		}
		clause = slices.DeleteFunc(clause, func(l lit) bool { return s.values[l] == isFalse })
		if r := s.attach(clause, 0); r < binaryRef {
			if s.arena[r+infoWord] = info; s.glue(r) > 0 {
				s.learnts = append(s.learnts, r)
			}
		}
	}
}
