package gates

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// worklist is a queue of variables without repeats.
type worklist struct {
	queue  []int32
	queued []bool
}

func (w *worklist) push(v int32) {
	if !w.queued[v] {
		w.queued[v], w.queue = true, append(w.queue, v)
	}
}

func (w *worklist) pop() int32 {
	v := w.queue[0]
	w.queued[v], w.queue = false, w.queue[1:]
	return v
}

// peel defines variables whose open clauses are exactly a gate. No later definition can use such
// a variable, so this direction is right however the variables are numbered.
func (r *recovery) peel() {
	work := worklist{queued: make([]bool, len(r.levels))}
	for v := r.vars(); v > 0; v-- {
		work.push(v)
	}
	for len(work.queue) > 0 {
		g, found := r.soleGate(work.pop())
		if !found {
			continue
		}
		r.adopt(g)
		for _, id := range g.forward {
			for _, literal := range r.clauses[id] {
				work.push(cnf.Var(literal))
			}
		}
	}
}

func (r *recovery) soleGate(v int32) (gate, bool) {
	plain, negated := r.open[slot(v)], r.open[slot(-v)]
	if !r.undefined(v) || min(plain, negated) != 1 && plain+negated > mostLocalClauses {
		return gate{}, false
	}
	positive, negative := r.openClauses(v), r.openClauses(-v)
	if !r.visible(v, positive) || !r.visible(v, negative) {
		return gate{}, false
	}
	if !r.local.load(r.clauses, v, positive, negative) {
		g, found := r.findAnd(v, positive, negative)
		return g, found && len(g.forward)+1 == len(positive)+len(negative)
	}
	if !r.local.blocked(len(positive)) {
		return gate{}, false
	}
	g, found := r.findGate(v, positive, negative)
	// As all the clauses are blocked, those outside the gate follow from it.
	g.forward, g.reverse = slices.Clone(r.openClauses(-g.output)), slices.Clone(r.openClauses(g.output))
	return g, found
}

// growth is the state of the bottom-up pass.
type growth struct {
	*recovery
	work    worklist
	known   []bool
	unknown []int32   // by clause: how many of its variables are not known
	ready   [][]int32 // by slot: the clauses in which it is the only unknown literal
}

// grow defines variables in terms of known ones. When it is stuck, it takes the lowest variable as
// an input, because encoders number inputs before gates.
func (r *recovery) grow() {
	g := growth{
		recovery: r, work: worklist{queued: make([]bool, len(r.levels))},
		known: make([]bool, len(r.levels)), unknown: make([]int32, len(r.clauses)), ready: make([][]int32, len(r.open)),
	}
	for id, clause := range r.clauses {
		g.unknown[id] = int32(len(clause))
	}
	for v := int32(1); v <= r.vars(); v++ {
		if !r.undefined(v) || r.surelyFree(v, r.openClauses(v), r.openClauses(-v)) {
			g.learn(v)
		}
	}
	for v := int32(1); v <= r.vars(); v++ {
		g.propagate()
		g.learn(v)
	}
}

func (r *recovery) surelyFree(v int32, positive, negative []int32) bool {
	if !r.local.load(r.clauses, v, positive, negative) {
		return len(positive) == 0 || len(negative) == 0
	}
	core, _ := r.local.refute(mask{})
	return core == 0 && r.local.splits <= mostLocalSplits
}

func (g *growth) propagate() {
	for len(g.work.queue) > 0 {
		if v := g.work.pop(); !g.known[v] {
			if found, ok := g.findGate(v, g.ready[slot(v)], g.ready[slot(-v)]); ok {
				g.adopt(found)
				g.learn(v)
			}
		}
	}
}

// learn makes v known.
func (g *growth) learn(v int32) {
	if g.known[v] {
		return
	}
	g.known[v] = true
	for _, side := range [2]int32{v, -v} {
		for _, id := range g.openClauses(side) {
			if g.unknown[id]--; g.unknown[id] != 1 {
				continue
			}
			clause := g.clauses[id]
			last := clause[slices.IndexFunc(clause, func(literal int32) bool { return !g.known[cnf.Var(literal)] })]
			if u := cnf.Var(last); g.undefined(u) && g.depths[id] == g.levels[u] {
				g.ready[slot(last)] = append(g.ready[slot(last)], id)
				g.work.push(u)
			}
			g.task.Tick(literalTicks * (4 + len(clause)))
		}
	}
}
