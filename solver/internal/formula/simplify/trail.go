package simplify

import (
	"maps"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// trail turns one player's winning strategy for the simplified formula into one for the input. Each
// entry takes a strategy that wins after its step to one that wins before, so they are replayed
// last first. An entry reads nothing that is bound inside the variable that it sets.
//
// A step that adds implied clauses needs no entry. One that drops a clause needs one of the
// existential player, and one that shortens a clause unduly needs one of the universal player.
// Without Certify only the outermost block has entries, and all functions are constants. When
// blocks merge the outermost one only grows, and part of a winning move still wins.
type trail struct {
	repairs []cnf.Lit // for each: a 0, the literal to set, and the literals that make that needless
	splits  []split
}

// split records the expansion of a universal: for the existential player its twins, and for the
// universal one the clauses in its scopes.
type split struct {
	at     int // len(repairs) at the time
	l      cnf.Lit
	twins  [][2]int32 // the variables that serve where l is false and true
	scopes *scopes
}

// trailOf returns the trail of a literal's player, or nil if nobody will ask for its value.
func (p *Preprocessor) trailOf(l cnf.Lit) *trail {
	if !p.certify && p.depth(l) != p.outerLevel {
		return nil
	}
	return &p.trails[p.depth(l)&1]
}

// setUnless records that l is to be made true unless one of the others is, as far as its player sees.
func (p *Preprocessor) setUnless(l cnf.Lit, others []cnf.Lit) {
	tr := p.trailOf(l)
	if tr == nil {
		return
	}
	tr.repairs = append(tr.repairs, 0, l)
	for _, k := range others {
		if p.depth(k) <= p.depth(l) && k.Var() != l.Var() {
			tr.repairs = append(tr.repairs, k)
		}
	}
	p.steps += len(others)
}

func (p *Preprocessor) recordExpansion(l cnf.Lit, clauses batch, twins map[int32]int32) {
	if tr := p.trailOf(l); tr != nil {
		tr.splits = append(tr.splits, split{at: len(tr.repairs), l: l, scopes: p.newScopes(l, clauses)})
		p.splitLiterals += len(clauses)
	}
	if tr := &p.trails[0]; p.certify {
		s := split{at: len(tr.repairs), l: l}
		for _, v := range slices.Sorted(maps.Keys(twins)) {
			s.twins = append(s.twins, [2]int32{v, twins[v]})
		}
		tr.splits = append(tr.splits, s)
	}
}

// replay is a strategy on its way back.
type replay struct {
	task     *race.Task
	strategy *aig.Strategy
	values   []aig.Lit // by variable; unread for one of the loser that has no input yet
	factors  []aig.Lit
}

const unread = ^aig.Lit(0)

func (r *replay) value(l cnf.Lit) aig.Lit {
	if r.values[l.Var()] == unread {
		r.values[l.Var()] = r.strategy.Input(l.Var())
	}
	return r.values[l.Var()] ^ l.Sign()
}

func (r *replay) set(l cnf.Lit, value aig.Lit) { r.values[l.Var()] = value ^ l.Sign() }

func (r *replay) run(tr trail) {
	end := len(tr.repairs)
	for _, s := range slices.Backward(tr.splits) {
		r.repair(tr.repairs[s.at:end])
		for _, pair := range s.twins {
			old, twin := cnf.Plain(pair[0]), cnf.Plain(pair[1])
			r.set(old, r.strategy.Ite(r.value(s.l), r.value(twin), r.value(old)))
		}
		if s.scopes != nil {
			r.set(s.l, r.refutingValue(s.scopes))
		}
		end = s.at
	}
	r.repair(tr.repairs[:end])
}

func (r *replay) repair(repairs []cnf.Lit) {
	end := len(repairs)
	for i := end - 1; i >= 0; i-- {
		if repairs[i] != 0 {
			continue
		}
		if l := repairs[i+1]; r.value(l) != aig.True {
			r.set(l, r.strategy.Or(r.value(l), r.allFalse(repairs[i+2:end])))
		}
		r.task.Tick(ticksPerRepair * (end - i))
		end = i
	}
}

func (r *replay) allFalse(lits []cnf.Lit) aig.Lit {
	r.factors = r.factors[:0]
	for _, l := range lits {
		r.factors = append(r.factors, r.value(l.Not()))
	}
	return r.strategy.And(r.factors...)
}
