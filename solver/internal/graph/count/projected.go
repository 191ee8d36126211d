package count

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// mostResolvents bounds the pairs of clauses that the removal of one hidden variable compares.
const mostResolvents = 256

// projection is the search for projected counts. It branches on shown variables alone, and enters a
// component only when a SAT solver has found that the decisions extend to a model of all clauses.
// So a component of hidden variables counts 1 without any search.
//
// A hidden variable whose resolvents are all tautologies goes with its clauses, as resolution would
// remove it. That takes away gates that nothing reads any more, and lets their inputs fall apart.
type projection struct {
	*search
	shown     []bool
	solver    *sat.Solver
	decisions []int32
	// model extends to a model under the decisions. Only shown variables are kept.
	model   []bool
	dropped []int32 // clauses, which count as satisfied

	queue   []int32 // hidden variables that may be removable
	queued  []bool
	clashes []bool // by literal
}

// Projected counts the assignments of the shown variables that extend to a model. shown has an entry
// for each variable from 1 on, after an unused one. No clause may hold a variable twice.
func Projected(t *race.Task, clauses [][]int32, shown []bool) Number {
	if !slices.Contains(shown[1:], false) {
		return New(t, len(shown)-1).Load(clauses)
	}
	return newProjection(t, shown).count(clauses)
}

func newProjection(t *race.Task, shown []bool) *projection {
	return &projection{
		search: newSearch(t, len(shown)-1), shown: shown, solver: sat.New(t),
		model: make([]bool, len(shown)), queued: make([]bool, len(shown)), clashes: make([]bool, 2*len(shown)),
	}
}

func (p *projection) count(clauses [][]int32) Number {
	defer p.solver.Release()
	p.index(clauses)
	p.solver.Reserve(len(p.order))
	for _, clause := range clauses {
		p.solver.Add(clause...)
	}
	if !p.findModel(p.order) {
		return Number{}
	}
	p.findUnits()
	return p.countRest(p.order, 0, true)
}

// findModel reports whether the decisions extend to a model, and takes its values of a component.
// Those of other components stay good, since no clause is left between them.
func (p *projection) findModel(vars []int32) bool {
	if !p.solver.Solve(p.decisions...) {
		return false
	}
	for _, v := range vars {
		p.model[v] = p.shown[v] && p.solver.Value(v)
	}
	return true
}

// countRest propagates, counts over vars, and undoes the trail from mark on. extends says that
// p.model agrees with the last decision.
func (p *projection) countRest(vars []int32, mark int, extends bool) (models Number) {
	consistent, first, dropped := p.propagate(), len(p.components), len(p.dropped)
	if invariant.On {
		invariant.Check(consistent || !extends, "the kept model does not extend")
	}
	if consistent {
		p.removeHidden(vars)
		models = p.split(vars, p)
		if len(p.components) > first && !models.IsZero() && !extends && !p.findModel(vars) {
			models = Number{}
		}
		for i := first; i < len(p.components) && !models.IsZero(); i++ {
			models = p.multiply(models, p.countComponent(p.components[i]))
		}
	}
	for _, i := range p.dropped[dropped:] {
		p.clauses[i].satisfied--
	}
	p.components, p.dropped = p.components[:first], p.dropped[:dropped]
	p.undo(mark)
	return models
}

// countComponent counts a component that has a model.
func (p *projection) countComponent(c component) (models Number) {
	if !p.shown[c.branch] {
		return Number{word: 1}
	}
	agreeing := cnf.Plain(c.branch)
	if !p.model[c.branch] {
		agreeing = agreeing.Not()
	}
	for _, l := range [...]cnf.Lit{agreeing, agreeing.Not()} {
		mark := len(p.trail)
		p.assign(l)
		p.decisions = append(p.decisions, l.Signed())
		models = models.plus(p.countRest(c.vars, mark, l == agreeing))
		p.decisions = p.decisions[:len(p.decisions)-1]
	}
	p.cache.store(c.key, models)
	return models
}

func (p *projection) counts(v int32) bool { return p.shown[v] }

// chooseBranch takes the most constrained shown variable, with ties nearest the middle as in the
// plain search. It returns a hidden one only if there is no other.
func (p *projection) chooseBranch(vars []int32) int32 {
	middle := len(vars) / 2
	best := vars[middle]
	for _, half := range [...][]int32{vars[middle:], vars[:middle]} {
		for _, v := range half {
			if p.shown[v] && (!p.shown[best] || p.variables[v].score > p.variables[best].score) {
				best = v
			}
		}
	}
	return best
}

func (p *projection) countAtOnce(vars []int32, id key) (Number, bool) {
	hidden := 0
	for _, v := range vars {
		if !p.shown[v] {
			hidden++
		}
	}
	switch {
	case hidden == 0:
		return p.search.countAtOnce(vars, id)
	case len(vars) <= p.leafVars:
		return p.projectOnTable(vars, hidden), true
	default:
		return p.cache.find(id)
	}
}

// projectOnTable gives the hidden variables the highest bits of a truth table's index, and folds
// each away: an assignment is forbidden if it is under both of the variable's values.
func (p *projection) projectOnTable(vars []int32, hidden int) Number {
	nextHidden, nextShown := int32(0), int32(hidden)
	for _, v := range vars {
		next := &nextHidden
		if p.shown[v] {
			next = &nextShown
		}
		p.variables[v].place = *next
		*next++
	}
	rows, shown := p.aimCubes(len(vars)), len(vars)-hidden
	mark(rows, p.cubes)
	for len(rows) > blockCount(shown) {
		half := len(rows) / 2
		for i := range half {
			rows[i].intersect(&rows[half+i])
		}
		clear(rows[half:])
		rows = rows[:half]
	}
	for place := min(len(vars), rowVars) - 1; place >= shown; place-- {
		rows[0].fold(place)
	}
	if shown < rowVars {
		rows[0].keepFirst(1 << shown)
	}
	return Number{word: 1<<shown - uint64(drain(rows))}
}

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
		return pairs > mostResolvents || !slices.ContainsFunc(p.literalsOf(other), func(l cnf.Lit) bool { return p.clashes[l] })
	}
	if !slices.ContainsFunc(negated, func(i int32) bool { return p.clauses[i].satisfied == 0 }) {
		return true
	}
	for _, i := range plain {
		if p.clauses[i].satisfied > 0 {
			continue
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
