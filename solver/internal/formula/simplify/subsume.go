package simplify

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// A clause subsumes its supersets, and strengthens a clause that would be a superset but for one
// opposite literal. Both keep the models of the matrix, so the pivot may be universal.

// longestScan bounds the lists that are searched for one clause.
const longestScan = 1000

// mayFitIn reports whether the clause with this signature may subsume or strengthen the other.
func (s signature) mayFitIn(other signature) bool {
	extra := s &^ other
	return extra&(extra-1) == 0 && extra&^other.negated() == 0
}

// subsumeForward strengthens a new clause by those in the matrix, unless they subsume it.
func (p *Preprocessor) subsumeForward(lits []cnf.Lit) (strengthened []cnf.Lit, needed bool) {
	if p.skipped&subsumption != 0 {
		return lits, true
	}
	p.mark(lits)
	for {
		opposite, found := p.findSubset(lits)
		if opposite == 0 {
			p.unmark(lits)
			return lits, !found
		}
		p.marked[opposite.Not()] = false
		i := slices.Index(lits, opposite.Not())
		lits = slices.Delete(lits, i, i+1)
	}
}

// findSubset looks for a clause whose literals are among the marked ones, but for at most one
// opposite.
func (p *Preprocessor) findSubset(lits []cnf.Lit) (opposite cnf.Lit, found bool) {
	whole := signatureOf(lits)
	for _, l := range lits {
		anchors := p.anchors[l.Var()]
		anchors = anchors[max(0, len(anchors)-longestScan):]
		p.steps += 2 + len(anchors)/2
		for _, a := range anchors {
			if a.signature.mayFitIn(whole) && !p.removed(a.id) {
				if opposite, found = p.fitsInMarked(a.id); found {
					return opposite, true
				}
			}
		}
	}
	return 0, false
}

func (p *Preprocessor) fitsInMarked(id clauseID) (opposite cnf.Lit, fits bool) {
	p.steps += 6
	for _, l := range p.literals(id) {
		if p.marked[l] {
			continue
		}
		if opposite != 0 || !p.marked[l.Not()] {
			return 0, false
		}
		opposite = l
	}
	return opposite, true
}

// victim is a clause that another subsumes, or strengthens by the opposite literal.
type victim struct {
	id       clauseID
	opposite cnf.Lit
}

// subsumeBackward removes or strengthens the older clauses that a clause fits in.
func (p *Preprocessor) subsumeBackward(id clauseID) {
	if p.removed(id) || p.skipped&subsumption != 0 {
		return
	}
	lits := p.literals(id)
	rarest := p.rarest(lits)
	if p.frequency(rarest) > longestScan {
		return
	}
	p.mark(lits)
	p.victims = p.victims[:0]
	p.findSupersets(id, rarest)
	p.findSupersets(id, rarest.Not())
	p.unmark(lits)
	for _, v := range p.victims {
		if superset := p.remove(v.id); v.opposite != 0 {
			p.addWithout(superset, v.opposite)
		}
	}
}

// findSupersets lists the victims of a marked clause among the older ones that hold l.
func (p *Preprocessor) findSupersets(id clauseID, l cnf.Lit) {
	small := p.clauses[id]
	p.steps += len(p.occurs[l])
	for _, other := range p.occurs[l] {
		if other >= id {
			return
		}
		if c := &p.clauses[other]; c.size < small.size || !small.signature.mayFitIn(c.signature) {
			continue
		}
		var shared, opposites int32
		var opposite cnf.Lit
		for _, k := range p.literals(other) {
			if p.marked[k] {
				shared++
			} else if p.marked[k.Not()] {
				opposites++
				opposite = k
			}
		}
		p.steps += int(p.clauses[other].size)
		if opposites <= 1 && shared+opposites == small.size {
			p.victims = append(p.victims, victim{other, opposite})
		}
	}
}
