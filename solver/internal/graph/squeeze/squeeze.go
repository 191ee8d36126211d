// Package squeeze is the endgame of the witness search: annealing on a list of the solutions.
package squeeze

import (
	"math"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/solver/internal/graph/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/lanes"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// MaxBits is the size of the largest formula that is worth trying.
const MaxBits = 1000

var (
	temperature = float64(0.075)
	offsetRate  = float64(8)
	margin      = float64(2)
	regrowth    = float64(1.06)
	maxCubes    = int(10000)
	maxSteps    = int(2000)
	rounds      = int(200)
	openShare   = float64(0.17)
)

// Squeezer anneals one formula, run after run.
type Squeezer struct {
	task    *race.Task
	random  *rand.Rand
	noise   *aim.Noise
	formula *aim.Formula
	lister  *lanes.Lister
	offset  float64
	open    int

	solutions lanes.Cubes
	freed     []freed
	moves     []int32 // the clause of each move in this run
	spare     lanes.Cubes
}

// freed is what is known of the assignments that violate one clause alone.
type freed struct {
	lanes.Cubes
	boost    float64
	sifted   int // the number of moves that the set has caught up with
	lastMove int // of the clause
}

// New returns a squeezer for a formula of up to MaxBits bits.
func New(t *race.Task, f *aim.Formula) *Squeezer {
	return &Squeezer{
		task: t, random: t.Rand(), noise: aim.Gumbel(), formula: f, lister: lanes.NewLister(t, f),
		offset: offsetRate * (1 + float64(f.Bits)/40),
		open:   min(int(openShare*float64(f.Bits)), lanes.MaxOpen),
		freed:  make([]freed, len(f.Clauses)),
	}
}

// Run anneals from the formula's patterns, and reports whether it has left no solution.
func (s *Squeezer) Run() bool {
	s.moves = s.moves[:0]
	for a := range s.freed {
		s.lister.Clear(&s.freed[a].Cubes)
		s.freed[a].sifted = 0
	}
	s.lister.Reload()
	if !s.relist() {
		return false
	}
	for range rounds {
		for a := range s.freed {
			if s.solutions.Len() == 0 {
				return true
			}
			if s.step(a) && !s.relist() {
				return false
			}
		}
	}
	return s.solutions.Len() == 0
}

// relist lists the solutions afresh.
func (s *Squeezer) relist() bool {
	if !s.lister.Solutions(&s.solutions, s.limits(maxCubes)) {
		return false
	}
	if s.solutions.Len() <= 8 && s.lister.Solutions(&s.spare, lanes.Limits{Steps: maxSteps}) {
		s.lister.Clear(&s.solutions)
	}
	return true
}

func (s *Squeezer) limits(cubes int) lanes.Limits {
	return lanes.Limits{Open: s.open, Cubes: cubes, Steps: maxSteps}
}

// step offers clause a a Metropolis move on ln(cubes + offset), and reports whether it moved. The
// threshold is drawn first, so that the search for what the move frees can stop early.
func (s *Squeezer) step(a int) bool {
	count := float64(s.solutions.Len())
	rise := temperature * s.random.ExpFloat64()
	slack := (count + s.offset) * rise * (1 + rise/2)
	known := s.catchUp(a)
	guess := float64(known.Len()) * known.boost
	if guess > slack+count {
		return false
	}
	pattern, removed := s.propose(a)
	affordable := slack + removed
	if guess > affordable {
		return false
	}
	known.boost = 1
	// Listing more than it takes to reject this move rejects the next few as well.
	if !s.lister.Freed(a, &known.Cubes, s.limits(int(margin*affordable))) || float64(known.Len()) > affordable {
		return false
	}
	s.lister.Aim(a, pattern)
	known.Cubes, s.solutions = s.solutions, known.Cubes
	known.Sift(s.formula, a, true)
	s.moves = append(s.moves, int32(a))
	known.sifted, known.lastMove = len(s.moves), len(s.moves)
	return true
}

// catchUp sifts clause a's freed set by the moves that it has missed.
func (s *Squeezer) catchUp(a int) *freed {
	known := &s.freed[a]
	ticks := 20
	for known.sifted < len(s.moves) {
		moved := int(s.moves[known.sifted])
		known.sifted++
		if s.freed[moved].lastMove == known.sifted {
			ticks += 30 * known.Pages()
			known.Sift(s.formula, moved, false)
			known.boost *= regrowth
		}
	}
	s.task.Tick(ticks)
	return known
}

// propose draws a new pattern for clause a, favouring those that remove many cubes.
func (s *Squeezer) propose(a int) (pattern aim.Pattern, removed float64) {
	clause, present := s.formula.Clauses[a], s.formula.Patterns[a]
	frame := aim.Frame{Size: len(clause)}
	pattern = present
	if len(clause) > aim.Window {
		frame.Start = s.random.IntN(len(clause))
		pattern = s.solutions.Sample(clause, aim.Pattern(s.random.Uint32())&s.formula.Ones(a), s.random.Uint32())
	}
	weights := s.solutions.Tally(clause, frame, pattern)
	s.task.Tick(40 + 150*s.solutions.Pages())
	if stay := frame.Read(present); frame.Write(pattern, stay) == present {
		weights[stay] = math.Inf(-1)
	}
	choice, _ := s.noise.Draw(weights[:1<<frame.Width()], temperature*(float64(s.solutions.Len())+s.offset), s.random.Uint64())
	return frame.Write(pattern, choice), weights[choice]
}
