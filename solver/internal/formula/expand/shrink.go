package expand

import (
	"github.com/adsat-solver/adsat/solver/internal/formula/game"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// shrinker improves the innermost move, so that it leaves the universal player fewer clauses to aim at.
type shrinker struct {
	task     *race.Task
	improver *game.Improver
	outer    [][]int32 // of each innermost clause
	needed   []bool
}

func newShrinker(t *race.Task, m *game.Matrix) *shrinker {
	depth := m.Innermost()
	clauses := m.ClausesAt(depth)
	s := &shrinker{task: t, outer: make([][]int32, len(clauses)), needed: make([]bool, len(clauses))}
	own := make([][]int32, len(clauses))
	for c, clause := range clauses {
		s.outer[c], own[c], _ = m.Split(clause, depth)
	}
	s.improver = game.NewImprover(t, m.Blocks[depth], own)
	return s
}

func (s *shrinker) shrink(play game.Play) {
	for c, outer := range s.outer {
		s.needed[c] = !play.Satisfies(outer)
	}
	s.task.Tick(scanTicks * len(s.outer))
	s.improver.Improve(play, s.needed)
}
