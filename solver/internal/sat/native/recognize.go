package native

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

const (
	widestGate = 32
	// mostTernaries bounds the clauses of a literal that are paired to find choices.
	mostTernaries = 32
)

// gate is a conjunction of its inputs, or a choice by its first input between the other two. A parity
// is a choice between opposites.
type gate struct {
	output     cnf.Lit
	choice     bool
	start, end int32 // of its inputs
}

// equality says that an output equals a literal under a condition.
type equality struct{ condition, value cnf.Lit }

type recognizer struct {
	*Solver
	occurrences lists[ref] // of the given clauses that are not binary
	gates       []gate
	inputs      []cnf.Lit
	equalities  []equality
}

// recognizeGates returns the gates that the clauses spell out, and their inputs.
func (s *Solver) recognizeGates(end int64) ([]gate, []cnf.Lit) {
	g := recognizer{Solver: s, occurrences: s.listOccurrences(func(h *header) bool {
		return !h.learnt() && h.size > 2 && h.size <= widestGate
	})}
	for l := cnf.Lit(0); int(l) < len(s.values) && s.now() < end; l++ {
		if g.findConjunctions(l); !l.Negated() {
			g.findChoices(l)
		}
	}
	return g.gates, g.inputs
}

// note adds a gate whose inputs are the last ones, from start on.
func (g *recognizer) note(output cnf.Lit, choice bool, start int) {
	g.gates = append(g.gates, gate{output, choice, int32(start), int32(len(g.inputs))})
}

func (g *recognizer) findConjunctions(output cnf.Lit) {
	g.built = append(g.built[:0], output)
	for _, w := range g.watches.of(output.Not()) {
		if !w.clause.binary() {
			break
		}
		g.built = append(g.built, w.blocker.Not())
	}
	if g.work += literalTicks * len(g.built); len(g.built) < 3 {
		return
	}
	g.markSigns(g.built)
	for _, r := range g.occurrences.of(output) {
		if g.work += clauseTicks; !g.marked(g.clause(r)) {
			continue
		}
		start := len(g.inputs)
		for _, l := range g.clause(r) {
			if l != output {
				g.inputs = append(g.inputs, l.Not())
			}
		}
		g.note(output, false, start)
	}
	g.unmark(g.built)
}

// findChoices pairs (output ¬c ¬v) with (¬output ¬c v), and two such equalities under opposite conditions.
func (g *recognizer) findChoices(output cnf.Lit) {
	with, against := g.occurrences.of(output), g.occurrences.of(output.Not())
	if min(len(with), len(against)) < 2 || max(len(with), len(against)) > mostTernaries {
		return
	}
	g.work += clauseTicks * len(with) * len(against)
	g.equalities = g.equalities[:0]
	for _, r := range with {
		clause := g.clause(r)
		if len(clause) != 3 {
			continue
		}
		at := slices.Index(clause, output)
		a, b := clause[(at+1)%3], clause[(at+2)%3]
		for _, e := range [...]equality{{a.Not(), b.Not()}, {b.Not(), a.Not()}} {
			if slices.ContainsFunc(against, func(r ref) bool {
				other := g.clause(r)
				return len(other) == 3 && slices.Contains(other, e.condition.Not()) && slices.Contains(other, e.value)
			}) {
				g.equalities = append(g.equalities, e)
			}
		}
	}
	for _, then := range g.equalities {
		i := slices.IndexFunc(g.equalities, func(e equality) bool { return e.condition == then.condition.Not() })
		if i >= 0 && !then.condition.Negated() {
			g.inputs = append(g.inputs, then.condition, then.value, g.equalities[i].value)
			g.note(output, true, len(g.inputs)-3)
		}
	}
}
