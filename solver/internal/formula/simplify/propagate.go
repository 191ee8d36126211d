package simplify

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
)

// add adds a clause in its simplest form, which may be a unit, a refutation or nothing at all.
// The clause may repeat a variable. No literal may be marked.
func (p *Preprocessor) add(source []cnf.Lit) {
	if p.refuted {
		return
	}
	lits, needed := p.clean(source)
	if needed {
		lits, needed = p.subsumeForward(lits)
	}
	if !needed {
		return
	}
	lits, satisfiable := p.reduce(lits)
	switch {
	case !satisfiable:
		p.refute(lits)
	case len(lits) == 1:
		p.assign(lits[0])
	default:
		p.insert(lits)
		p.newBinaries = p.newBinaries || len(lits) == 2
		for _, l := range lits {
			p.touched.Push(l.Var())
			p.blocking.Push(l)
		}
	}
}

func (p *Preprocessor) addAll(clauses batch) {
	for lits := range clauses.all {
		p.add(lits)
		p.tick()
	}
}

// addWithout adds a copy of a clause that lacks one literal.
func (p *Preprocessor) addWithout(lits []cnf.Lit, dropped cnf.Lit) {
	p.shortened = appendWithout(p.shortened[:0], lits, dropped)
	p.add(p.shortened)
}

func appendWithout(to, lits []cnf.Lit, dropped cnf.Lit) []cnf.Lit {
	for _, l := range lits {
		if l != dropped {
			to = append(to, l)
		}
	}
	return to
}

// clean copies a clause without false and repeated literals, unless it is always true.
func (p *Preprocessor) clean(source []cnf.Lit) (lits []cnf.Lit, needed bool) {
	lits, needed = p.cleaned[:0], true
	for _, l := range source {
		if p.isTrue[l] || p.marked[l.Not()] {
			needed = false
			break
		}
		if !p.isTrue[l.Not()] && !p.marked[l] {
			p.marked[l] = true
			lits = append(lits, l)
		}
	}
	p.unmark(lits)
	p.cleaned = lits
	p.steps += 2 * len(source)
	return lits, needed
}

func (p *Preprocessor) mark(lits []cnf.Lit) {
	for _, l := range lits {
		p.marked[l] = true
	}
	p.steps += len(lits)
}

func (p *Preprocessor) unmark(lits []cnf.Lit) {
	for _, l := range lits {
		p.marked[l] = false
	}
}

// remove removes a clause and returns its literals.
func (p *Preprocessor) remove(id clauseID) []cnf.Lit {
	lits := p.erase(id)
	for _, l := range lits {
		p.touched.Push(l.Var())
		p.blocking.Push(l.Not())
		p.lostPartner[l.Not()] = true
	}
	p.changes++
	return lits
}

// refute ends the work on a clause of universal literals, which their player makes false.
func (p *Preprocessor) refute(lits []cnf.Lit) {
	p.refuted = true
	for _, l := range lits {
		p.setUnless(l.Not(), nil)
	}
}

func (p *Preprocessor) assign(l cnf.Lit) {
	p.isTrue[l] = true
	p.units = append(p.units, l)
	p.setUnless(l, nil)
}

// settle applies the cheap techniques until none is left: units, subsumption and pure literals.
// Every other technique starts from a settled formula.
func (p *Preprocessor) settle() {
	for !p.refuted {
		switch {
		case len(p.units) > 0:
			p.propagate()
		case int(p.subsumers) < len(p.clauses):
			p.subsumers++
			p.subsumeBackward(p.subsumers - 1)
		case !p.touched.Empty():
			p.review(cnf.Plain(p.touched.Pop()))
		default:
			p.collect(&p.subsumers, &p.unprobed)
			return
		}
		p.tick()
	}
}

// review assigns a variable that has become pure, and otherwise queues it for elimination.
func (p *Preprocessor) review(l cnf.Lit) {
	p.steps += 4
	if p.count[l] == 0 {
		l = l.Not()
	}
	switch pure := p.count[l.Not()] == 0; {
	case p.count[l] == 0:
	case pure && p.universal(l):
		p.assign(l.Not())
	case pure:
		p.assign(l)
	case !p.universal(l):
		p.eliminable.push(l.Var(), p.eliminationScore(l))
	}
}

// propagate finds the consequences of the pending units first and rewrites clauses afterwards, so
// that a long clause is copied once.
func (p *Preprocessor) propagate() {
	p.findUnits()
	found := len(p.units)
	for _, l := range p.units[:found] {
		for _, id := range p.occurrences(l) {
			p.remove(id)
		}
		for _, id := range p.occurrences(l.Not()) {
			p.add(p.remove(id))
			p.tick()
		}
	}
	p.units = slices.Delete(p.units, 0, found)
}

func (p *Preprocessor) findUnits() {
	p.falseLiterals = extend(p.falseLiterals, max(0, len(p.clauses)-len(p.falseLiterals)))
	isOpen := func(l cnf.Lit) bool { return !p.isTrue[l] && !p.isTrue[l.Not()] && !p.universal(l) }
	for i := 0; i < len(p.units); i++ {
		for _, id := range p.occurrences(p.units[i].Not()) {
			p.steps += 4
			if p.falseLiterals[id]++; p.falseLiterals[id] != p.clauses[id].size-1 {
				continue
			}
			if k := slices.IndexFunc(p.literals(id), isOpen); k >= 0 {
				p.assign(p.literals(id)[k])
			}
		}
		p.tick()
	}
	for _, l := range p.units {
		for _, id := range p.occurrences(l.Not()) {
			p.falseLiterals[id] = 0
		}
	}
}

// checkSettled asserts what every technique relies on.
func (p *Preprocessor) checkSettled() {
	if p.refuted {
		return
	}
	count := make([]int32, len(p.count))
	for id := range clauseID(len(p.clauses)) {
		lits := p.literals(id)
		deepest := int32(0)
		for _, l := range lits {
			invariant.Check(!p.isTrue[l] && !p.isTrue[l.Not()], "a clause holds an assigned variable")
			count[l]++
			deepest = max(deepest, p.depth(l))
		}
		invariant.Check(len(lits) != 1 && deepest%2 == 0, "a clause is a unit, or not universally reduced")
	}
	invariant.Check(slices.Equal(count, p.count), "the counts of occurrences are wrong")
	invariant.Check(!slices.Contains(p.marked, true), "a literal is left marked")
}
