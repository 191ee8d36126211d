package simplify

import "slices"

// A clause is widened, in thought only, by literals that do not change the formula's value:
//
//   - an asymmetric literal is one whose negation the other clauses imply by unit propagation
//     when the clause is false;
//   - a covered literal lies in every resolvent on an existential pivot that is no tautology, and
//     is bound no further in than the pivot.
//
// The clause goes when its widened form is subsumed or blocked.

// removeCovered tries the clauses that have changed, or lost a partner, since their last try.
func (p *Preprocessor) removeCovered() {
	due := slices.Clone(p.covering)
	clear(p.covering)
	isDue := func(l lit) bool { return due[l] }
	for id := clauseID(len(p.clauses) - 1); id >= 0 && !p.halted(); id-- {
		p.steps += 2
		if slices.ContainsFunc(p.literals(id), isDue) && p.redundant(id) {
			p.remove(id)
		}
	}
	p.settle()
}

// widening is a clause as it grows. Its literals are marked.
type widening struct {
	id         clauseID
	lits       []lit
	pivots     []lit // the literals that may block it, which asymmetric ones never do
	propagated int   // literals whose consequences have been added
	shared     []lit // scratch for the covered literals of one pivot
}

// redundant reports whether a clause may go, and then has recorded how to satisfy it.
func (p *Preprocessor) redundant(id clauseID) bool {
	w := &p.widening
	w.id, w.propagated = id, 0
	w.lits = append(w.lits[:0], p.literals(id)...)
	w.pivots = append(w.pivots[:0], w.lits...)
	p.mark(w.lits)
	recorded := len(p.trail.repairs)
	found := p.widen(w)
	if !found {
		p.trail.repairs = p.trail.repairs[:recorded]
	}
	p.unmark(w.lits)
	return found
}

func (p *Preprocessor) widen(w *widening) bool {
	lastStep := p.steps + p.limits.wideningSteps
	for i := 0; i < len(w.pivots) && p.steps < 2*lastStep; i++ {
		for ; w.propagated < len(w.lits) && p.steps < lastStep; w.propagated++ {
			if p.addAsymmetric(w, w.lits[w.propagated]) {
				return true
			}
		}
		if pivot := w.pivots[i]; !p.universal(pivot) && p.count[pivot.not()] <= mostPartners && p.addCovered(w, pivot) {
			return true
		}
	}
	return false
}

// addAsymmetric widens by the clauses that hold l, and reports whether one subsumes the result.
func (p *Preprocessor) addAsymmetric(w *widening, l lit) bool {
	if p.count[l] > mostPartners {
		return false
	}
	whole := signatureOf(w.lits)
	p.steps += len(w.lits)/2 + int(p.count[l])
	for _, id := range p.occurrences(l) {
		if extra := p.clauses[id].signature &^ whole; extra&(extra-1) != 0 || id == w.id {
			continue
		}
		switch outside, count := p.unmarkedLiterals(id); {
		case count == 0:
			return true
		case count == 1 && !p.marked[outside.not()]:
			p.marked[outside.not()] = true
			w.lits = append(w.lits, outside.not())
			whole |= 1 << (outside.not() & 63)
		}
	}
	return false
}

// unmarkedLiterals counts a clause's unmarked literals up to two, and returns one of them.
func (p *Preprocessor) unmarkedLiterals(id clauseID) (last lit, count int) {
	p.steps += 4
	for _, l := range p.literals(id) {
		if !p.marked[l] {
			if last, count = l, count+1; count == 2 {
				break
			}
		}
	}
	return last, count
}

// addCovered widens by the covered literals of a pivot, and reports whether the pivot blocks.
func (p *Preprocessor) addCovered(w *widening, pivot lit) bool {
	blocked := true
	for _, id := range p.occurrences(pivot.not()) {
		if p.clashes(id, pivot) {
			continue
		}
		partner := p.literals(id)
		if blocked {
			w.shared, blocked = append(w.shared[:0], partner...), false
		}
		p.steps += len(w.shared) * (1 + len(partner)/4)
		w.shared = slices.DeleteFunc(w.shared, func(k lit) bool {
			return p.marked[k] || p.marked[k.not()] || p.depth(k) > p.depth(pivot) || !slices.Contains(partner, k)
		})
		if len(w.shared) == 0 {
			return false
		}
	}
	if blocked {
		p.setUnless(pivot, w.lits)
		return true
	}
	// Where only a covered literal satisfies the clause, it satisfies the pivot's partners too.
	for _, k := range w.shared {
		p.setUnless(pivot, append(w.lits, k.not()))
	}
	p.mark(w.shared)
	w.lits = append(w.lits, w.shared...)
	w.pivots = append(w.pivots, w.shared...)
	return false
}
