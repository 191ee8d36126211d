package expand

import (
	"math"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Guesses get their share of the time while they are clearly harder to answer than the solver's
// moves, and a part of it otherwise.
const (
	harder    = 2
	minorPart = 1.0 / 9
)

// effort is the mean work of answering one kind of move.
type effort struct{ ticks, moves float64 }

func (e *effort) add(ticks int64) { e.ticks, e.moves = e.ticks+float64(ticks), e.moves+1 }

func (e effort) mean() float64 { return e.ticks / max(e.moves, 1) }

const (
	sweeps = 20
	// heat is the first sweep's temperature, over the root of a variable's mean occurrences.
	heat = 0.4
	// A clause weighs 1 plus up to stress, by how often recent answers have left it to the universals.
	stress      = 2
	stressDecay = 0.1
)

// guesser proposes moves for the universal player of a forall-exists formula by annealing. It
// seeks to leave many clauses to the existentials, and above all those that their answers avoid.
// The refinements of a formula without structure exclude little, so there this finds the winning
// move long before the solver would.
type guesser struct {
	task    *race.Task
	block   block
	occurs  [][]int32 // by the slot of a universal literal
	support []int32   // true universal literals of each clause
	weights []float64
	values  play
	hottest float64

	share           float64
	spent           int64
	guessed, solved effort
}

func newGuesser(t *race.Task, block block, outer [][]int32) *guesser {
	g := &guesser{
		task: t, block: block, occurs: occurrences(t, block, outer), values: make(play, block.end),
		support: make([]int32, len(outer)), weights: make([]float64, len(outer)), share: option.ExpandGuessShare.Get(t),
	}
	literals := 0
	for c, part := range outer {
		g.weights[c] = 1
		literals += len(part)
		for _, literal := range part {
			if g.values.holds(literal) {
				g.support[c]++
			}
		}
	}
	g.hottest = heat * math.Sqrt(float64(literals)/float64(block.size()))
	return g
}

// due reports whether guesses have had less than their share of the total work.
func (g *guesser) due(total int64) bool {
	share := g.share
	if g.guessed.mean() <= harder*g.solved.mean() {
		share *= minorPart
	}
	return float64(g.spent) < share*float64(total)
}

// guess plays a move.
func (g *guesser) guess(play play) {
	random := g.task.Rand()
	for sweep := range sweeps {
		temperature := g.hottest * float64(sweeps-1-sweep) / sweeps
		for v := g.block.first; v < g.block.end; v++ {
			literal := g.values.literal(v)
			if g.gain(literal) > -temperature*random.ExpFloat64() {
				g.flip(literal)
			}
		}
	}
	copy(play, g.values)
}

func (g *guesser) clausesWith(literal int32) []int32 { return g.occurs[g.block.slot(literal)] }

// gain returns the weight that flipping a true literal leaves to the existentials, less what it takes.
func (g *guesser) gain(literal int32) (gain float64) {
	freed, satisfied := g.clausesWith(literal), g.clausesWith(-literal)
	g.task.Tick(scanTicks * (len(freed) + len(satisfied) + 4))
	for _, c := range freed {
		if g.support[c] == 1 {
			gain += g.weights[c]
		}
	}
	for _, c := range satisfied {
		if g.support[c] == 0 {
			gain -= g.weights[c]
		}
	}
	return gain
}

func (g *guesser) flip(literal int32) {
	for _, c := range g.clausesWith(literal) {
		g.support[c]--
	}
	for _, c := range g.clausesWith(-literal) {
		g.support[c]++
	}
	g.values[cnf.Var(literal)] = literal < 0
}

// note reweighs the clauses after an answer.
func (g *guesser) note(answer *improver) {
	for c, weight := range g.weights {
		goal := 1.0
		if !answer.satisfied(c) {
			goal += stress
		}
		g.weights[c] += stressDecay * (goal - weight)
	}
	g.task.Tick(scanTicks * len(g.weights))
}
