package duel

import (
	"math"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/lanes"
)

const (
	// margin is how many times more cubes a search lists than it takes to reject the move, so
	// that they reject the clause's next few moves as well.
	margin = 1.7
	// A move takes cubes out of the others' memories, but also frees new ones, which they do not
	// see. Those are put at this many times its clause's share, or the grain if that is less.
	regrowth = 0.3
)

// Costs in ticks.
const (
	turnTicks  = 60
	siftTicks  = 60
	tallyTicks = 250
)

// recollection is what a clause recalls of the assignments that violate it alone.
type recollection struct {
	freed    lanes.Cubes
	scale    float64 // how many cubes each of those stands for
	sifted   int     // the number of moves that they have caught up with
	lastMove int     // the number of moves up to the clause's latest
}

// offer gives clause a the chance of a Metropolis move, and reports whether it moved. The threshold
// is drawn first, so that the search for what the move frees can stop early.
func (s *squeezer) offer(a int) bool {
	count := float64(s.solutions.Len())
	rise := s.temperature * s.random.ExpFloat64()
	slack := (count + s.offset) * rise * (1 + rise/2)
	guess := s.recall(a)
	if guess > slack+count {
		return false
	}
	pattern, removed := s.propose(a)
	if affordable := slack + removed; guess > affordable || !s.freesAtMost(a, affordable) {
		return false
	}
	s.lister.Aim(a, pattern)
	s.moves = append(s.moves, int32(a))
	// What the clause now forbids alone is what it has just removed.
	m := &s.memories[a]
	m.freed, s.solutions = s.solutions, m.freed
	m.freed.Sift(s.formula, a, true)
	m.sifted, m.lastMove = len(s.moves), len(s.moves)
	return true
}

// recall estimates the cubes that clause a forbids alone, after the moves since its last search.
func (s *squeezer) recall(a int) float64 {
	m := &s.memories[a]
	for m.sifted < len(s.moves) {
		moved := int(s.moves[m.sifted])
		if m.sifted++; s.memories[moved].lastMove == m.sifted && m.freed.Len() > 0 {
			m.freed.Sift(s.formula, moved, false)
			m.scale *= 1 + regrowth*min(s.formula.Share(moved), s.grain)
			s.task.Tick(siftTicks * m.freed.Pages())
		}
	}
	return m.scale * float64(m.freed.Len())
}

// freesAtMost searches for the cubes that clause a forbids alone, and reports whether they are few.
func (s *squeezer) freesAtMost(a int, cubes float64) bool {
	m, limits := &s.memories[a], s.limits
	m.scale, limits.Cubes = 1, int(margin*cubes)
	return s.lister.Freed(a, &m.freed, limits) && float64(m.freed.Len()) <= cubes
}

// propose draws a new pattern for clause a, favouring those that remove many cubes. A wide clause
// chooses in a frame, and takes its other values from a random cube.
func (s *squeezer) propose(a int) (pattern aim.Pattern, removed float64) {
	clause, present := s.formula.Clauses[a], s.formula.Patterns[a]
	frame := aim.Frame{Size: len(clause)}
	pattern = present
	if len(clause) > aim.Window {
		frame.Start = s.random.IntN(len(clause))
		pattern = s.solutions.Sample(clause, aim.Pattern(s.random.Uint32())&s.formula.Ones(a), s.random.Uint32())
	}
	weights := s.solutions.Tally(clause, frame, pattern)
	s.task.Tick(tallyTicks * s.solutions.Pages())
	if stay := frame.Read(present); frame.Write(pattern, stay) == present {
		weights[stay] = math.Inf(-1)
	}
	choice, _ := s.noise.Draw(weights[:1<<frame.Width()], s.temperature*(float64(s.solutions.Len())+s.offset), s.random.Uint64())
	return frame.Write(pattern, choice), weights[choice]
}
