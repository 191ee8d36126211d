// Package cover looks for a witness by CEGAR whose candidates come from local search.
//
// A pool holds assignments that survived earlier negations, and every one must be forbidden by
// some clause. That is a weighted set cover: take a point that is not covered, re-aim at it the
// clause with the best gain minus loss, and raise the weights of those still not covered. Once all
// are, DPLL either finds another survivor or has refuted the formula.
package cover

import (
	"math"
	"math/bits"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/dpll"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// tabuSteps is how long a clause rests after a move.
	tabuSteps = 3
	// rivals is the most uncovered points that count towards a move's gain.
	rivals = 64
	// The search starts afresh when the pool's coordinates fill this much.
	maxPoolBytes = 16 << 20
)

// Costs in ticks.
const (
	clauseTicks = 4
	bitTicks    = 1
)

// Solve runs until it finds a witness.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer {
	return aim.Search(g, func(f *aim.Formula) bool {
		f.Scatter(t.Rand())
		s := &search{
			task: t, formula: f, pool: newPool(t, f),
			solver:  dpll.New(t, f),
			movedAt: make([]int, len(f.Clauses)), differs: make([]uint64, f.Bits),
		}
		for step := tabuSteps; len(s.pool.uncovered) > 0 || s.addSurvivor(); step++ {
			s.move(step)
		}
		return true
	})
}

type search struct {
	task    *race.Task
	formula *aim.Formula
	pool    *pool
	solver  *dpll.Solver
	movedAt []int    // for each clause, the step of its last move
	differs []uint64 // for each bit, the rivals that differ there from the target
}

// addSurvivor adds a solution of the formula to the pool, or reports that there is none.
func (s *search) addSurvivor() bool {
	if s.solver.Solve(math.MaxInt64) == qbf.Unsat {
		return false
	}
	if s.pool.bytes() > maxPoolBytes || s.task.ShouldShrink() {
		s.pool.clear()
	}
	s.pool.add(s.solver.Holds)
	return true
}

// move aims the best clause at a random uncovered point.
func (s *search) move(step int) {
	p := s.pool
	target := p.uncovered[s.task.Rand().IntN(len(p.uncovered))]
	others := p.uncovered[:min(len(p.uncovered), rivals)]
	s.compare(target, others)
	all := uint64(1)<<len(others) - 1
	// When every clause is resting, they take turns.
	best, top := step%len(s.movedAt), int64(math.MinInt64)
	for a, clause := range s.formula.Clauses {
		agree := all
		for _, bit := range clause {
			agree &^= s.differs[bit]
		}
		merit := -p.loss[a]
		for ; agree != 0; agree &= agree - 1 {
			merit += p.points[others[bits.TrailingZeros64(agree)]].weight
		}
		if step-s.movedAt[a] >= tabuSteps && (merit > top || merit == top && s.movedAt[a] < s.movedAt[best]) {
			best, top = a, merit
		}
	}
	s.task.Tick(clauseTicks*len(s.movedAt) + bitTicks*len(others)*s.formula.Bits)
	s.movedAt[best] = step
	p.aim(best, target)
	for _, i := range p.uncovered {
		p.points[i].weight++
	}
}

// compare fills differs in.
func (s *search) compare(target int32, others []int32) {
	clear(s.differs)
	here := s.pool.coordinates(target)
	for i, other := range others {
		for w, word := range s.pool.coordinates(other) {
			for word ^= here[w]; word != 0; word &= word - 1 {
				s.differs[64*w+bits.TrailingZeros64(word)] |= 1 << i
			}
		}
	}
}
