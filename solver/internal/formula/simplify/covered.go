package simplify

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// A literal that lies in every resolvent on an existential pivot, tautologies aside, is covered if
// it is bound no further in than the pivot. Adding it to the clause keeps the formula's value, and
// may lead to a clause that is implied or blocked.

// coverage is scratch space for one clause.
type coverage struct {
	pivots  []cnf.Lit
	clashes []cnf.Lit // the false literals that make resolvents on the pivot tautologies
	shared  []cnf.Lit // the pivot's covered literals
}

// covered reports whether a clause that the prober has made false may go, and then has recorded
// how to satisfy it. It leaves levels open.
func (p *Preprocessor) covered(lits []cnf.Lit) bool {
	c, recorded := &p.coverage, len(p.trails[0].repairs)
	c.pivots = append(c.pivots[:0], lits...)
	for i := 0; i < len(c.pivots) && p.steps <= p.prober.lastStep+p.limits.probeSteps; i++ {
		pivot := c.pivots[i]
		if p.universal(pivot) || p.count[pivot.Not()] > mostPartners {
			continue
		}
		if p.comparePartners(c, pivot) {
			p.setUnless(pivot, c.clashes)
			return true
		}
		if p.addCovered(c, pivot) {
			return true
		}
	}
	p.trails[0].repairs = p.trails[0].repairs[:recorded]
	return false
}

// comparePartners finds the pivot's covered literals, unless it is blocking.
func (p *Preprocessor) comparePartners(c *coverage, pivot cnf.Lit) (blocking bool) {
	c.clashes, c.shared = c.clashes[:0], c.shared[:0]
	for _, id := range p.occurrences(pivot.Not()) {
		if clash := p.clash(id, pivot); clash != 0 {
			c.clashes = append(c.clashes, clash)
			continue
		}
		if len(c.shared) == 0 {
			c.shared = p.appendOpen(c.shared, id, pivot)
		} else {
			c.shared = p.intersect(c.shared, id)
		}
		if len(c.shared) == 0 {
			return false
		}
	}
	return len(c.shared) == 0
}

// appendOpen appends a partner's unassigned literals that are bound no further in than the pivot.
func (p *Preprocessor) appendOpen(to []cnf.Lit, partner clauseID, pivot cnf.Lit) []cnf.Lit {
	lits, level := p.literals(partner), p.depth(pivot)
	for _, k := range lits {
		if !p.marked[k] && !p.marked[k.Not()] && p.depth(k) <= level {
			to = append(to, k)
		}
	}
	p.steps += len(lits)
	return to
}

// intersect keeps those of the unassigned literals that a clause holds.
func (p *Preprocessor) intersect(unassigned []cnf.Lit, id clauseID) []cnf.Lit {
	kept, lits, folded := unassigned[:0], p.literals(id), p.clauses[id].signature
	for _, k := range unassigned {
		if folded>>(k&63)&1 == 1 && slices.Contains(lits, k) {
			kept = append(kept, k)
		}
	}
	p.steps += len(unassigned) + len(kept)*len(lits)/4
	return kept
}

// addCovered makes the covered literals false, and reports whether that leads to a conflict.
func (p *Preprocessor) addCovered(c *coverage, pivot cnf.Lit) bool {
	p.openLevel()
	for _, k := range c.shared {
		// Where only a covered literal satisfies the wider clause, it satisfies the other partners.
		p.setUnless(pivot, append(c.clashes, k.Not()))
		p.falsify(k, noClause)
	}
	c.pivots = append(c.pivots, c.shared...)
	return p.probe()
}
