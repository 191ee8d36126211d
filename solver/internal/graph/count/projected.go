package count

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// projection is the search for projected counts. It branches on shown variables alone, and enters a
// component only when a SAT solver has found that the decisions extend to a model of all clauses.
// So a component of hidden variables counts 1 without any search.
//
// A hidden variable whose resolvents are all tautologies goes with its clauses, as resolution would
// remove it. That takes away gates that nothing reads any more, and lets their inputs fall apart.
type projection struct {
	*search
	shown  []bool
	oracle *oracle
	// A component gets an oracle of its own if the present one has this many more variables than
	// oracleShrink times its own.
	leastSaving int
	numbers     []int32 // of the variables in the oracle
	// model extends to a model under the decisions. Only shown variables are kept.
	model   []bool
	dropped []int32 // clauses, which count as satisfied

	queue   []int32 // hidden variables that may be removable
	queued  []bool
	clashes []bool // by literal

	layer   []int32 // of chooseBranch's search
	reached []bool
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
		search: newSearch(t, len(shown)-1), shown: shown, leastSaving: leastOracleSaving, numbers: make([]int32, len(shown)),
		model: make([]bool, len(shown)), queued: make([]bool, len(shown)), reached: make([]bool, len(shown)),
		clashes: make([]bool, 2*len(shown)),
	}
}

func (p *projection) count(clauses [][]int32) Number {
	p.index(clauses)
	for i := range clauses {
		p.members = append(p.members, int32(i))
	}
	p.openOracle(p.order)
	defer p.closeOracle()
	if !p.findModel(p.order) {
		return Number{}
	}
	p.findUnits()
	return p.countRest(p.order, 0, true)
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
	if len(p.oracle.vars) >= oracleShrink*len(c.vars)+p.leastSaving {
		p.round++
		p.found = p.found[:0]
		p.explore(c.branch)
		p.openOracle(c.vars)
		defer p.closeOracle()
	}
	o, agreeing := p.oracle, cnf.Plain(c.branch)
	if !p.model[c.branch] {
		agreeing = agreeing.Not()
	}
	for _, l := range [...]cnf.Lit{agreeing, agreeing.Not()} {
		mark := len(p.trail)
		p.assign(l)
		o.decisions = append(o.decisions, p.inOracle(l))
		models = models.plus(p.countRest(c.vars, mark, l == agreeing))
		o.decisions = o.decisions[:len(o.decisions)-1]
	}
	p.cache.store(c.key, models)
	return models
}

func (p *projection) counts(v int32) bool { return p.shown[v] }

// chooseBranch takes the most constrained of the shown variables that lie nearest to a shortened
// clause. Hidden variables cannot be branched on to cut a circuit, so it is worn down from one side,
// where the remainders repeat. It returns a hidden variable only if there is no other.
func (p *projection) chooseBranch(vars []int32) int32 {
	p.layer = p.layer[:0]
	for _, i := range p.members {
		if c := p.clauses[i]; c.open < c.end-c.start {
			p.reach(i)
		}
	}
	best, first := p.mostConstrained(p.layer), 0
	for best == 0 && first < len(p.layer) {
		last := len(p.layer)
		for _, v := range p.layer[first:] {
			for _, list := range p.occurs[cnf.Plain(v):][:2] {
				for _, i := range list {
					p.reach(i)
				}
			}
		}
		best, first = p.mostConstrained(p.layer[last:]), last
	}
	for _, v := range p.layer {
		p.reached[v] = false
	}
	if len(p.layer) == 0 {
		best = p.mostConstrained(vars)
	}
	return cmp.Or(best, vars[0])
}

// reach adds the new variables of a clause of the component just found to the layers, once.
func (p *projection) reach(clause int32) {
	if p.clauses[clause].seen != p.round {
		return
	}
	p.clauses[clause].seen--
	for _, l := range p.literalsOf(clause) {
		if v := l.Var(); !p.assigned[v] && !p.reached[v] {
			p.layer, p.reached[v] = append(p.layer, v), true
		}
	}
}

// mostConstrained returns a shown variable, or 0.
func (p *projection) mostConstrained(vars []int32) (best int32) {
	for _, v := range vars {
		if p.shown[v] && (best == 0 || p.variables[v].score > p.variables[best].score) {
			best = v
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
