package lanes

import (
	"math"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// MaxSweeps is the longest history whose counts fit the kernels' 16 digits.
const MaxSweeps = math.MaxUint16 / Width

// attemptChance is below 1 so that free bits do not flip in lockstep.
const attemptChance = 7.0 / 8

// Costs in ticks. They are those of the widest kernels on any machine, so that runs repeat.
const (
	bitTicks      = 3
	entryTicks    = 1
	tallyTicks    = 20
	tallyRowTicks = 3
	coinTicks     = 8 * 4 * coinPlaces
)

// Chains is a Markov chain in each lane, over the assignments of one formula.
//
// A chain flips a bit unless a clause that the flip would break objects, and each such clause
// keeps quiet with a chance called the tolerance. So an assignment is visited in proportion to
// the tolerance to the power of its violated clauses, but for one shortcut: no flip breaks three.
type Chains struct {
	task    *race.Task
	account race.Account
	formula *aim.Formula
	kernels kernels
	rows    []row
	program program
	history []row // for each bit, its values after each sweep of the last run; then zeros
	sweeps  int
	tracks  []track
	counts  [aim.Choices]uint16
	coins   [2 * len(coin{})]byte
	dice    uint64
}

// ChainsFit reports whether NewChains has the memory, and the kernels' offsets the range.
func ChainsFit(t *race.Task, f *aim.Formula, sweeps int) bool {
	bytes := chainBytes(f, sweeps)
	return bytes < math.MaxUint32 && t.Room(bytes)
}

func chainBytes(f *aim.Formula, sweeps int) int64 {
	return int64(f.Bits+1)*int64(sweeps+2)*rowBytes + programBytes(f)
}

// NewChains returns chains that record the given number of sweeps a run. Call Reset before the first.
func NewChains(t *race.Task, f *aim.Formula, sweeps int) *Chains {
	c := &Chains{
		task: t, account: t.NewAccount(), formula: f, kernels: available()[0], sweeps: sweeps, dice: t.Rand().Uint64(),
		rows: workingRows(f), program: compile(t, f),
		history: alignedRows((f.Bits + 1) * sweeps),
		tracks:  make([]track, 0, aim.MaxSize),
	}
	c.account.Set(chainBytes(f, sweeps))
	attempt, _ := splitCoins(c.coins[:])
	attempt.bias(attemptChance, t.Rand())
	return c
}

// Release tells the task that the chains are no longer used.
func (c *Chains) Release() { c.account.Set(0) }

// Reset scatters the chains, and catches up with any changes to the formula's patterns.
func (c *Chains) Reset() {
	random := c.task.Rand()
	for x := range c.formula.Bits {
		for i := range len(row{}) {
			word := random.Uint64()
			c.rows[2*x][i], c.rows[2*x+1][i] = word, ^word
		}
		c.task.Tick(tallyTicks)
	}
	for a, pattern := range c.formula.Patterns {
		c.Aim(a, pattern)
	}
}

// Aim changes the pattern of clause a.
func (c *Chains) Aim(a int, pattern aim.Pattern) {
	c.formula.Patterns[a] = pattern
	for flipped, entry := range c.program.entries[a] {
		for j, bit := range c.formula.Clauses[a] {
			c.program.words[int(entry)+j] = offset(is(bit, (pattern^1<<flipped)>>j))
		}
	}
	c.task.Tick(tallyTicks)
}

// SetTolerance sets the tolerance to the nearest value that the chains can take, and returns it.
func (c *Chains) SetTolerance(tolerance float64) float64 {
	c.task.Tick(coinTicks/64 + int(tolerance*coinTicks))
	_, tolerate := splitCoins(c.coins[:])
	return tolerate.bias(tolerance, c.task.Rand())
}

// Run makes the sweeps that the next tallies count.
func (c *Chains) Run() {
	ticks := bitTicks*c.formula.Bits + entryTicks*len(c.program.words)/shortSize
	for s := range c.sweeps {
		c.dice = c.kernels.sweep(c.rows, c.program.words, c.coins[:], c.dice, c.history[s:], c.sweeps*rowBytes)
		c.task.Tick(ticks)
	}
}

// Visits returns the number of assignments that a run records.
func (c *Chains) Visits() int { return Width * c.sweeps }

// Tally counts the last run's visits to each pattern of clause a that agrees with the given one
// outside the frame. The counts are valid until the next tally.
func (c *Chains) Tally(a int, frame aim.Frame, pattern aim.Pattern) *[aim.Choices]uint16 {
	clause := c.formula.Clauses[a]
	c.tracks = c.tracks[:max(len(clause), aim.Window)]
	for i := range c.tracks {
		bit, invert := c.formula.Bits, uint32(0)
		if i < len(clause) {
			j := frame.Position(i)
			bit, invert = int(clause[j]), uint32(pattern>>j&1)-1
		}
		c.tracks[i] = track{uint32(bit * c.sweeps * rowBytes), invert}
	}
	n := &c.counts
	c.kernels.moments(c.history, c.tracks, c.sweeps, n)
	// Inclusion and exclusion, one bit at a time.
	n[0], n[2], n[4], n[6] = n[0]-n[1], n[2]-n[3], n[4]-n[5], n[6]-n[7]
	n[0], n[1], n[4], n[5] = n[0]-n[2], n[1]-n[3], n[4]-n[6], n[5]-n[7]
	n[0], n[1], n[2], n[3] = n[0]-n[4], n[1]-n[5], n[2]-n[6], n[3]-n[7]
	c.task.Tick(tallyTicks + tallyRowTicks*c.sweeps)
	return n
}
