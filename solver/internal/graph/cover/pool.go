package cover

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// pool holds the points to be covered, and keeps count of the clauses that cover each.
type pool struct {
	task    *race.Task
	formula *aim.Formula
	stride  int // words to a point's coordinates

	points    []point
	values    []uint64   // the coordinates, point after point
	columns   [][]uint64 // for each fact, the points at which it holds
	uncovered []int32
	loss      []int64 // for each clause, the weight of the points that it alone covers
	matches   []uint64
}

type point struct {
	weight int64
	covers int32
	// link is the XOR of the covering clauses, or while there are none the place in uncovered.
	link int32
}

const (
	pointBytes = 16
	pointTicks = 4
)

func newPool(t *race.Task, f *aim.Formula) *pool {
	return &pool{
		task: t, formula: f, stride: (f.Bits + 63) / 64,
		columns: make([][]uint64, 2*f.Bits), loss: make([]int64, len(f.Clauses)),
	}
}

// bytes returns the memory of the points, with their coordinates by row and twice by column.
func (p *pool) bytes() int64 { return int64(len(p.points)) * int64(pointBytes+3*8*p.stride) }

// clear forgets all points.
func (p *pool) clear() {
	p.task.Hold(-p.bytes())
	*p = *newPool(p.task, p.formula)
}

func (p *pool) coordinates(i int32) []uint64 { return p.values[int(i)*p.stride:][:p.stride] }

// add adds a random point at which some facts hold. No clause may cover any such point.
func (p *pool) add(holds func(aim.Fact) bool) {
	before, i := p.bytes(), int32(len(p.points))
	if i%64 == 0 {
		for f := range p.columns {
			p.columns[f] = append(p.columns[f], 0)
		}
	}
	for range p.stride {
		p.values = append(p.values, 0)
	}
	random, coordinates := p.task.Rand(), p.coordinates(i)
	for bit := range int32(p.formula.Bits) {
		f := aim.Is(bit, aim.Pattern(random.Uint32()))
		if holds(f.Not()) {
			f = f.Not()
		}
		coordinates[bit/64] |= uint64(f&1) << (bit % 64)
		p.columns[f][i/64] |= 1 << (i % 64)
	}
	p.points = append(p.points, point{weight: 1})
	p.uncover(i)
	p.task.Hold(p.bytes() - before)
	p.task.Tick(pointTicks * p.formula.Bits)
}

// aim moves clause a to cover the target.
func (p *pool) aim(a int, target int32) {
	p.release(a)
	var pattern aim.Pattern
	coordinates := p.coordinates(target)
	for j, bit := range p.formula.Clauses[a] {
		pattern |= aim.Pattern(coordinates[bit/64]>>(bit%64)&1) << j
	}
	p.formula.Patterns[a] = pattern
	p.claim(a)
}

// match returns the points that clause a forbids.
func (p *pool) match(a int) []uint64 {
	p.matches = append(p.matches[:0], p.columns[p.formula.Fact(a, 0)]...)
	size := len(p.formula.Clauses[a])
	for j := 1; j < size; j++ {
		for w, word := range p.columns[p.formula.Fact(a, j)][:len(p.matches)] {
			p.matches[w] &= word
		}
	}
	p.task.Tick(size*len(p.matches) + pointTicks*len(p.points)>>size)
	return p.matches
}

// release takes clause a off the points that it forbids.
func (p *pool) release(a int) {
	p.loss[a] = 0
	for w, word := range p.match(a) {
		for ; word != 0; word &= word - 1 {
			i := int32(64*w + bits.TrailingZeros64(word))
			pt := &p.points[i]
			pt.link ^= int32(a)
			switch pt.covers--; pt.covers {
			case 0:
				p.uncover(i)
			case 1:
				p.loss[pt.link] += pt.weight
			}
		}
	}
}

// claim puts clause a on the points that it forbids.
func (p *pool) claim(a int) {
	for w, word := range p.match(a) {
		for ; word != 0; word &= word - 1 {
			pt := &p.points[64*w+bits.TrailingZeros64(word)]
			switch pt.covers++; pt.covers {
			case 1:
				p.cover(pt)
				p.loss[a] += pt.weight
			case 2:
				p.loss[pt.link] -= pt.weight
			}
			pt.link ^= int32(a)
		}
	}
}

func (p *pool) uncover(i int32) {
	p.points[i].link = int32(len(p.uncovered))
	p.uncovered = append(p.uncovered, i)
}

func (p *pool) cover(pt *point) {
	last := p.uncovered[len(p.uncovered)-1]
	p.uncovered[pt.link], p.points[last].link = last, pt.link
	p.uncovered, pt.link = p.uncovered[:len(p.uncovered)-1], 0
}
