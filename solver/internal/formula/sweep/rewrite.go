package sweep

import "github.com/adsat-solver/adsat/solver/internal/aig"

// widestInspected bounds the fanins of a neighbour that the rules look into.
const widestInspected = 16

// conjunction builds the AND of fresh literals, which it overwrites. Each conjunct that is a clause is
// simplified by the others that are not: it goes if they satisfy it, and becomes its one open
// literal if they falsify the rest.
func (w *sweeper) conjunction(lits []aig.Lit) aig.Lit {
	w.implied.Clear()
	for _, l := range lits {
		if !w.isClause(l) && !w.assume(l) {
			return aig.False
		}
	}
	for i, l := range lits {
		if w.isClause(l) {
			lits[i] = w.shorten(l)
		}
	}
	return w.fresh.And(lits...)
}

func (w *sweeper) isClause(l aig.Lit) bool { return l.Negated() && len(w.conjuncts(l.Not())) > 0 }

// conjuncts returns the fanins of a narrow AND, and nothing for other literals.
func (w *sweeper) conjuncts(l aig.Lit) []aig.Lit {
	fanins := w.fresh.Fanins(l.Var())
	if l.Negated() || w.fresh.Kind(l.Var()) != aig.And || len(fanins) > widestInspected {
		return nil
	}
	w.task.Tick(edgeTicks * len(fanins))
	return fanins
}

// assume notes that a literal and its conjuncts hold, and reports false at a contradiction.
func (w *sweeper) assume(l aig.Lit) bool {
	consistent := true
	for _, part := range [2][]aig.Lit{{l}, w.conjuncts(l)} {
		for _, k := range part {
			value, known := w.implied.Get(k)
			consistent = consistent && (!known || value == aig.True)
			w.implied.Set(k, aig.True)
		}
	}
	return consistent
}

func (w *sweeper) shorten(clause aig.Lit) aig.Lit {
	shortened, open := aig.False, 0
	for _, negation := range w.conjuncts(clause.Not()) {
		switch value, known := w.implied.Get(negation); {
		case !known:
			shortened, open = negation.Not(), open+1
		case value == aig.False:
			return aig.True
		}
	}
	if open > 1 {
		return clause
	}
	return shortened
}
