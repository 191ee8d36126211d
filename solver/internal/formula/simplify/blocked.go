package simplify

import "github.com/adsat-solver/adsat/solver/internal/cnf"

// A literal blocks its clause when every resolvent on it is a tautology by a variable that is
// bound no further in. An existential one can then always satisfy the clause at no cost, so the
// clause goes; a universal one can always be made false at no cost, so the literal goes.

// mostPartners bounds the clauses that a blocking literal is resolved with.
const mostPartners = 200

// removeBlocked removes blocked clauses and blocked universal literals.
func (p *Preprocessor) removeBlocked() {
	for !p.blocking.Empty() && !p.halted() {
		l := p.blocking.Pop()
		if p.count[l] == 0 || p.count[l.Not()] > mostPartners {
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

func (p *Preprocessor) unblock(l cnf.Lit, lits []cnf.Lit) {
	if p.universal(l) {
		p.setUnless(l.Not(), lits)
		p.addWithout(lits, l)
	} else {
		p.setUnless(l, lits)
	}
}

func (p *Preprocessor) blocks(l cnf.Lit, id clauseID) bool {
	lits := p.literals(id)
	p.mark(lits)
	partners := p.occurrences(l.Not())
	i := 0
	for i < len(partners) && p.clash(partners[i], l) != 0 {
		i++
	}
	p.unmark(lits)
	return i == len(partners)
}

// clash returns a marked literal, bound no further in than the pivot, that makes the resolvent with
// a partner a tautology, or 0.
func (p *Preprocessor) clash(partner clauseID, pivot cnf.Lit) cnf.Lit {
	lits := p.literals(partner)
	p.steps += 2 + len(lits)
	for _, k := range lits {
		if p.marked[k.Not()] && k.Not() != pivot && p.depth(k) <= p.depth(pivot) {
			return k.Not()
		}
	}
	return 0
}
