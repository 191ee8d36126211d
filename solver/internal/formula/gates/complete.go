package gates

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// peel defines variables whose open clauses are exactly a gate. No later definition can use such
// a variable, so this direction is right however the variables are numbered.
func (r *recovery) peel() {
	var work cnf.Worklist[int32]
	work.Extend(len(r.levels))
	for v := r.vars(); v > 0; v-- {
		work.Push(v)
	}
	for !work.Empty() {
		g, found := r.soleGate(work.Pop())
		if !found {
			continue
		}
		r.adopt(g)
		for _, id := range g.forward {
			for _, literal := range r.clauses[id] {
				work.Push(cnf.Var(literal))
			}
		}
	}
}

func (r *recovery) soleGate(v int32) (gate, bool) {
	plain, negated := r.open[cnf.Pack(v)], r.open[cnf.Pack(-v)]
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
	work    cnf.Worklist[int32]
	known   []bool
	unknown []int32   // by clause: how many of its variables are not known
	ready   [][]int32 // by packed literal: the clauses in which it is the only unknown literal
}

// grow defines variables in terms of known ones. When it is stuck, it takes the lowest variable as
// an input, because encoders number inputs before gates.
func (r *recovery) grow() {
	g := growth{
		recovery: r,
		known:    make([]bool, len(r.levels)), unknown: make([]int32, len(r.clauses)), ready: make([][]int32, len(r.open)),
	}
	g.work.Extend(len(r.levels))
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
	for !g.work.Empty() {
		if v := g.work.Pop(); !g.known[v] {
			if found, ok := g.findGate(v, g.ready[cnf.Pack(v)], g.ready[cnf.Pack(-v)]); ok {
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
				g.ready[cnf.Pack(last)] = append(g.ready[cnf.Pack(last)], id)
				g.work.Push(u)
			}
			g.task.Tick(literalTicks * (4 + len(clause)))
		}
	}
}
