package simplify

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// An innermost universal variable is expanded by keeping its clauses for one value and adding a
// copy for the other, with fresh existentials. Only the scopes that it occurs in are copied, and
// only those where it has both signs.

// scope is a set of clauses that are connected through the innermost existentials.
type scope struct {
	clauses  []clauseID
	literals int
	spent    bool // changed by an expansion, so clauses is out of date
}

// expansion is the plan for one universal variable.
type expansion struct {
	l      cnf.Lit
	scopes []occupied
	growth int // in literals
}

// occupied is a scope in which a universal occurs.
type occupied struct {
	*scope
	signs    [2]bool
	literals int // of the clauses that hold the universal
}

func (o occupied) copied() bool { return o.signs[0] && o.signs[1] }

// expandUniversals expands the cheapest innermost universals, as far as their scopes are disjoint
// and the limits allow.
func (p *Preprocessor) expandUniversals() {
	level := p.mergeBlocks()
	if p.settle(); level == 0 || p.halted() {
		return
	}
	plans := p.planExpansions(level)
	slices.SortStableFunc(plans, func(a, b expansion) int { return cmp.Compare(a.growth, b.growth) })
	for _, plan := range plans {
		// A much dearer plan waits, since simplifying after the cheap ones may lower its price.
		affordable := min(p.limits.expansionGrowth, 2*plans[0].growth, max(0, p.limits.literals-p.liveLiterals))
		if p.halted() || plan.growth > affordable {
			break
		}
		if !slices.ContainsFunc(plan.scopes, func(o occupied) bool { return o.spent }) {
			p.expand(plan)
		}
	}
	p.settle()
}

func (p *Preprocessor) planExpansions(level int32) []expansion {
	var plans []expansion
	planOf := make([]int32, len(p.level)) // one more than the index
	for _, s := range p.findScopes(level) {
		for _, id := range s.clauses {
			lits := p.literals(id)
			for _, l := range lits {
				if p.depth(l) != level {
					continue
				}
				if planOf[l.Var()] == 0 {
					plans = append(plans, expansion{l: cnf.Plain(l.Var())})
					planOf[l.Var()] = int32(len(plans))
				}
				plans[planOf[l.Var()]-1].count(s, l, len(lits))
			}
		}
		p.steps += s.literals
		p.tick()
	}
	for i := range plans {
		for _, o := range plans[i].scopes {
			if o.copied() {
				plans[i].growth += o.scope.literals - o.literals
			}
		}
	}
	return plans
}

// count notes an occurrence in a clause of the given size. Scopes come one after the other.
func (e *expansion) count(s *scope, l cnf.Lit, size int) {
	if len(e.scopes) == 0 || e.scopes[len(e.scopes)-1].scope != s {
		e.scopes = append(e.scopes, occupied{scope: s})
	}
	last := &e.scopes[len(e.scopes)-1]
	last.signs[l.Sign()] = true
	last.literals += size
}

// findScopes groups the clauses that hold an existential inside the given level.
func (p *Preprocessor) findScopes(level int32) (scopes []*scope) {
	reached, taken := make([]bool, len(p.level)), make([]bool, len(p.clauses))
	var s *scope
	reach := func(l cnf.Lit) {
		if reached[l.Var()] || p.depth(l) <= level {
			return
		}
		reached[l.Var()] = true
		for _, k := range [2]cnf.Lit{l, l.Not()} {
			for _, id := range p.occurrences(k) {
				if !taken[id] {
					taken[id] = true
					s.clauses = append(s.clauses, id)
				}
			}
		}
	}
	for v := int32(1); v <= p.variables(); v++ {
		if reached[v] || p.level[v] <= level || p.frequency(cnf.Plain(v)) == 0 {
			continue
		}
		s = &scope{}
		reach(cnf.Plain(v))
		for i := 0; i < len(s.clauses); i++ {
			lits := p.literals(s.clauses[i])
			for _, l := range lits {
				reach(l)
			}
			s.literals += len(lits)
			p.steps += 3 * len(lits)
			p.tick()
		}
		scopes = append(scopes, s)
	}
	return scopes
}

// expand lets the old existentials serve where the universal is false, and twins where it is true.
func (p *Preprocessor) expand(plan expansion) {
	var before, after batch
	twins := map[int32]int32{}
	for _, o := range plan.scopes {
		o.spent = true
		for _, id := range o.clauses {
			lits := p.literals(id)
			before = before.with(lits)
			var held cnf.Lit // the universal's literal in this clause
			if i := slices.IndexFunc(lits, func(l cnf.Lit) bool { return l.Var() == plan.l.Var() }); i >= 0 {
				held = lits[i]
				p.remove(id)
			} else if !o.copied() {
				continue
			}
			start := len(after)
			after = append(appendWithout(after, lits, held), 0)
			if held != plan.l && o.copied() {
				p.renameInner(after[start:len(after)-1], p.depth(plan.l), twins)
			}
		}
	}
	p.recordExpansion(plan.l, before, twins)
	p.addAll(after)
}

// renameInner replaces the variables inside a level by their twins, which it makes as needed.
func (p *Preprocessor) renameInner(lits []cnf.Lit, level int32, twins map[int32]int32) {
	p.steps += 8 * len(lits)
	for i, l := range lits {
		if p.depth(l) <= level {
			continue
		}
		twin, known := twins[l.Var()]
		if !known {
			p.addVariables(1)
			twin = p.variables()
			twins[l.Var()], p.level[twin] = twin, p.depth(l)
		}
		lits[i] = cnf.Plain(twin) | l.Sign()
	}
}
