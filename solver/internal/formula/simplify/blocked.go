package simplify

// A literal blocks its clause when every resolvent on it is a tautology by a variable that is
// bound no further in. An existential one can then always satisfy the clause at no cost, so the
// clause goes; a universal one can always be made false at no cost, so the literal goes.

// mostPartners bounds the clauses that a blocking literal is resolved with.
const mostPartners = 200

// removeBlocked removes blocked clauses and blocked universal literals.
func (p *Preprocessor) removeBlocked() {
	for !p.blocking.empty() && !p.halted() {
		l := p.blocking.pop()
		if p.count[l] == 0 || p.count[l.not()] > mostPartners {
			continue
		}
		p.pending = append(p.pending[:0], p.occurrences(l)...)
		for _, id := range p.pending {
			if len(p.units) == 0 && !p.refuted && p.blocks(l, id) {
				p.unblock(l, p.remove(id))
			}
		}
		if len(p.units) > 0 {
			p.settle()
		}
	}
	p.settle()
}

func (p *Preprocessor) unblock(l lit, lits []lit) {
	if p.universal(l) {
		p.setUnless(l.not(), lits)
		p.addWithout(lits, l)
	} else {
		p.setUnless(l, lits)
	}
}

func (p *Preprocessor) blocks(l lit, id clauseID) bool {
	lits := p.literals(id)
	p.mark(lits)
	partners := p.occurrences(l.not())
	i := 0
	for i < len(partners) && p.clash(partners[i], l) != 0 {
		i++
	}
	p.unmark(lits)
	return i == len(partners)
}

// clash returns a marked literal, bound no further in than the pivot, that makes the resolvent with
// a partner a tautology, or 0.
func (p *Preprocessor) clash(partner clauseID, pivot lit) lit {
	lits := p.literals(partner)
	p.steps += 2 + len(lits)
	for _, k := range lits {
		if p.marked[k.not()] && k.not() != pivot && p.depth(k) <= p.depth(pivot) {
			return k.not()
		}
	}
	return 0
}
