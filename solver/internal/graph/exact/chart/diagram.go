package chart

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	stepTicks, copyTicks = 60, 15
	stepsATick           = 1 << 8
	fewestSlots          = 1 << 8
	// A step takes missTicks longer for each doubling of the tables from cachedSlots on.
	cachedSlots, missTicks = 1 << 16, 20
	// A memo that has been overwritten this many times over is too small.
	memoTurnover = 2
	// slotBytes is what a workshop holds for each slot: the slot, a memo entry and half a node.
	slotBytes = 4 + 16 + nodeBytes/2
	nodeBytes = 12
)

// ref is a node's place in its diagram.
type ref = uint32

// The leaves with which every diagram begins.
const (
	never ref = iota
	always
)

// node asks whether a position has clause rank-1. Ranks fall on the way down. Rank 0 is a leaf,
// whose two fields are the halves of a Family.
type node struct {
	rank          uint32
	without, with ref
}

func (n node) family() online.Family { return online.Family(n.with)<<32 | online.Family(n.without) }

// diagram is a reduced decision diagram on sets of clauses. Children stand before their parents.
type diagram struct {
	nodes []node
	root  ref
}

// The operations that a workshop remembers. Those from firstPass on depend on the star in hand.
const (
	opEither = 1 + iota
	opBoth
	opJoin
	firstPass = opJoin + online.Width
)

type memoEntry struct{ op, f, g, result uint32 }

// workshop makes one diagram at a time, so that its tables stay in the processor's cache.
type workshop struct {
	task   *race.Task
	budget *budget
	full   bool // the budget is spent, and all results are worthless
	nodes  []node
	slots  []ref // an open-addressed set of the nodes, but for the first two
	memo   []memoEntry
	places []ref
	steps  int // since the tables were cleared

	pass        uint32
	star, fixed uint64 // the clauses of the bit in hand, and those about which the pass is not to ask
}

func newWorkshop(t *race.Task, b *budget) *workshop {
	return &workshop{task: t, budget: b, slots: make([]ref, fewestSlots), memo: make([]memoEntry, fewestSlots)}
}

// close gives the workshop's memory back to the budget.
func (w *workshop) close() { w.budget.take(-int64(cap(w.slots)-fewestSlots) * slotBytes) }

// reset forgets all nodes, and makes room for about as many as are expected.
func (w *workshop) reset(expected int) {
	size := max(fewestSlots, 2<<bits.Len(uint(expected)))
	w.nodes = append(w.nodes[:0], node{}, node{0, ^ref(0), ^ref(0)})
	w.resize(size)
}

func (w *workshop) resize(size int) {
	if size > cap(w.slots) {
		if w.full = w.full || !w.budget.take(int64(size-cap(w.slots))*slotBytes); w.full {
			return
		}
		w.slots, w.memo = make([]ref, size), make([]memoEntry, size)
	}
	w.task.Tick(size/2 + copyTicks*len(w.nodes))
	w.slots, w.memo, w.steps = w.slots[:size], w.memo[:size], 0
	clear(w.slots)
	clear(w.memo)
	for i, n := range w.nodes[2:] {
		*w.slot(n) = ref(i + 2)
	}
}

func mix(a, b, c uint32) uint64 {
	high, low := bits.Mul64(uint64(a)<<32|uint64(b)^0x5851f42d, 0x9e3779b97f4a7c15+uint64(c)*0xd6e8feb86659fd92)
	return high ^ low>>32
}

// slot returns where the node is listed, or is to be.
func (w *workshop) slot(n node) *ref {
	for at := mix(n.without, n.with, n.rank); ; at++ {
		if slot := &w.slots[at&uint64(len(w.slots)-1)]; *slot == never || w.nodes[*slot] == n {
			return slot
		}
	}
}

func (w *workshop) intern(n node) ref {
	if w.full {
		return always
	}
	slot := w.slot(n)
	if *slot != never {
		return *slot
	}
	made := ref(len(w.nodes))
	*slot, w.nodes = made, append(w.nodes, n)
	if 2*len(w.nodes) > len(w.slots) {
		w.resize(2 * len(w.slots))
	}
	return made
}

func (w *workshop) ask(rank uint32, without, with ref) ref {
	if without == with {
		return with
	}
	return w.intern(node{rank, without, with})
}

func (w *workshop) leaf(f online.Family) ref {
	switch f {
	case 0:
		return never
	case ^online.Family(0):
		return always
	}
	return w.intern(node{0, uint32(f), uint32(f >> 32)})
}

func (w *workshop) entry(op uint32, f, g ref) *memoEntry {
	return &w.memo[mix(f, g, op)&uint64(len(w.memo)-1)]
}

func (w *workshop) recall(op uint32, f, g ref) (ref, bool) {
	if w.full {
		return always, true
	}
	e := w.entry(op, f, g)
	return e.result, (e.op^op)|(e.f^f)|(e.g^g) == 0
}

func (w *workshop) remember(op uint32, f, g, result ref) ref {
	*w.entry(op, f, g) = memoEntry{op, f, g, result}
	if w.steps++; w.steps%stepsATick == 0 {
		w.task.Tick(stepsATick * (stepTicks + missTicks*bits.Len(uint(len(w.slots)/cachedSlots))))
		if w.steps > memoTurnover*len(w.memo) {
			w.resize(2 * len(w.slots))
		}
	}
	return result
}

// tops returns two diagrams' first nodes, made to ask about the same clause.
func (w *workshop) tops(f, g ref) (a, b node) {
	a, b = w.nodes[f], w.nodes[g]
	rank := max(a.rank, b.rank)
	if a.rank != rank {
		a = node{rank, f, f}
	}
	if b.rank != rank {
		b = node{rank, g, g}
	}
	return a, b
}

func (w *workshop) either(f, g ref) ref {
	f, g = min(f, g), max(f, g)
	if f == never || f == g {
		return g
	} else if f == always {
		return always
	} else if known, found := w.recall(opEither, f, g); found {
		return known
	}
	a, b := w.tops(f, g)
	return w.remember(opEither, f, g, w.ask(a.rank, w.either(a.without, b.without), w.either(a.with, b.with)))
}

func (w *workshop) both(f, g ref) ref {
	f, g = min(f, g), max(f, g)
	if f == always || f == g {
		return g
	} else if f == never {
		return never
	} else if known, found := w.recall(opBoth, f, g); found {
		return known
	}
	a, b := w.tops(f, g)
	return w.remember(opBoth, f, g, w.ask(a.rank, w.both(a.without, b.without), w.both(a.with, b.with)))
}

// take begins a pass with a bit's clauses.
func (w *workshop) take(star, fixed uint64) {
	w.star, w.fixed, w.pass = star, fixed, max(w.pass+1, firstPass)
}

// split returns the positions whose part of the star can be dealt to two sides, such that f holds
// with one side and g with the other. The fixed clauses, which are in the star, are in every position.
func (w *workshop) split(f, g ref) ref {
	f, g = min(f, g), max(f, g)
	if f == never {
		return never
	}
	a, b := w.tops(f, g)
	if w.star&(1<<a.rank-1) == 0 {
		return w.both(f, g)
	} else if known, found := w.recall(w.pass, f, g); found {
		return known
	}
	clause := uint64(1) << (a.rank - 1)
	var with ref
	if w.star&clause == 0 {
		with = w.split(a.with, b.with)
	} else {
		with = w.either(w.split(a.with, b.without), w.split(a.without, b.with))
	}
	if w.fixed&clause == 0 {
		with = w.ask(a.rank, w.split(a.without, b.without), with)
	}
	return w.remember(w.pass, f, g, with)
}

// sides moves the star, of at most Width clauses, from f's questions into its leaves: each is the
// family of those subsets of the star with which f holds. The fixed clauses are in no position.
func (w *workshop) sides(f ref) ref {
	n := w.nodes[f]
	if (w.star|w.fixed)&(1<<n.rank-1) == 0 {
		return f
	} else if known, found := w.recall(w.pass, f, f); found {
		return known
	}
	result := w.sides(n.without)
	if clause := uint64(1) << (n.rank - 1); w.star&clause != 0 {
		result = w.join(uint32(bits.OnesCount64(w.star&(clause-1))), result, w.sides(n.with))
	} else if w.fixed&clause == 0 {
		result = w.ask(n.rank, result, w.sides(n.with))
	}
	return w.remember(w.pass, f, f, result)
}

// join takes from f's leaves the sets without an element, and from g's those with it.
func (w *workshop) join(element uint32, f, g ref) ref {
	if f == g {
		return f
	}
	a, b := w.tops(f, g)
	if a.rank == 0 {
		holding := online.Supersets(1 << element)
		return w.leaf(a.family()&^holding | b.family()&holding)
	} else if known, found := w.recall(opJoin+element, f, g); found {
		return known
	}
	return w.remember(opJoin+element, f, g, w.ask(a.rank, w.join(element, a.without, b.without), w.join(element, a.with, b.with)))
}

// load copies in a diagram that has no leaves but the first two.
func (w *workshop) load(d diagram) ref {
	w.task.Tick(copyTicks * len(d.nodes))
	w.places = append(w.places[:0], never, always)
	for _, n := range d.nodes[2:] {
		w.places = append(w.places, w.intern(node{n.rank, w.places[n.without], w.places[n.with]}))
	}
	return w.places[d.root]
}

// save copies out such a diagram.
func (w *workshop) save(root ref) diagram {
	w.places = append(w.places[:0], make([]ref, len(w.nodes))...)
	count := 2
	w.places[root] = always
	for i := root; i > always; i-- {
		if n := w.nodes[i]; w.places[i] != never {
			w.places[n.without], w.places[n.with] = always, always
			count++
		}
	}
	w.places[never], w.places[always] = never, always
	nodes := append(make([]node, 0, count), w.nodes[:2]...)
	for i := always + 1; i <= root; i++ {
		if n := w.nodes[i]; w.places[i] != never {
			w.places[i] = ref(len(nodes))
			nodes = append(nodes, node{n.rank, w.places[n.without], w.places[n.with]})
		}
	}
	w.task.Tick(4 * len(w.nodes))
	return diagram{nodes, w.places[root]}
}
