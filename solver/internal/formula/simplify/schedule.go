package simplify

import (
	"math"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// technique is a set of the optional techniques. Units, pure literals and universal reduction
// are always on.
type technique uint8

const (
	subsumption technique = 1 << iota
	equivalence
	blockedClauses
	coveredClauses
	elimination
	universalExpansion

	allTechniques = universalExpansion<<1 - 1
)

// limits bounds single steps.
type limits struct {
	resolutions     uint32 // pairs of clauses for one eliminated variable
	extraClauses    int    // resolvents beyond the clauses that they replace
	resolventSize   int
	wideningSteps   int // work on one clause's asymmetric and covered literals
	expansionGrowth int // literals that one expansion adds
	literals        int // size of the formula that expansions must not pass
}

// Work allowed, in steps.
const (
	baseSteps       = 30_000_000
	stepsPerLiteral = 2000
	mostSteps       = 2_000_000_000
	mostBytes       = 300 << 20
)

// Light applies the techniques that leave the definitions of gates intact.
func (p *Preprocessor) Light(t *race.Task) {
	p.begin(t, p.standardSteps())
	p.fixpoint(equivalence)
}

// Standard applies all techniques, within bounds that keep the formula small.
func (p *Preprocessor) Standard(t *race.Task) {
	p.begin(t, p.standardSteps())
	p.limits = limits{resolutions: 2000, resolventSize: 32, wideningSteps: 500, literals: 2*p.liveLiterals + 20000}
	for _, extra := range [...]int{0, 4, 16} {
		p.limits.extraClauses = extra
		p.revisitAll()
		p.fixpoint(allTechniques &^ universalExpansion)
	}
	p.limits.expansionGrowth = 2000
	p.fixpoint(allTechniques)
}

// Exhaust goes on after Standard with ever wider bounds, until the formula is decided or too
// large. What it leaves is seldom of use to another engine.
func (p *Preprocessor) Exhaust(t *race.Task) {
	p.begin(t, math.MaxInt64/2)
	const widenings = 12
	for range widenings {
		l := &p.limits
		l.resolutions *= 2
		l.extraClauses *= 2
		l.resolventSize += l.resolventSize / 2
		l.expansionGrowth *= 2
		l.literals += l.literals / 2
		p.revisitAll()
		p.fixpoint(allTechniques)
	}
}

func (p *Preprocessor) standardSteps() int64 {
	return min(baseSteps+stepsPerLiteral*int64(p.liveLiterals), mostSteps)
}

func (p *Preprocessor) begin(t *race.Task, steps int64) {
	p.moveTo(t)
	p.budget = p.spent + steps
}

func (p *Preprocessor) revisitAll() {
	for v := int32(1); v <= p.variables(); v++ {
		if p.frequency(positive(v)) > 0 {
			p.touched.push(v)
		}
	}
	p.settle()
}

// fixpoint applies techniques until nothing changes or the budget is spent. Expansion waits until
// the others have nothing left to do.
func (p *Preprocessor) fixpoint(chosen technique) {
	run := func(which technique, apply func()) {
		if chosen&^p.skipped&which != 0 && !p.halted() {
			apply()
		}
	}
	for before := -1; before != p.changes && !p.halted(); {
		before = p.changes
		p.mergeBlocks()
		p.settle()
		run(equivalence, p.substituteEquivalents)
		run(blockedClauses, p.removeBlocked)
		run(elimination, p.eliminateVariables)
		run(coveredClauses, p.removeCovered)
		if before == p.changes {
			run(universalExpansion, p.expandUniversals)
		}
		if p.account(); p.held > mostBytes || !p.task.Room(0) {
			p.budget = 0
		}
	}
	if p.verdict() == qbf.Unknown {
		p.task.Logf("%d clauses, %d literals, extra %d, %.3f Gticks", p.liveClauses, p.liveLiterals, p.limits.extraClauses, float64(p.spent)*ticksPerStep/1e9)
	}
}
