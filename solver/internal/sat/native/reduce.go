package native

import (
	"math"

	"github.com/adsat-solver/adsat/solver/internal/option"
)

// Learnt clauses fall into three tiers by their glue, and a use keeps them for a number of reductions.
const (
	keptGlue   = 2
	sparedGlue = 6
)

// usedFor returns that number.
func usedFor(glue int) uint8 {
	switch {
	case glue <= keptGlue:
		return 30
	case glue <= sparedGlue:
		return 2
	default:
		return 1
	}
}

const (
	// keptShare says that one in so many idle clauses survives a reduction.
	keptShare = 4
	// mostUsedAcrossCalls shortens the first tier's stay, as under assumptions long clauses have low glue.
	mostUsedAcrossCalls = 3
	// The search that must pass before a collection, as a multiple of its cost: one for learnt
	// clauses, and one for clauses that new units satisfy.
	reduceRatio, unitRatio = 2, 20
)

// sweepCost is about the ticks of a collection.
func (s *Solver) sweepCost() int64 { return int64(2 * sweepTicks * (len(s.arena) + len(s.values))) }

func (s *Solver) reductionDue() bool {
	c := &s.schedule
	if c.conflicts >= c.nextReduce {
		return s.ticks-c.collectedAt > reduceRatio*s.sweepCost()
	}
	return s.fixed() > c.collectedUnits && s.ticks-c.collectedAt > unitRatio*s.sweepCost()
}

// reduce removes satisfied clauses and, when that is due, learnt ones of little use.
func (s *Solver) reduce() {
	c := &s.schedule
	if s.backtrack(0); c.conflicts >= c.nextReduce {
		c.reductions++
		c.nextReduce = c.conflicts + int(float64(option.SATReduceInterval.Get(s.task))*math.Sqrt(float64(c.reductions+1)))
		s.discardUseless()
	}
	s.collect()
}

func (s *Solver) discardUseless() {
	const mostSize = 1<<24 - 1
	mostUsed := uint8(math.MaxUint8)
	if !s.inprocessor.final {
		mostUsed = mostUsedAcrossCalls
	}
	var idle []uint64 // glue, size and age, the worst last
	for r := range s.clauses() {
		switch h := s.header(r); {
		case !h.learnt() || r.binary():
		case h.used > 0:
			h.used = min(h.used, mostUsed) - 1
		default:
			idle = append(idle, uint64(h.glue)<<56|uint64(min(h.size, mostSize))<<32|uint64(^r))
		}
	}
	idle = (&sorter{keys: idle}).sort(0)
	s.work += heapTicks * len(idle)
	for _, key := range idle[len(idle)/keptShare:] {
		s.discard(^ref(key))
	}
}
