package simplify

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// trail turns a winning move for the outermost block of the simplified formula into one for the
// input. Each entry takes a winning move after its step to one before it, so they are replayed
// last first. Steps on inner variables keep the formula's value under every move, and leave none.
// When blocks merge, the outermost one only grows, and part of a winning move still wins.
type trail struct {
	repairs []cnf.Lit // for each: a 0, the literal to set, and the literals that make that needless
	splits  []split
}

// split records the expansion of an outermost universal. It is the one step whose reversal takes a
// search, over just the clauses that were expanded.
type split struct {
	at      int // len(repairs) at the time
	l       cnf.Lit
	clauses [][]int32 // over 1 to len(outer), then existentials
	outer   []int32   // the outermost variables in the clauses, l's first
}

// setUnless records that l is to be made true unless one of the other outermost literals is.
func (p *Preprocessor) setUnless(l cnf.Lit, others []cnf.Lit) {
	if !p.outermost(l) {
		return
	}
	p.trail.repairs = append(p.trail.repairs, 0, l)
	for _, k := range others {
		if p.outermost(k) && k.Var() != l.Var() {
			p.trail.repairs = append(p.trail.repairs, k)
		}
	}
	p.steps += len(others)
}

func (p *Preprocessor) recordExpansion(l cnf.Lit, clauses batch) {
	if !p.outermost(l) {
		return
	}
	s := split{at: len(p.trail.repairs), l: l, outer: []int32{l.Var()}}
	names := map[int32]int32{l.Var(): 1}
	for _, outer := range [2]bool{true, false} {
		for _, k := range clauses {
			if v := k.Var(); k != 0 && p.outermost(k) == outer && names[v] == 0 {
				names[v] = int32(len(names) + 1)
				if outer {
					s.outer = append(s.outer, v)
				}
			}
		}
	}
	arena := make([]int32, 0, len(clauses))
	for lits := range clauses.all {
		for _, k := range lits {
			arena = append(arena, (cnf.Plain(names[k.Var()]) | k.Sign()).Signed())
		}
		s.clauses = append(s.clauses, arena[len(arena)-len(lits):])
	}
	p.steps += 20 * len(clauses)
	p.splitLiterals += len(clauses)
	p.trail.splits = append(p.trail.splits, s)
}

// move gives each variable a value.
type move []bool

func (m move) holds(l cnf.Lit) bool { return m[l.Var()] != l.Negated() }
func (m move) set(l cnf.Lit)        { m[l.Var()] = !l.Negated() }

func (tr trail) replay(t *race.Task, m move) {
	end := len(tr.repairs)
	for _, s := range slices.Backward(tr.splits) {
		repair(t, tr.repairs[s.at:end], m)
		m.set(s.refutingValue(t, m))
		end = s.at
	}
	repair(t, tr.repairs[:end], m)
}

func repair(t *race.Task, repairs []cnf.Lit, m move) {
	end := len(repairs)
	for i := end - 1; i >= 0; i-- {
		if repairs[i] != 0 {
			continue
		}
		if !slices.ContainsFunc(repairs[i+2:end], m.holds) {
			m.set(repairs[i+1])
		}
		t.Tick(ticksPerStep * (end - i))
		end = i
	}
}

// refutingValue returns a literal of the expanded universal with which the move still wins. One of
// the two does, so the answer for either settles it, and the easier is found by turns.
func (s split) refutingValue(t *race.Task, m move) cnf.Lit {
	solver := sat.New(t)
	defer solver.Release()
	s.addOpenClauses(solver, m)
	const firstBudget = 1 << 20
	for budget, sign := int64(firstBudget), cnf.Lit(0); ; budget, sign = budget+budget/2, sign.Not() {
		switch solver.SolveWithin(budget, (cnf.Plain(1) ^ sign).Signed()) {
		case qbf.Unsat:
			return s.l ^ sign
		case qbf.Sat:
			return s.l.Not() ^ sign
		}
	}
}

// addOpenClauses adds what the move leaves of the clauses, with the expanded universal still open.
func (s split) addOpenClauses(solver *sat.Solver, m move) {
	played := func(literal int32) bool { return cnf.Var(literal) > 1 && int(cnf.Var(literal)) <= len(s.outer) }
	satisfied := func(literal int32) bool { return played(literal) && m[s.outer[cnf.Var(literal)-1]] == (literal > 0) }
	var open []int32
	for _, clause := range s.clauses {
		if !slices.ContainsFunc(clause, satisfied) {
			open = slices.DeleteFunc(append(open[:0], clause...), played)
			solver.Add(open...)
		}
	}
}
