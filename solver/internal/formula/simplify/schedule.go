package simplify

import (
	"math"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// technique is a set of the optional techniques. Units, pure literals and universal reduction
// are always on.
type technique uint8

const (
	subsumption technique = 1 << iota
	equivalence
	blockedClauses
	redundantClauses
	elimination
	universalExpansion

	allTechniques = universalExpansion<<1 - 1
)

// switchedOff returns the techniques that the settings rule out.
func switchedOff(t *race.Task) (off technique) {
	for which, rule := range map[technique]option.Switch{
		subsumption: option.SimplifySubsume, equivalence: option.SimplifyEquate,
		blockedClauses: option.SimplifyBlocked, redundantClauses: option.SimplifyProbe,
		elimination: option.SimplifyEliminate, universalExpansion: option.SimplifyExpand,
	} {
		if !rule.Get(t) {
			off |= which
		}
	}
	return off
}

// limits bounds single steps.
type limits struct {
	innermost       bool   // only the last block's variables are eliminated
	resolutions     uint32 // pairs of clauses for one eliminated variable
	extraClauses    int    // resolvents beyond the clauses that they replace
	resolventSize   int
	probeSteps      int // work on one clause's asymmetric and covered literals
	expansionGrowth int // literals that one expansion adds
	literals        int // size of the formula that expansions must not pass
}

const (
	// spareLiterals is how far expansion may take a formula past twice its size.
	spareLiterals  = 20_000
	mostProbeSteps = 15_000

	// Work allowed to a round of Standard, at least and at most.
	baseSteps = 30_000_000
	mostSteps = 1_000_000_000
)

// Standard applies all techniques, within bounds that keep the formula small. Each of its rounds has
// a budget, and allows more resolvents than the last.
//
// The last block is eliminated first. Resolving an outer variable away mixes clauses that the inner
// gates would block.
func (p *Preprocessor) Standard(t *race.Task) {
	steps := min(baseSteps+int64(option.SimplifyEffort.Get(t))*int64(p.liveLiterals), mostSteps)
	p.limits = limits{
		innermost:   option.SimplifyInnermost.Get(t),
		resolutions: uint32(option.SimplifyResolutions.Get(t)), resolventSize: option.SimplifyResolvent.Get(t),
		probeSteps: mostProbeSteps, expansionGrowth: option.SimplifyGrowth.Get(t), literals: 2*p.liveLiterals + spareLiterals,
	}
	for _, p.limits.extraClauses = range [...]int{0, 4, 16} {
		p.begin(t, steps)
		p.revisitAll()
		p.fixpoint(allTechniques &^ universalExpansion)
	}
	p.limits.innermost = false
	p.touchAll()
	p.fixpoint(allTechniques)
	p.report()
}

// Exhaust goes on after Standard with ever wider bounds, until the formula is decided or too
// large. What it leaves is seldom of use to another engine.
func (p *Preprocessor) Exhaust(t *race.Task) {
	p.begin(t, math.MaxInt64/8)
	for left := option.SimplifyWidenings.Get(t); left > 0 && !p.halted(); left-- {
		l := &p.limits
		l.resolutions *= 2
		l.extraClauses *= 2
		l.resolventSize += l.resolventSize / 2
		l.expansionGrowth *= 2
		l.literals += l.literals / 2
		p.revisitAll()
		p.fixpoint(allTechniques)
		p.report()
	}
}

func (p *Preprocessor) begin(t *race.Task, steps int64) {
	p.moveTo(t)
	p.budget = p.spent + steps
}

func (p *Preprocessor) report() {
	if p.verdict() == qbf.Unknown {
		p.task.Logf("%d clauses with %d literals are left", p.liveClauses, p.liveLiterals)
	}
}

// revisitAll queues everything again, as after the limits have changed.
func (p *Preprocessor) revisitAll() {
	p.unprobed = 0
	p.touchAll()
}

// touchAll queues every variable for elimination.
func (p *Preprocessor) touchAll() {
	for v := int32(1); v <= p.variables(); v++ {
		if p.frequency(cnf.Plain(v)) > 0 {
			p.touched.Push(v)
		}
	}
	p.settle()
}

// fixpoint applies techniques until nothing changes or the budget is spent. The costly ones wait
// until the others have nothing left to do. Elimination comes first, while gates are still whole.
func (p *Preprocessor) fixpoint(chosen technique) {
	run := func(which technique, apply func()) {
		if chosen&^p.skipped&which != 0 && !p.halted() {
			apply()
		}
	}
	for before := -1; before != p.changes && !p.halted(); {
		before = p.changes
		floor := p.mergeBlocks()
		if !p.limits.innermost {
			floor = -1
		}
		p.settle()
		if invariant.On {
			p.checkSettled()
		}
		run(equivalence, p.substituteEquivalents)
		run(elimination, func() { p.eliminateVariables(floor) })
		run(blockedClauses, p.removeBlocked)
		if before == p.changes {
			run(redundantClauses, p.removeRedundant)
		}
		if before == p.changes {
			run(universalExpansion, p.expandUniversals)
		}
	}
}
