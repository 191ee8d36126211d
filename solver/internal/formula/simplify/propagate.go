package simplify

import "slices"

// add adds a clause in its simplest form, which may be a unit, a refutation or nothing at all.
// The clause may repeat a variable. No literal may be marked.
func (p *Preprocessor) add(source []lit) {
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
			p.touched.push(l.variable())
			p.blocking.push(l)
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
func (p *Preprocessor) addWithout(lits []lit, dropped lit) {
	p.shortened = appendWithout(p.shortened[:0], lits, dropped)
	p.add(p.shortened)
}

func appendWithout(to, lits []lit, dropped lit) []lit {
	for _, l := range lits {
		if l != dropped {
			to = append(to, l)
		}
	}
	return to
}

// clean copies a clause without false and repeated literals, unless it is always true.
func (p *Preprocessor) clean(source []lit) (lits []lit, needed bool) {
	lits, needed = p.cleaned[:0], true
	for _, l := range source {
		if p.isTrue[l] || p.marked[l.not()] {
			needed = false
			break
		}
		if !p.isTrue[l.not()] && !p.marked[l] {
			p.marked[l] = true
			lits = append(lits, l)
		}
	}
	p.unmark(lits)
	p.cleaned = lits
	p.steps += 2 * len(source)
	return lits, needed
}

func (p *Preprocessor) mark(lits []lit) {
	for _, l := range lits {
		p.marked[l] = true
	}
	p.steps += len(lits)
}

func (p *Preprocessor) unmark(lits []lit) {
	for _, l := range lits {
		p.marked[l] = false
	}
}

// remove removes a clause and returns its literals.
func (p *Preprocessor) remove(id clauseID) []lit {
	lits := p.erase(id)
	for _, l := range lits {
		p.touched.push(l.variable())
		p.blocking.push(l.not())
		p.lostPartner[l.not()] = true
	}
	p.changes++
	return lits
}

// refute ends the work on a clause of universal literals, which their player makes false.
func (p *Preprocessor) refute(lits []lit) {
	p.refuted = true
	for _, l := range lits {
		p.setUnless(l.not(), nil)
	}
}

func (p *Preprocessor) assign(l lit) {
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
		case !p.touched.empty():
			p.review(positive(p.touched.pop()))
		default:
			p.collect(&p.subsumers, &p.unprobed)
			return
		}
		p.tick()
	}
}

// review assigns a variable that has become pure, and otherwise queues it for elimination.
func (p *Preprocessor) review(l lit) {
	p.steps += 4
	if p.count[l] == 0 {
		l = l.not()
	}
	switch pure := p.count[l.not()] == 0; {
	case p.count[l] == 0:
	case pure && p.universal(l):
		p.assign(l.not())
	case pure:
		p.assign(l)
	case !p.universal(l):
		p.eliminable.push(l.variable(), p.eliminationScore(l))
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
		for _, id := range p.occurrences(l.not()) {
			p.add(p.remove(id))
			p.tick()
		}
	}
	p.units = slices.Delete(p.units, 0, found)
}

func (p *Preprocessor) findUnits() {
	p.falseLiterals = extend(p.falseLiterals, max(0, len(p.clauses)-len(p.falseLiterals)))
	isOpen := func(l lit) bool { return !p.isTrue[l] && !p.isTrue[l.not()] && !p.universal(l) }
	for i := 0; i < len(p.units); i++ {
		for _, id := range p.occurrences(p.units[i].not()) {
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
		for _, id := range p.occurrences(l.not()) {
			p.falseLiterals[id] = 0
		}
	}
}
