package tree

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// sign is that of a position, or the one that a bit's value makes true.
type sign uint8

const (
	open sign = iota
	plain
	negated
)

func (s sign) opposite() sign { return plain + negated - s }

// position is a bit's place in a clause. Its two signs never contradict each other.
type position struct {
	bit      int32
	spent    sign // for the rest of the tree
	promised sign // while the present node is being refuted
}

func (p position) sign() sign { return p.spent | p.promised }

// signOf returns the sign that a literal makes true.
func signOf(l cnf.Lit) sign { return plain + sign(l.Sign()) }

// literal returns a bit's literal of this sign, which must not be open.
func (s sign) literal(bit int32) cnf.Lit { return cnf.Plain(bit) | cnf.Lit(s-plain) }

const (
	none          = -1
	positionTicks = 5
	visitTicks    = 3 * positionTicks
)

// board is a partial assignment on clauses whose signs are partly chosen. An open position counts
// as false once its bit has a value, since the adversary may still make it so.
type board struct {
	task      *race.Task
	incidence reduce.Incidence
	positions []position
	starts    []int32 // of each clause in positions
	around    []int32 // by bit: the positions of its clauses together

	// satisfies[bit] is 0 without a value, and otherwise the set of signs that count as true.
	satisfies []uint8
	reasons   []int32 // by bit: the clause that implied its value, or none
	trail     []int32
	scanned   int     // trail[:scanned] has been propagated
	units     []int32 // unspent clauses with one bit left

	spent []int32    // clauses, in order
	uses  [][3]int32 // by bit and sign: the spent positions
}

func newBoard(t *race.Task, g *qbf.Graph) board {
	b := board{
		task: t, incidence: reduce.NewIncidence(t, g), starts: make([]int32, 1, len(g.Clauses)+1),
		positions: make([]position, 0, cnf.Literals(g.Clauses)),
		satisfies: make([]uint8, g.Bits+1), reasons: make([]int32, g.Bits+1), uses: make([][3]int32, g.Bits+1),
		around: make([]int32, g.Bits+1),
	}
	for _, clause := range g.Clauses {
		for _, bit := range clause {
			b.positions = append(b.positions, position{bit: bit})
			b.around[bit] += int32(len(clause))
		}
		t.Tick(visitTicks * len(clause))
		b.starts = append(b.starts, int32(len(b.positions)))
	}
	return b
}

func (b *board) clause(c int32) []position { return b.positions[b.starts[c]:b.starts[c+1]] }

func (b *board) isSpent(c int32) bool { return b.positions[b.starts[c]].spent != open }

// value returns the sign that the bit's value makes true, or open.
func (b *board) value(bit int32) sign { return sign(b.satisfies[bit] >> 1) }

// clausesOf returns a bit's clauses, and charges for a visit to each.
func (b *board) clausesOf(bit int32) []int32 {
	b.task.Tick(visitTicks + positionTicks*int(b.around[bit]))
	return b.incidence.Of(bit)
}

// locate returns the bit's position in one of its clauses.
func (b *board) locate(c, bit int32) *position {
	i := b.starts[c]
	for b.positions[i].bit != bit {
		i++
	}
	return &b.positions[i]
}

// unassigned counts the clause's bits without a value. It returns none when the clause is satisfied.
func (b *board) unassigned(c int32) int {
	var count int
	var satisfied uint8
	for _, p := range b.clause(c) {
		set := b.satisfies[p.bit]
		satisfied |= set >> (p.sign() & 3)
		if set == 0 {
			count++
		}
	}
	if satisfied&1 != 0 {
		return none
	}
	return count
}

func (b *board) assign(l cnf.Lit, reason int32) {
	b.satisfies[l.Var()], b.reasons[l.Var()] = 1<<signOf(l), reason
	b.trail = append(b.trail, l.Var())
}

// undo takes the trail back to a length at which it was fully propagated.
func (b *board) undo(length int) {
	for _, bit := range b.trail[length:] {
		b.satisfies[bit] = 0
		if reason := b.reasons[bit]; reason != none {
			b.locate(reason, bit).promised = open
		}
	}
	b.trail, b.scanned = b.trail[:length], length
}

// propagate applies unit clauses, spent ones first since they cost nothing more. It returns a
// clause that is or can be made false, or else none and the worth of the clauses that it shortened.
func (b *board) propagate() (conflict int32, gain float32) {
	b.units = b.units[:0]
	for next := 0; ; next++ {
		conflict = none
		for ; b.scanned < len(b.trail); b.scanned++ {
			for _, c := range b.clausesOf(b.trail[b.scanned]) {
				switch left := b.unassigned(c); {
				case left > 1:
					gain += worth(left)
				case left == none:
				case left == 0 && b.isSpent(c):
					return c, 0
				case left == 0:
					conflict = c
				case b.isSpent(c):
					b.imply(c)
				default:
					b.units = append(b.units, c)
				}
			}
		}
		if conflict != none || next == len(b.units) {
			return conflict, gain
		}
		if b.unassigned(b.units[next]) == 1 {
			b.imply(b.units[next])
		}
	}
}

// worth values a clause by the bits that it has left.
func worth(left int) float32 { return worths[min(left, len(worths)-1)] }

var worths = [...]float32{2: 1, 3: 0.15, 4: 0.03, 5: 0.005}

// imply makes the last bit of a unit clause satisfy it.
func (b *board) imply(c int32) {
	clause := b.clause(c)
	for i := range clause {
		if p := &clause[i]; b.satisfies[p.bit] == 0 {
			if p.sign() == open {
				p.promised = b.harsherValue(p.bit)
			}
			b.assign(p.sign().literal(p.bit), c)
			return
		}
	}
}

// harsherValue returns the value of a bit that does more harm to the spent clauses.
func (b *board) harsherValue(bit int32) sign {
	const unitBonus = 8
	var harm [3]float32
	if b.uses[bit] != [3]int32{} {
		for _, c := range b.clausesOf(bit) {
			if !b.isSpent(c) {
				continue
			}
			if left := b.unassigned(c); left == 2 {
				harm[b.locate(c, bit).spent] += unitBonus
			} else if left != none {
				harm[b.locate(c, bit).spent] += worth(left - 1)
			}
		}
	}
	if harm[plain] > harm[negated] {
		return negated
	}
	return plain
}

// spend fixes a clause's signs as the trail needs them.
func (b *board) spend(c int32) {
	clause := b.clause(c)
	for i := range clause {
		p := &clause[i]
		if p.spent = p.promised; p.spent == open {
			p.spent = b.value(p.bit).opposite()
		}
		b.uses[p.bit][p.spent]++
	}
	b.spent = append(b.spent, c)
}

// reopen takes back all that has been spent.
func (b *board) reopen() {
	for _, c := range b.spent {
		clause := b.clause(c)
		for i, p := range clause {
			b.uses[p.bit][p.spent]--
			clause[i].spent = open
		}
	}
	b.spent = b.spent[:0]
}
