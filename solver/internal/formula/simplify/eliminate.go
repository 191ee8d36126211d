package simplify

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// An existential variable can be replaced by its resolvents when its clauses of one sign hold
// nothing that is bound further in: it is then set that way just when they demand it. A gate's
// clauses suffice for that, and spare the resolvents of the other clauses among themselves.

// subsumedHope times the allowed resolvents are made, in the hope that the excess is subsumed.
const subsumedHope = 3

// side holds the clauses with one literal of the pivot, those of its gate first.
type side struct {
	pivot   cnf.Lit
	clauses []clauseID
	gate    int
}

// deciding returns the clauses that say when the literal must be true.
func (s *side) deciding() []clauseID {
	if s.gate > 0 {
		return s.clauses[:s.gate]
	}
	return s.clauses
}

func (p *Preprocessor) eliminationScore(l cnf.Lit) uint32 {
	return uint32(min(int64(p.count[l])*int64(p.count[l.Not()]), math.MaxUint32))
}

// eliminateVariables tries the variables inside a level whose clauses have changed, the cheapest first.
func (p *Preprocessor) eliminateVariables(floor int32) {
	for !p.halted() {
		v := p.eliminable.pop()
		if v == 0 {
			return
		}
		p.steps += 20
		l := cnf.Plain(v)
		if p.count[l] > 0 && p.depth(l) > floor && p.eliminationScore(l) <= p.limits.resolutions && p.eliminate(l) {
			p.settle()
		}
	}
}

func (p *Preprocessor) eliminate(l cnf.Lit) bool {
	a, b := &p.sides[0], &p.sides[1]
	*a = side{pivot: l, clauses: append(a.clauses[:0], p.occurrences(l)...)}
	*b = side{pivot: l.Not(), clauses: append(b.clauses[:0], p.occurrences(l.Not())...)}
	if p.findGate(a, b); !p.decidedOutside(a) {
		if a, b = b, a; !p.decidedOutside(a) {
			return false
		}
	}
	if !p.resolve(a, b) {
		return false
	}
	p.recordElimination(a, b)
	for i := range p.sides {
		for _, id := range p.sides[i].clauses {
			p.remove(id)
		}
	}
	p.addAll(p.resolvents)
	return true
}

// recordElimination sets the variable as the first side demands, or the second if that is as good
// and makes a smaller function.
func (p *Preprocessor) recordElimination(a, b *side) {
	size := func(s *side) (literals int32) {
		for _, id := range s.deciding() {
			literals += p.clauses[id].size - 1
		}
		return literals
	}
	if p.certify && size(b) < size(a) && p.decidedOutside(b) {
		a, b = b, a
	}
	for _, id := range a.deciding() {
		p.setUnless(a.pivot, p.literals(id))
	}
	p.setUnless(b.pivot, nil)
}

// decidedOutside reports whether the side's deciding clauses hold nothing inside the pivot. A gate
// that is a constant has clauses on just one side.
func (p *Preprocessor) decidedOutside(s *side) bool {
	return s.gate > 0 || !slices.ContainsFunc(s.clauses, func(id clauseID) bool {
		p.steps += int(p.clauses[id].size)
		return !p.within(p.literals(id), p.depth(s.pivot))
	})
}

// resolve fills p.resolvents, and reports whether those that are not subsumed are within the limits.
func (p *Preprocessor) resolve(a, b *side) bool {
	p.resolvents = p.resolvents[:0]
	allowed := len(a.clauses) + len(b.clauses) + p.limits.extraClauses
	count := 0
	for i, id := range a.clauses {
		partners := b.clauses
		if i >= a.gate {
			partners = b.deciding()
		}
		added, short := p.resolveClause(id, a.pivot, partners)
		if count += added; !short || count > subsumedHope*allowed {
			return false
		}
		p.tick()
	}
	return p.someSubsumed(count-allowed, allowed)
}

// someSubsumed reports whether the matrix subsumes the needed number of resolvents. It gives up
// once it has seen more than allowed others.
func (p *Preprocessor) someSubsumed(needed, allowed int) bool {
	for lits := range p.resolvents.all {
		if needed <= 0 || allowed < 0 {
			break
		}
		p.mark(lits)
		if opposite, found := p.findSubset(lits); found && opposite == 0 {
			needed--
		} else {
			allowed--
		}
		p.unmark(lits)
		p.tick()
	}
	return needed <= 0
}

// resolveClause appends one clause's resolvents, and reports whether they are short enough.
func (p *Preprocessor) resolveClause(id clauseID, pivot cnf.Lit, partners []clauseID) (added int, short bool) {
	lits := p.literals(id)
	p.mark(lits)
	defer p.unmark(lits)
	for _, partner := range partners {
		start := len(p.resolvents)
		if !p.appendUnmarked(p.literals(partner), pivot.Not()) {
			p.resolvents = p.resolvents[:start]
			continue
		}
		p.resolvents = appendWithout(p.resolvents, lits, pivot)
		if len(p.resolvents)-start > max(p.limits.resolventSize, len(lits), int(p.clauses[partner].size)) {
			return added, false
		}
		p.resolvents = append(p.resolvents, 0)
		p.steps += len(lits)
		added++
	}
	return added, true
}

// appendUnmarked appends what a partner adds to a resolvent, or returns false at a tautology.
func (p *Preprocessor) appendUnmarked(partner []cnf.Lit, pivot cnf.Lit) bool {
	p.steps += 2 + len(partner)
	for _, k := range partner {
		switch {
		case k == pivot || p.marked[k]:
		case p.marked[k.Not()]:
			return false
		default:
			p.resolvents = append(p.resolvents, k)
		}
	}
	return true
}
