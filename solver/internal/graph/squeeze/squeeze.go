// Package squeeze is the endgame of the witness search: annealing on the exact count of solutions.
//
// The solutions are kept as disjoint cubes, so what a move removes is read off them. What it frees,
// the assignments that violate only the moved clause, takes a search. Nearly all moves free too
// much, so each clause keeps what its last search found. Later moves only trim that set, and while
// it stays large enough it rejects the clause's moves with no search at all.
//
// Invariant: the cubes are exactly the formula's solutions, and each clause's kept set, once
// trimmed by the moves since, holds only assignments that violate that clause alone.
package squeeze

import (
	"math"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/solver/internal/graph/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/cubes"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// MaxBits keeps counts within the range of a float.
const MaxBits = 1000

var (
	temperature = float64(0.08)
	offsetRate  = float64(0.1667)
	margin      = float64(2)
	maxCubes    = int(100000)
	rounds      = int(1000)
)

// Squeezer anneals one formula, run after run.
type Squeezer struct {
	task    *race.Task
	random  *rand.Rand
	noise   *aim.Noise
	formula *aim.Formula
	lister  *cubes.Lister
	offset  float64

	solutions cubes.Set
	tidy      int // cubes in the solutions when they were last listed afresh
	freed     []freed
	moves     []int32 // the clause of each move in this run
	held      []aim.Fact
	spare     cubes.Set
}

// freed is what is known of the assignments that violate one clause alone.
type freed struct {
	cubes.Set
	trimmed  int // the number of moves that the set has caught up with
	lastMove int // of the clause
}

// New returns a squeezer for a formula of up to MaxBits bits, and its lister.
func New(t *race.Task, f *aim.Formula, lister *cubes.Lister) *Squeezer {
	s := &Squeezer{
		task: t, random: t.Rand(), noise: aim.Gumbel(), formula: f, lister: lister,
		offset:    math.Exp2(float64(f.Bits) * offsetRate),
		solutions: cubes.NewSet(f.Bits), spare: cubes.NewSet(f.Bits),
		freed: make([]freed, len(f.Clauses)),
	}
	for a := range s.freed {
		s.freed[a].Set = cubes.NewSet(f.Bits)
	}
	return s
}

// Run anneals from the lister's patterns, and reports whether it has left no solution.
func (s *Squeezer) Run() bool {
	s.moves = s.moves[:0]
	for a := range s.freed {
		s.freed[a].Clear()
		s.freed[a].trimmed = 0
	}
	if !s.relist() {
		return false
	}
	for range rounds {
		for a := range s.freed {
			if s.solutions.Len() == 0 {
				return true
			}
			if s.step(a) && s.solutions.Len() > 2*s.tidy+8 && !s.relist() {
				return false
			}
		}
	}
	return s.solutions.Len() == 0
}

// relist lists the solutions afresh, which merges the cubes that moves have split.
func (s *Squeezer) relist() bool {
	complete := s.lister.Solutions(&s.solutions, s.limits(math.Inf(1)))
	s.tidy = s.solutions.Len()
	return complete
}

func (s *Squeezer) limits(count float64) cubes.Limits {
	return cubes.Limits{Count: count, Cubes: maxCubes, Ticks: 2000 * maxCubes}
}

// step offers clause a a Metropolis move on ln(count + offset), and reports whether it moved. The
// threshold is drawn first, so that the search for what the move frees can stop early.
func (s *Squeezer) step(a int) bool {
	count := s.solutions.Count
	rise := temperature * s.random.ExpFloat64()
	slack := (count + s.offset) * rise * (1 + rise/2)
	known := s.catchUp(a)
	if known.Count > slack+count {
		return false
	}
	pattern, removed := s.propose(a)
	affordable := slack + removed
	if known.Count > affordable {
		return false
	}
	// Listing more than it takes to reject this move rejects the next few as well.
	if !s.lister.Freed(a, &known.Set, s.limits(margin*affordable)) || known.Count > affordable {
		return false
	}
	s.lister.Aim(a, pattern)
	s.solutions.Carve(s.lister.Facts(a), &s.spare)
	s.solutions.Join(&known.Set)
	known.Set, s.spare = s.spare, known.Set
	s.moves = append(s.moves, int32(a))
	known.trimmed, known.lastMove = len(s.moves), len(s.moves)
	s.task.Tick(10 * s.solutions.Len())
	if s.solutions.Len() < s.tidy {
		s.tidy = s.solutions.Len()
	}
	return true
}

// catchUp trims clause a's freed set by the moves that it has missed.
func (s *Squeezer) catchUp(a int) *freed {
	known := &s.freed[a]
	ticks := 20
	for known.trimmed < len(s.moves) {
		moved := int(s.moves[known.trimmed])
		known.trimmed++
		if s.freed[moved].lastMove == known.trimmed {
			ticks += 5 + 3*known.Len()
			known.Trim(s.lister.Facts(moved))
		}
	}
	s.task.Tick(ticks)
	return known
}

// propose draws a new pattern for clause a, favouring those that remove many solutions.
func (s *Squeezer) propose(a int) (pattern aim.Pattern, removed float64) {
	clause, present := s.formula.Clauses[a], s.formula.Patterns[a]
	frame := aim.Frame{Size: len(clause)}
	pattern, s.held = present, s.held[:0]
	if len(clause) > aim.Window {
		frame.Start = s.random.IntN(len(clause))
		pattern = s.samplePattern(a)
	}
	var bits [aim.Window]int32
	for i := range clause {
		if j := frame.Position(i); i < aim.Window {
			bits[i] = clause[j]
		} else {
			s.held = append(s.held, aim.Is(clause[j], pattern>>j))
		}
	}
	var counts [aim.Choices]float64
	s.solutions.Tally(bits[:frame.Width()], s.held, &counts)
	s.task.Tick(60 + s.solutions.Len()*len(clause))
	if stay := frame.Read(present); frame.Write(pattern, stay) == present {
		counts[stay] = math.Inf(-1)
	}
	choice, _ := s.noise.Draw(counts[:1<<frame.Width()], temperature*(s.solutions.Count+s.offset), s.random.Uint64())
	return frame.Write(pattern, choice), counts[choice]
}

// samplePattern returns the pattern that clause a sees in a solution from a random cube.
func (s *Squeezer) samplePattern(a int) aim.Pattern {
	cube := s.solutions.Cube(s.random.IntN(s.solutions.Len()))
	pattern := aim.Pattern(s.random.Uint32()) & s.formula.Ones(a)
	for j, bit := range s.formula.Clauses[a] {
		if cube.Has(aim.Is(bit, ^pattern>>j)) {
			pattern ^= 1 << j
		}
	}
	return pattern
}
