package gates

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// reconsiderTicks is the budget of reconsider, for each clause.
const reconsiderTicks = 2000

// growth is the state of the bottom-up pass.
type growth struct {
	*recovery
	work    cnf.Worklist[int32]
	known   []bool
	unknown []int32   // by clause: how many of its variables are not known
	readers [][]int32 // by variable: the defined variables that read it
	awaited []int32   // by defined variable: how many of its inputs are not known
	ready   [][]int32 // by packed literal: the clauses in which it is the only unknown literal
}

// grow defines variables in terms of known ones. When it is stuck it takes a variable as an input.
func (r *recovery) grow() {
	g := growth{
		recovery: r,
		known:    make([]bool, len(r.levels)), unknown: make([]int32, len(r.clauses)), ready: make([][]int32, len(r.open)),
		readers: make([][]int32, len(r.levels)), awaited: make([]int32, len(r.levels)),
	}
	g.work.Extend(len(r.levels))
	for v := range int32(len(r.levels)) {
		g.noteReader(v)
	}
	for id, clause := range r.clauses {
		g.unknown[id] = int32(len(clause))
	}
	var guesses []int32
	for v := int32(1); v <= r.vars(); v++ {
		switch {
		case r.definitions[v].output != 0:
			g.work.Push(v)
		case !r.undefined(v) || r.surelyFree(v, r.openClauses(v), r.openClauses(-v)):
			g.learn(v)
		default:
			guesses = append(guesses, v)
		}
	}
	g.propagate()
	inputs, others, ands := r.classify(slices.DeleteFunc(guesses, func(v int32) bool { return g.known[v] }))
	for _, v := range slices.Concat(inputs, others, ands) {
		g.learn(v)
		g.propagate()
	}
	g.reconsider(others)
}

// reconsider defines the variables that were taken as inputs too early: those that have a gate over
// variables that do not depend on them.
func (g *growth) reconsider(guesses []int32) {
	deadline := g.task.Ticks() + reconsiderTicks*int64(len(g.clauses))
	above := make([]int32, len(g.levels)) // by variable: the last guess that it was found to depend on
	for _, v := range guesses {
		if !g.undefined(v) || g.task.Ticks() > deadline {
			continue
		}
		above[v] = v
		for pending := []int32{v}; len(pending) > 0; pending = pending[1:] {
			for _, reader := range g.readers[pending[0]] {
				if above[reader] != v {
					above[reader], pending = v, append(pending, reader)
				}
			}
			g.task.Tick(literalTicks / 2 * (1 + len(g.readers[pending[0]])))
		}
		usable := func(literal int32) []int32 {
			return slices.DeleteFunc(slices.Clone(g.openClauses(literal)), func(id int32) bool {
				isAbove := func(k int32) bool { return k != literal && above[cnf.Var(k)] == v }
				return g.depths[id] > g.levels[v] || slices.ContainsFunc(g.clauses[id], isAbove)
			})
		}
		g.tryGate(v, usable(v), usable(-v))
	}
}

// tryGate defines v if some of the clauses are a gate.
func (g *growth) tryGate(v int32, positive, negative []int32) bool {
	found, ok := g.findGate(v, positive, negative)
	if ok {
		g.adopt(found)
		g.noteReader(v)
	}
	return ok
}

func (g *growth) noteReader(v int32) {
	g.eachInput(g.definitions[v], func(literal int32) {
		input := cnf.Var(literal)
		if g.readers[input] = append(g.readers[input], v); !g.known[input] {
			g.awaited[v]++
		}
	})
}

// classify sorts variables by how much they look like gates: those that only other variables' ANDs
// could fix, those that other clauses fix, and the outputs of ANDs. Each list stays in order, since
// encoders tend to number inputs before gates.
func (r *recovery) classify(vars []int32) (inputs, others, ands []int32) {
	claimed := make([]bool, len(r.clauses))
	vars = slices.DeleteFunc(vars, func(v int32) bool {
		and, found := r.findAnd(v, r.openClauses(v), r.openClauses(-v))
		if !found || len(and.forward) < 2 {
			return false
		}
		for _, id := range slices.Concat(and.forward, and.reverse) {
			claimed[id] = true
		}
		ands = append(ands, v)
		return true
	})
	unclaimed := func(literal int32) []int32 {
		return slices.DeleteFunc(slices.Clone(r.openClauses(literal)), func(id int32) bool { return claimed[id] })
	}
	for _, v := range vars {
		if r.surelyFree(v, unclaimed(v), unclaimed(-v)) {
			inputs = append(inputs, v)
		} else {
			others = append(others, v)
		}
	}
	return inputs, others, ands
}

func (r *recovery) surelyFree(v int32, positive, negative []int32) bool {
	if !r.load(v, positive, negative) {
		return len(positive) == 0 || len(negative) == 0
	}
	core, _ := r.local.refute(mask{})
	return core == 0 && r.local.splits <= mostLocalSplits
}

func (g *growth) propagate() {
	for !g.work.Empty() {
		switch v := g.work.Pop(); {
		case g.known[v] || g.awaited[v] > 0:
		case !g.undefined(v) || g.tryGate(v, g.ready[cnf.Pack(v)], g.ready[cnf.Pack(-v)]):
			g.learn(v)
		}
	}
}

// learn makes v known.
func (g *growth) learn(v int32) {
	if g.known[v] {
		return
	}
	g.known[v] = true
	for _, reader := range g.readers[v] {
		if g.awaited[reader]--; g.awaited[reader] == 0 {
			g.work.Push(reader)
		}
	}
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
