package simplify

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// Each clause is made false, literal by literal, with unit propagation over the other clauses.
// A conflict shows that it follows from them, and it goes. Otherwise the false literals form a
// wider clause that could stand in for it, and it goes when that one is blocked or covered.
// Failing that, it loses the literals that were false before their turn.
//
// Clauses are taken in an order in which neighbours begin with the same literals, and so share
// their first levels of propagation.

const (
	passesPerBudget  = 4
	fewestProbeSteps = 200
	// fewPartners bounds the partners of a literal for which losing one is worth a new trial.
	fewPartners = 8
)

// redundancyPass is what one trial leaves to the next. Strengthening waits until the end, since the
// prober does not see new clauses.
type redundancyPass struct {
	decided  []cnf.Lit // one for each level kept
	replaced []clauseID
	stronger batch
}

// trial is a clause with its literals in the order in which they are made false.
type trial struct {
	id   clauseID
	lits []cnf.Lit
}

// removeRedundant tries the clauses that are new, or have lost a partner, since their last try.
func (p *Preprocessor) removeRedundant() {
	trials := p.dueTrials()
	if len(trials) == 0 {
		return
	}
	p.watchClauses()
	var pass redundancyPass
	end := p.spent + (p.budget-p.spent)/passesPerBudget
	for i, t := range trials {
		if p.halted() {
			break
		}
		// Most trials end early, so each may take several times its part of what is left.
		fair := (end - p.spent) / int64(len(trials)-i)
		p.prober.lastStep = int(min(int64(p.limits.probeSteps), max(fewestProbeSteps, 4*fair)))
		p.try(t, &pass)
	}
	p.keepLevels(0)
	for _, id := range pass.replaced {
		p.remove(id)
	}
	p.addAll(pass.stronger)
	p.settle()
}

func (p *Preprocessor) try(t trial, pass *redundancyPass) {
	p.prober.ignored = t.id
	decided, implied := p.falsifyClause(t.lits, pass.decided[:p.sharedLevels(t, pass.decided)])
	isUnit := implied && len(decided) == 1
	switch {
	case !isUnit && (implied || p.covered(t.lits)):
		p.remove(t.id)
	case len(decided) < len(t.lits):
		pass.replaced, pass.stronger = append(pass.replaced, t.id), pass.stronger.with(decided)
	}
	if implied {
		decided = decided[:len(decided)-1]
	}
	pass.decided = decided
	p.keepLevels(len(decided))
}

func (p *Preprocessor) dueTrials() (trials []trial) {
	isDue := func(l cnf.Lit) bool { return p.lostPartner[l] && !p.universal(l) && p.count[l.Not()] <= fewPartners }
	commonFirst := func(a, b cnf.Lit) int { return cmp.Or(int(p.count[b]-p.count[a]), cmp.Compare(a, b)) }
	arena := slices.Grow(p.trialArena[:0], p.liveLiterals)
	for id := range clauseID(len(p.clauses)) {
		if lits := p.literals(id); len(lits) > 0 && (id >= p.unprobed || slices.ContainsFunc(lits, isDue)) {
			arena = append(arena, lits...)
			sorted := arena[len(arena)-len(lits):]
			slices.SortFunc(sorted, commonFirst)
			trials = append(trials, trial{id, sorted})
			p.steps += 100 + 15*len(lits)
			p.tick()
		}
	}
	p.trialArena = arena
	p.steps += len(p.clauses) + p.liveLiterals
	clear(p.lostPartner)
	p.unprobed = clauseID(len(p.clauses))
	slices.SortFunc(trials, func(a, b trial) int { return cmp.Or(slices.Compare(a.lits, b.lits), int(a.id-b.id)) })
	return trials
}

// sharedLevels keeps the levels that falsify literals of the clause without the clause's help.
func (p *Preprocessor) sharedLevels(t trial, decided []cnf.Lit) int {
	shared := 0
	for _, l := range t.lits {
		if shared < len(decided) && decided[shared] == l {
			shared++
		}
	}
	p.keepLevels(shared)
	for _, l := range t.lits {
		for p.marked[l.Not()] && p.prober.reasons[l.Var()] == t.id {
			shared--
			p.keepLevels(shared)
		}
	}
	return shared
}

// falsifyClause makes the literals false and appends those that it had to decide. At a conflict
// these form a clause that the others imply, and the last one's level must not be kept.
func (p *Preprocessor) falsifyClause(lits, decided []cnf.Lit) (_ []cnf.Lit, conflict bool) {
	for _, l := range lits {
		if p.marked[l] {
			continue
		}
		decided = append(decided, l)
		p.openLevel()
		if p.marked[l.Not()] {
			return decided, true
		}
		if p.falsify(l, noClause); p.probe() {
			return decided, true
		}
	}
	return decided, false
}
