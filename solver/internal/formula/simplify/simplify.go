// Package simplify preprocesses quantified formulas, and often decides them.
//
// Each technique has a file. All keep the formula's verdict, and leave records on a trail from which
// the winner's strategy is rebuilt. Between steps, every clause is universally reduced and no
// assigned variable occurs.
package simplify

import (
	"math"
	"math/bits"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// A step costs more once the formula has outgrown the caches: a tick more each time that it
	// doubles past cachedLiterals.
	ticksPerStep   = 2
	cachedLiterals = 1 << 18
	ticksPerRepair = 8

	bytesPerVariable = 130
	bytesPerClause   = 40
	bytesPerLiteral  = 16
	accountingBytes  = 1 << 20
	mostGrowthBytes  = 200 << 20
)

// Preprocessor is a formula under simplification. Standard and then Exhaust work on it, and Result
// may be taken after each.
type Preprocessor struct {
	matrix
	task *race.Task

	memory      race.Account
	loadedBytes int64
	full        bool // no more memory may be taken

	outer      qbf.Block // of the input
	outerLevel int32
	level      []int32 // by variable
	isTrue     []bool  // by literal
	refuted    bool

	certify       bool
	sourceVars    int32
	trails        [2]trail // of the existential player, and of the universal one
	splitLiterals int

	limits        limits
	skipped       technique
	spent, budget int64 // in steps
	changes       int   // clauses removed so far

	// What has changed since each technique last ran.
	units       []cnf.Lit
	subsumers   clauseID // the first clause that has not been tried against older ones
	unprobed    clauseID // the first clause that has not been tried for redundancy
	touched     cnf.Worklist[int32]
	eliminable  candidates
	blocking    cnf.Worklist[cnf.Lit]
	lostPartner []bool // by literal
	newBinaries bool

	// Scratch space.
	marked             []bool // by literal
	cleaned, shortened []cnf.Lit
	falseLiterals      []int32 // by clause
	pending            []clauseID
	victims            []victim
	prober             prober
	coverage           coverage
	trialArena         []cnf.Lit
	sides              [2]side
	rows               []tableRow
	resolvents         batch
}

// New loads a formula in normal form.
func New(t *race.Task, f *qbf.Formula) *Preprocessor { return newSkipping(t, f, switchedOff(t)) }

func newSkipping(t *race.Task, f *qbf.Formula, skipped technique) *Preprocessor {
	p := &Preprocessor{task: t, memory: t.NewAccount(), skipped: skipped, budget: math.MaxInt64}
	if len(f.Prefix) > 0 {
		p.outer = f.Prefix[0]
	}
	if p.outer.Universal {
		p.outerLevel = 1
	}
	p.certify, p.sourceVars = t.Settings().Certify, int32(f.MaxVar())
	p.addVariables(int(p.sourceVars) + 1)
	for i, block := range f.Prefix {
		for _, v := range block.Vars {
			p.level[v] = p.outerLevel + int32(i)
		}
	}
	p.reserve(f.Clauses)
	p.memory.Set(p.bytes())
	var lits []cnf.Lit
	for _, clause := range f.Clauses {
		lits = lits[:0]
		for _, literal := range clause {
			lits = append(lits, cnf.Pack(literal))
		}
		p.add(lits)
		p.tick()
	}
	p.settle()
	p.loadedBytes = p.bytes()
	return p
}

// Solve is the preprocessor as an engine. It gives up when the formula outgrows its bounds.
func Solve(t *race.Task, f *qbf.Formula) engine.Answer {
	p := New(t, f)
	p.Standard(t)
	p.Exhaust(t)
	return p.Result().Answer(t)
}

func (p *Preprocessor) verdict() qbf.Verdict {
	switch {
	case p.refuted:
		return qbf.Unsat
	case p.liveClauses == 0:
		return qbf.Sat
	default:
		return qbf.Unknown
	}
}

func (p *Preprocessor) tick() {
	doublings := bits.Len(uint(cap(p.arena)) / cachedLiterals)
	p.task.Tick((ticksPerStep + doublings) * p.steps)
	p.spent += int64(p.steps)
	p.steps = 0
}

// halted reports the work done and the memory taken, and whether the current technique must stop.
func (p *Preprocessor) halted() bool {
	p.tick()
	if p.bytes() > p.memory.Bytes()+accountingBytes {
		p.memory.Set(p.bytes())
		p.full = p.bytes() > p.loadedBytes+mostGrowthBytes || !p.task.Room(0)
	}
	return p.spent > p.budget || p.full || p.verdict() != qbf.Unknown
}

// bytes estimates the memory in use.
func (p *Preprocessor) bytes() int64 {
	return int64(bytesPerVariable*len(p.level) + bytesPerClause*cap(p.clauses) +
		bytesPerLiteral*(cap(p.arena)+p.splitLiterals+len(p.trails[0].repairs)+len(p.trails[1].repairs)))
}

// moveTo carries the work on in another task.
func (p *Preprocessor) moveTo(t *race.Task) {
	p.memory.Set(0)
	p.task, p.memory = t, t.NewAccount()
	p.memory.Set(p.bytes())
}
