package reduce

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	gone = -1
	// longestScan is the size above which a clause's bits are looked up in a table.
	longestScan = 16
)

// eliminator works on positions, the occurrences of bits in the original clauses.
type eliminator struct {
	task        *race.Task
	positions   []position
	clauses     []clause
	occurrences Incidence // each bit's positions, some of them gone
	degrees     []int32
	table       map[position]int32 // the positions of long clauses

	rare, short []int32 // bits and clauses to which a rule may apply
	refuted     bool
	star        []int32 // scratch
	fetched     int32

	negated []bool // by position
	copies  []signCopy
	certify bool
	spent   []spending // only to certify
}

type position struct{ bit, clause int32 }

type clause struct {
	positions []int32 // some of them gone
	size      int32   // gone for a clause that has been dropped or merged
	inTable   bool
}

// signCopy records that two positions of one bit fell together in a resolvent.
type signCopy struct{ from, to int32 }

func newEliminator(t *race.Task, g *qbf.Graph) *eliminator {
	total := cnf.Literals(g.Clauses)
	e := &eliminator{
		task:        t,
		positions:   make([]position, 0, total),
		clauses:     make([]clause, len(g.Clauses)),
		occurrences: newIncidence(t, g, func(_, position int32) int32 { return position }),
		degrees:     make([]int32, g.Bits+1),
		table:       map[position]int32{},
		rare:        make([]int32, 0, g.Bits),
		negated:     make([]bool, total),
		certify:     t.Settings().Certify,
	}
	arena := make([]int32, total)
	for c, bits := range g.Clauses {
		own := arena[len(e.positions):][:len(bits):len(bits)]
		for i, bit := range bits {
			own[i] = int32(len(e.positions))
			e.positions = append(e.positions, position{bit, int32(c)})
		}
		e.clauses[c] = clause{positions: own, size: int32(len(bits))}
		e.noteSize(int32(c))
	}
	for bit := range int32(len(e.degrees)) {
		e.setDegree(bit, int32(len(e.occurrences.Of(bit))))
	}
	return e
}

func (e *eliminator) noteSize(c int32) {
	if size := e.clauses[c].size; size == 0 {
		e.refuted = true
	} else if size == 1 {
		e.short = append(e.short, c)
	}
}

func (e *eliminator) setDegree(bit, degree int32) {
	if e.degrees[bit] = degree; degree == 1 || degree == 2 {
		e.rare = append(e.rare, bit)
	}
}

func (e *eliminator) run() {
	unfetched := len(e.rare) // the height in rare down to which bits are in the cache
	for !e.refuted && len(e.short)+len(e.rare) > 0 {
		e.task.Tick(10 * positionTicks)
		if len(e.short) > 0 {
			if c := pop(&e.short); e.clauses[c].size == 1 {
				e.fix(c)
			}
			continue
		}
		if len(e.rare) <= unfetched {
			unfetched = max(len(e.rare)-batch, 0)
			e.fetch(e.rare[unfetched:])
		}
		switch bit := pop(&e.rare); e.degrees[bit] {
		case 1:
			e.drop(bit)
		case 2:
			e.resolve(bit)
		}
	}
}

// fetch brings the clauses of the bits into the cache, one link after the other.
func (e *eliminator) fetch(bits []int32) {
	var room [2 * batch]int32
	near := room[:2*len(bits)] // by turns positions and clauses
	sum := e.occurrences.fetch(bits)
	for i, bit := range bits {
		positions := e.occurrences.Of(bit)
		near[2*i], near[2*i+1] = positions[0], positions[len(positions)-1]
	}
	for i, p := range near {
		near[i] = max(e.positions[p].clause, 0)
	}
	for _, c := range near {
		sum += e.clauses[c].size
	}
	for i, c := range near {
		near[i] = 0
		if positions := e.clauses[c].positions; len(positions) > 0 {
			near[i] = positions[len(positions)-1]
		}
	}
	for _, p := range near {
		sum += e.positions[p].bit
	}
	e.fetched = sum
}

func pop(stack *[]int32) int32 {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}

// live overwrites a list of positions with those that are not gone.
func (e *eliminator) live(positions []int32) []int32 {
	e.task.Tick(positionTicks * len(positions))
	kept := positions[:0]
	for _, p := range positions {
		if e.positions[p].clause != gone {
			kept = append(kept, p)
		}
	}
	return kept
}

// retire takes a clause out of the graph and returns its positions.
func (e *eliminator) retire(c int32) []int32 {
	positions := e.live(e.clauses[c].positions)
	e.clauses[c] = clause{size: gone}
	return positions
}

func (e *eliminator) forget(p int32) {
	e.positions[p].clause = gone
	bit := e.positions[p].bit
	e.setDegree(bit, e.degrees[bit]-1)
}

func (e *eliminator) spend(bit, clause, merged int32) {
	if e.certify {
		e.spent = append(e.spent, spending{bit, clause, merged})
	}
}

func (e *eliminator) drop(lone int32) {
	c := e.positions[e.live(e.occurrences.Of(lone))[0]].clause
	e.spend(lone, c, gone)
	for _, p := range e.retire(c) {
		e.forget(p)
	}
}

// strike takes a position of an eliminated bit out of its clause, and returns that clause.
func (e *eliminator) strike(p int32, negated bool) int32 {
	c := e.positions[p].clause
	e.degrees[e.positions[p].bit] = 0
	e.positions[p].clause = gone
	e.clauses[c].size--
	e.negated[p] = negated
	return c
}

func (e *eliminator) fix(unit int32) {
	own := e.retire(unit)[0]
	e.spend(e.positions[own].bit, unit, gone)
	e.forget(own)
	for _, p := range e.live(e.occurrences.Of(e.positions[own].bit)) {
		e.noteSize(e.strike(p, true))
	}
}

func (e *eliminator) resolve(bit int32) {
	pair := e.live(e.occurrences.Of(bit))
	long, short := e.strike(pair[0], false), e.strike(pair[1], true)
	if e.clauses[long].size < e.clauses[short].size {
		long, short = short, long
	}
	e.spend(bit, long, short)
	e.prepare(long)
	for _, p := range e.retire(short) {
		if twin := e.find(long, e.positions[p].bit); twin != gone {
			e.copies = append(e.copies, signCopy{from: twin, to: p})
			e.forget(p)
			continue
		}
		c := &e.clauses[long]
		c.positions = append(c.positions, p)
		c.size++
		e.positions[p].clause = long
		if c.inTable {
			e.table[e.positions[p]] = p
		}
	}
	e.noteSize(long)
}

// prepare makes a clause quick to search.
func (e *eliminator) prepare(index int32) {
	c := &e.clauses[index]
	if c.inTable {
		return
	}
	c.positions = e.live(c.positions)
	if c.inTable = c.size > longestScan; c.inTable {
		for _, p := range c.positions {
			e.table[e.positions[p]] = p
		}
	}
}

// find returns the position of a live bit in a prepared clause, or gone.
func (e *eliminator) find(c, bit int32) int32 {
	e.task.Tick(4 * positionTicks)
	if e.clauses[c].inTable {
		if p, found := e.table[position{bit, c}]; found {
			return p
		}
		return gone
	}
	for _, p := range e.clauses[c].positions {
		if e.positions[p].bit == bit {
			return p
		}
	}
	return gone
}

// rest returns the clauses that are left, their indices, and their positions in order.
func (e *eliminator) rest() (clauses [][]int32, indices, survivors []int32) {
	if e.refuted {
		return [][]int32{{}}, nil, nil
	}
	var count, total int
	for _, c := range e.clauses {
		if c.size != gone {
			count++
			total += int(c.size)
		}
	}
	clauses, indices, survivors = make([][]int32, 0, count), make([]int32, 0, count), make([]int32, 0, total)
	bits := make([]int32, 0, total)
	for index, c := range e.clauses {
		if c.size == gone {
			continue
		}
		start := len(bits)
		for _, p := range e.live(c.positions) {
			survivors = append(survivors, p)
			bits = append(bits, e.positions[p].bit)
		}
		clauses = append(clauses, slices.Clip(bits[start:]))
		indices = append(indices, int32(index))
	}
	return clauses, indices, survivors
}
