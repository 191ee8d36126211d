package duel

import (
	"math"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/lanes"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// The squeeze is the duel's endgame: annealing on a list of the solutions.
//
// The solutions are listed as cubes, and the cost is ln(cubes + offset). It counts cubes and not
// solutions because one clause can forbid a cube of any size. Without the offset, the last few
// cubes would be walls that no move crosses. What a move removes is read off the list. What it
// frees, the assignments that violate only the moved clause, takes a search; so each clause
// recalls what its last search found, and stays put while enough of that survives.
//
// Invariant: the list is made afresh after every move, and holds all solutions. The rest is
// guesswork that only chooses the moves.

// outcome is how a squeeze ends.
type outcome int

// The outcomes.
const (
	refuted outcome = iota // the formula has no solution
	tooDeep                // the search for its solutions took too long, and met hardly any
	tooMany                // they took too long to list
	stalled                // the list has stopped shrinking
)

const (
	// The offset, in cubes, grows with the bits up to the option.
	offsetPerBit, leastOffset = 0.5, 3
	// openShare is the part of the bits that a cube leaves unexplored. Branching on them would
	// multiply the cubes, and seldom finds a conflict.
	openShare = 0.24
	// doubtfulCubes is the longest list whose cubes are explored in full, as they may all be empty.
	doubtfulCubes = 128
	// fewCubes is the most that a search meets when it meets hardly any.
	fewCubes = 8
	// maxCubes bounds a list's length.
	maxCubes = 20_000
	// leeway is how many times more steps than the first a later listing may take.
	leeway = 2
)

const (
	// The first temperature is heat times the grain, over the cube root of its bits.
	heat = 2.2
	// It then seeks the level at which this part of the turns are moves. A small formula needs a
	// larger part, to make this many moves in a round.
	moveRate, fewestMoves = 0.025, 2.5
	// It rises by agility in a round with no move, and stays between these multiples of the first.
	agility          = 0.02
	coldest, warmest = 0.3, 3
)

// Patience is how many steps, for each clause, a run goes on for after a record. Easy formulas gain
// by fresh starts and hard ones by long runs, so it grows by half with each run that stalls.
const firstPatience, mostPatience = 300, 5000

// squeezer anneals one formula, run after run.
type squeezer struct {
	task    *race.Task
	random  *rand.Rand
	noise   *aim.Noise
	formula *aim.Formula
	lister  *lanes.Lister

	runs                          int
	offset                        float64
	grain                         float64 // the share of the clauses that this run's temperature suits
	firstTemperature, temperature float64
	patience                      int
	listSteps                     int // that the list took to make
	limits                        lanes.Limits
	solutions                     lanes.Cubes
	spare                         lanes.Cubes
	memories                      []recollection // by clause
	moves                         []int32        // the clause of each move in this run
}

// newSqueezer returns a squeezer for f, which shares a lister with its caller.
func newSqueezer(t *race.Task, f *aim.Formula, lister *lanes.Lister) *squeezer {
	return &squeezer{
		task: t, random: t.Rand(), noise: aim.Gumbel(), formula: f, lister: lister, patience: firstPatience,
		memories: make([]recollection, len(f.Clauses)),
		offset:   min(max(offsetPerBit*float64(f.Bits), leastOffset), option.DuelOffset.Get(t)),
		limits:   lanes.Limits{Open: min(int(openShare*float64(f.Bits)), lanes.MaxOpen), Cubes: maxCubes},
	}
}

// run anneals from the formula's patterns, if it can list their solutions in the given steps. It
// goes on for as long as the list keeps setting records for shortness. While making the list once for
// each clause would take more than dear steps, it waits just that long for a record.
func (s *squeezer) run(steps, dear int) outcome {
	s.reset()
	if s.limits.Steps = steps; !s.relist() {
		if s.solutions.Len() <= fewCubes {
			return tooDeep
		}
		return tooMany
	}
	s.limits.Steps *= leeway
	clauses := len(s.formula.Clauses)
	shortest, deadline, failure := math.MaxInt, 0, stalled
	for turn := 0; s.solutions.Len() > 0; turn++ {
		// Turns count as steps, since a frozen run makes no search.
		now := turn + s.lister.Steps()
		if s.solutions.Len() < shortest {
			shortest, deadline, failure = s.solutions.Len(), now+s.patience*clauses, stalled
			if s.listSteps*clauses > dear {
				deadline, failure = now+dear, tooMany
			}
		}
		if now > deadline || s.turn(turn%clauses) && !s.relist() {
			if failure == stalled {
				s.patience = min(s.patience*3/2, mostPatience)
			}
			return failure
		}
	}
	return refuted
}

// turn gives clause a its turn, and reports whether it moved. The temperature follows the rate of
// moves: one that lets a long list shrink would freeze a short one.
func (s *squeezer) turn(a int) bool {
	f := s.formula
	s.task.Tick(turnTicks)
	// A clause much wider than most would move at every turn, for the price of a list and to little effect.
	if urgency := 2 * f.Share(a) / s.grain; urgency < 1 && s.random.Float64() > urgency {
		return false
	}
	moved, surplus := s.offer(a), -1.0
	if moved {
		surplus += min(1/moveRate, float64(len(f.Clauses))/fewestMoves)
	}
	s.temperature *= 1 - agility*surplus*f.Share(a)/f.Weight
	s.temperature = min(max(s.temperature, coldest*s.firstTemperature), warmest*s.firstTemperature)
	return moved
}

// reset begins a run. Every second one suits a single clause, each in turn, since a witness may need
// wide clauses that never settle at the typical temperature.
func (s *squeezer) reset() {
	f := s.formula
	s.grain = f.TypicalShare
	if s.runs++; s.runs%2 == 0 {
		s.grain = f.Share(s.runs / 2 % len(f.Clauses))
	}
	s.firstTemperature = heat * s.grain / math.Cbrt(float64(f.Bits))
	s.lister.Reload()
	s.moves, s.temperature = s.moves[:0], s.firstTemperature
	for a := range s.memories {
		s.lister.Clear(&s.memories[a].freed)
		s.memories[a].sifted = 0
	}
}

// relist lists the solutions afresh, and reports whether it has them all.
func (s *squeezer) relist() bool {
	began := s.lister.Steps()
	if !s.lister.Solutions(&s.solutions, s.limits) {
		return false
	}
	s.listSteps = s.lister.Steps() - began
	if s.solutions.Len() <= doubtfulCubes && s.lister.Solutions(&s.spare, lanes.Limits{Steps: s.limits.Steps}) {
		s.lister.Clear(&s.solutions)
	}
	return true
}
