package exact

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/chart"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	handful = 4   // branches that are looked up between two looks at what is left
	crowd   = 512 // branches from which those that hold another are dropped
	weakBy  = 2   // below the mean strength, from which a branch is asked first
	// At the first few rungs the splits are put in order. A unit of strength then counts for some
	// hundredths of a doubling of the next rung's splits.
	orderedRungs, strengthPromise = 3, 50

	visitTicks, lookupTicks, childTicks, reportTicks = 40, 6, 6, 2000
)

// rung is the march's state before one bit.
type rung struct {
	star
	table     *chart.Table
	layout    *chart.Layout
	exhausted uint64      // clauses that have no bit after this one
	outers    []outerSign // all signs of the outer clauses, the last of which stays plain
	outerKeys []chart.Key // the subsets of the outer clauses, by their number

	branches []uint64
	keys     []chart.Key // of the branches above, for this rung's table, the weak ones first
	open     []outerSign
	splits   []uint64 // that are still to be tried
	chosen   uint64
}

// outerSign is a set of negated outer clauses, with the sets of inner ones that may go with it.
type outerSign struct {
	negated uint64
	number  uint
	inner   online.Family
}

// marcher is one worker's search along a course. It commits the bits in order, and a chart tells at
// a glance which splits a branch allows.
type marcher struct {
	task    *race.Task
	pool    *pool
	rungs   []rung
	work    int // ticks that are yet to be reported
	ranked  []candidate
	scratch []chart.Key
	sides   []online.Family // of one branch, by the number of a set of its outer clauses
}

func newMarcher(t *race.Task, course *chart.Course, c *chart.Chart, p *pool) *marcher {
	graph, count := course.Graph, len(course.Bits)
	m := &marcher{task: t, pool: p, rungs: make([]rung, count+1)}
	for bit, s := range newStars(graph, count) {
		r := &m.rungs[bit]
		r.star, r.table, r.layout = s, &c.Tables[bit], &course.Layouts[bit]
		r.exhausted = ^graph.Star(^uint32(0) << (bit + 1))
		outer := s.clauses &^ s.inner
		for set := uint64(0); len(r.outerKeys) == 0 || set != 0; set = (set - outer) & outer {
			if set&^s.varying(outer) == 0 {
				r.outers = append(r.outers, outerSign{set, uint(len(r.outerKeys)), ^online.Family(0)})
			}
			r.outerKeys = append(r.outerKeys, r.layout.Key(set))
		}
		if len(r.outerKeys) > len(m.sides) {
			m.sides = make([]online.Family, len(r.outerKeys))
		}
	}
	root := &m.rungs[0]
	root.branches, root.keys = []uint64{graph.All()}, []chart.Key{root.layout.Key(graph.All())}
	return m
}

// witnessBelow searches a subtree, less the parts that it gives away. It returns the path to a
// witness, or nil.
func (m *marcher) witnessBelow(tree *subtree) path {
	level, closed := m.reach(tree.path)
	if closed {
		return m.pathTo(level)
	}
	return m.descend(level)
}

// reach follows a path, and lists the splits at its end. It stops early where all branches close.
func (m *marcher) reach(moves path) (level int, closed bool) {
	for ; level < len(moves); level++ {
		r := &m.rungs[level]
		r.chosen, r.splits = moves[level].negated, r.splits[:0]
		m.spell(level)
		if m.commit(level); len(m.rungs[level+1].branches) == 0 {
			return level + 1, true
		}
	}
	if m.rungs[level].splits = m.rungs[level].splits[:0]; m.sift(level) {
		m.list(level)
	}
	return level, false
}

func (m *marcher) pathTo(level int) path {
	moves := make(path, level, level+1)
	for i := range moves {
		moves[i] = move{i, m.rungs[i].chosen}
	}
	return moves
}

// descend tries a rung's splits.
func (m *marcher) descend(level int) path {
	r := &m.rungs[level]
	if len(r.splits) == 0 {
		return nil
	}
	if m.spell(level); level < orderedRungs && level+3 < len(m.rungs) && len(r.splits) > handful {
		m.order(level)
	}
	for len(r.splits) > 0 {
		r.chosen, r.splits = r.splits[len(r.splits)-1], r.splits[:len(r.splits)-1]
		if m.report(); m.pool.wantsWork() {
			m.serve(level)
		}
		if level+2 < len(m.rungs) && !m.sift(level+1) {
			continue
		}
		if m.commit(level); len(m.rungs[level+1].branches) == 0 {
			return m.pathTo(level + 1)
		}
		m.list(level + 1)
		if found := m.descend(level + 1); found != nil {
			return found
		}
	}
	return nil
}

// serve gives the largest untried subtrees to idle workers.
func (m *marcher) serve(level int) {
	for above := range level {
		for r := &m.rungs[above]; len(r.splits) > 0 && m.pool.wantsWork(); r.splits = r.splits[1:] {
			m.work += giftTicks
			m.pool.offer(&subtree{path: append(m.pathTo(above), move{above, r.splits[0]})})
		}
	}
}

// spell makes the keys of a rung's branches for the next rung.
func (m *marcher) spell(level int) {
	branches, next := m.rungs[level].branches, &m.rungs[level+1]
	if next.layout == nil {
		return
	}
	count := len(branches)
	keys, parted := slices.Grow(m.scratch[:0], count)[:count], slices.Grow(next.keys[:0], count)[:count]
	total := next.layout.Keys(keys, branches)
	low, high := 0, count-1
	for _, k := range keys { // without a jump, which the processor could not foresee
		parted[low], parted[high] = k, k
		weak := int(uint((k.Strength()+weakBy)*count-total) >> (bits.UintSize - 1))
		low, high = low+weak, high-1+weak
	}
	m.scratch, next.keys = keys, parted
	m.work += visitTicks + childTicks*count
}

// commit sets the next rung's branches to the open children of this one's.
func (m *marcher) commit(level int) {
	r, next := &m.rungs[level], &m.rungs[level+1]
	negated, plain, exhausted := r.chosen, r.clauses^r.chosen, r.exhausted
	children, count := slices.Grow(next.branches[:0], 2*len(r.branches))[:2*len(r.branches)], 0
	isZero := func(set uint64) int { return int((set - 1) &^ set >> 63) }
	for _, b := range r.branches {
		// A child that equals its branch holds the other child.
		sameFalse, sameTrue := isZero(b&negated), isZero(b&plain)
		children[count] = b &^ negated
		count += isZero(b&^negated&exhausted) &^ (sameFalse &^ sameTrue)
		children[count] = b &^ plain
		count += isZero(b&^plain&exhausted) &^ sameTrue
	}
	m.work += childTicks * len(r.branches)
	if children = children[:count]; count >= crowd {
		slices.Sort(children)
		children = minimal(m.task, children, func(b uint64) uint64 { return b })
	}
	next.branches = children
}

// sift finds the splits of a rung that all children of the branches above it allow, and reports
// whether there are any.
func (m *marcher) sift(level int) bool {
	r := &m.rungs[level]
	onFalse, onTrue := ^chart.Key(0), ^chart.Key(0)
	if level > 0 {
		above := &m.rungs[level-1]
		onFalse, onTrue = ^r.layout.Key(above.chosen), ^r.layout.Key(above.clauses^above.chosen)
	}
	m.work += visitTicks
	if len(r.outers) > 1 {
		return m.siftWide(r, onFalse, onTrue)
	}
	negated, plain := ^online.Family(0), ^online.Family(0)
	for keys := r.keys; len(keys) > 0; keys = keys[min(handful, len(keys)):] {
		some := keys[:min(handful, len(keys))]
		m.work += 2 * handful * lookupTicks * len(r.outerKeys)
		plain &= r.table.Sides(some, onFalse, onTrue)
		if len(r.outerKeys) == 1 {
			negated = plain
		} else {
			negated &= r.table.Sides(some, onFalse&^r.outerKeys[1], onTrue&^r.outerKeys[1])
		}
		if negated&plain.Complements() == 0 {
			return false
		}
	}
	r.open = append(r.open[:0], outerSign{inner: negated & plain.Complements()})
	return true
}

// siftWide is sift for a bit with outer clauses to vary.
func (m *marcher) siftWide(r *rung, onFalse, onTrue chart.Key) bool {
	r.open = append(r.open[:0], r.outers...)
	for _, k := range r.keys {
		if m.narrow(r, k&onFalse); len(r.open) == 0 {
			return false
		}
		m.narrow(r, k&onTrue)
	}
	return len(r.open) > 0
}

// narrow drops the splits that a branch does not allow.
func (m *marcher) narrow(r *rung, k chart.Key) {
	held := uint(k>>online.Width) & uint(len(r.outerKeys)-1)
	allowed := func(set uint) online.Family {
		m.work += 2 * lookupTicks
		negated, plain := r.table.Pair(k&^r.outerKeys[held^set], k&^r.outerKeys[set])
		return negated & plain.Complements()
	}
	listed := 2*len(r.open) > 1<<bits.OnesCount(held) // the branch has fewer splits than are open
	if listed {
		for set := held & (held - 1); ; set = (set - 1) & held & (held - 1) {
			sides := allowed(set)
			m.sides[held^set], m.sides[set] = sides.Complements(), sides
			if set == 0 {
				break
			}
		}
	}
	count := 0
	for _, o := range r.open {
		if listed {
			o.inner &= m.sides[o.number&held]
		} else {
			o.inner &= allowed(o.number & held)
		}
		if r.open[count] = o; o.inner != 0 {
			count++
		}
	}
	m.work += len(r.open)
	r.open = r.open[:count]
}

// list spells out the open splits, but for those that differ only in clauses that no branch has.
func (m *marcher) list(level int) {
	r := &m.rungs[level]
	var live uint64
	for _, b := range r.branches {
		live |= b
	}
	varying := r.varying(live)
	inner := online.Subsets(^r.absent(varying))
	for _, o := range r.open {
		if o.negated&^varying != 0 {
			continue
		}
		sets := o.inner & inner
		if o.negated == 0 && varying != 0 {
			sets &^= 1 // negating nothing lets the player satisfy every clause of the bit
		}
		for ; sets != 0; sets &= sets - 1 {
			r.splits = append(r.splits, o.negated|r.innerSets[sets.First()])
		}
	}
	m.work += childTicks * len(r.splits)
}

// order drops the splits that the next rung rules out, and puts the most promising last: those that
// leave it many splits, and no weak branch.
func (m *marcher) order(level int) {
	r, next := &m.rungs[level], &m.rungs[level+1]
	strength := func(child uint64) online.Odds { return online.Odds(m.rungs[level+2].layout.Key(child).Strength()) }
	m.ranked = m.ranked[:0]
	for _, r.chosen = range r.splits {
		if m.report(); !m.sift(level + 1) {
			continue
		}
		open, weakest := 0, online.Odds(math.MaxUint8)
		for _, o := range next.open {
			open += o.inner.Len()
		}
		m.commit(level)
		for _, child := range next.branches {
			weakest = min(weakest, strength(child))
		}
		m.ranked = append(m.ranked, candidate{move{level, r.chosen}, strengthPromise*weakest + online.Odds(100*math.Log2(float64(open)))})
	}
	slices.SortFunc(m.ranked, func(a, b candidate) int { return cmp.Compare(a.promise, b.promise) })
	r.splits = r.splits[:0]
	for _, c := range m.ranked {
		r.splits = append(r.splits, c.negated)
	}
}

// report ticks for the work done, once that is worth a call.
func (m *marcher) report() {
	if m.work >= reportTicks {
		m.task.Tick(m.work)
		m.work = 0
	}
}
