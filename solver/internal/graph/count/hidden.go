package count

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// Bounds on the work of trying to remove one hidden variable.
const (
	mostResolvents = 256
	// A clause may have this many literals for each clause of the other sign. So a wide gate is
	// compared for its output, and not for each of its inputs.
	literalsPerPartner = 16
)

// removeHidden drops the clauses of the removable hidden variables among vars, until none is left.
func (p *projection) removeHidden(vars []int32) {
	for _, v := range vars {
		p.enqueue(v)
	}
	for len(p.queue) > 0 {
		v := p.queue[len(p.queue)-1]
		if p.queue = p.queue[:len(p.queue)-1]; p.isRemovable(v) {
			p.drop(p.occurs[cnf.Plain(v)])
			p.drop(p.occurs[cnf.Plain(v).Not()])
		}
		p.queued[v] = false
	}
}

func (p *projection) enqueue(v int32) {
	if !p.shown[v] && !p.assigned[v] && !p.queued[v] {
		p.queue, p.queued[v] = append(p.queue, v), true
	}
}

func (p *projection) drop(clauses []int32) {
	for _, i := range clauses {
		if p.clauses[i].satisfied == 0 {
			p.clauses[i].satisfied++
			p.dropped = append(p.dropped, i)
			for _, l := range p.literalsOf(i) {
				p.enqueue(l.Var())
			}
		}
	}
}

// isRemovable reports whether every resolvent on a variable is a tautology.
func (p *projection) isRemovable(v int32) bool {
	plain, negated := p.occurs[cnf.Plain(v)], p.occurs[cnf.Plain(v).Not()]
	p.task.Tick(visitTicks * (1 + len(plain) + len(negated)))
	pairs := 0
	escapes := func(other int32) bool {
		if p.clauses[other].satisfied > 0 {
			return false
		}
		pairs++
		return pairs > mostResolvents || len(p.literalsOf(other)) > literalsPerPartner*len(plain) ||
			!slices.ContainsFunc(p.literalsOf(other), func(l cnf.Lit) bool { return p.clashes[l] })
	}
	if !slices.ContainsFunc(negated, func(i int32) bool { return p.clauses[i].satisfied == 0 }) {
		return true
	}
	for _, i := range plain {
		if p.clauses[i].satisfied > 0 {
			continue
		}
		if len(p.literalsOf(i)) > literalsPerPartner*len(negated) {
			return false
		}
		p.markClashes(i, v, true)
		found := slices.ContainsFunc(negated, escapes)
		if p.markClashes(i, v, false); found {
			return false
		}
	}
	return true
}

// markClashes marks or unmarks the negations of a clause's literals, but for the pivot's.
func (p *projection) markClashes(clause, pivot int32, marked bool) {
	for _, l := range p.literalsOf(clause) {
		p.clashes[l.Not()] = marked && l.Var() != pivot
	}
}
