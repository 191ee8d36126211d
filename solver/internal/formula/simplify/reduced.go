package simplify

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Reduced is a simplified formula with the way back to the input. It stays valid while its
// Preprocessor goes on, and may be shared among tasks.
type Reduced struct {
	// Formula has the input's verdict and is in normal form.
	Formula *qbf.Formula
	// Verdict is known when the formula has no clause, or an empty one.
	Verdict qbf.Verdict

	names     []int32 // the preprocessor's name of each variable of Formula
	variables int32
	outer     qbf.Block
	trail     trail
}

// Result returns the formula as it stands.
func (p *Preprocessor) Result() *Reduced {
	r := &Reduced{Formula: &qbf.Formula{}, variables: p.variables(), outer: p.outer, trail: p.trail}
	switch r.Verdict = p.verdict(); r.Verdict {
	case qbf.Unsat:
		r.Formula.Clauses = [][]int32{{}}
	case qbf.Unknown:
		normal := engine.Normalize(p.export())
		r.Formula, r.names = normal.Formula, normal.Names
	}
	return r
}

func (p *Preprocessor) export() *qbf.Formula {
	f := &qbf.Formula{Prefix: make([]qbf.Block, slices.Max(p.level)+1), Clauses: make([][]int32, 0, p.liveClauses)}
	for level := range f.Prefix {
		f.Prefix[level].Universal = level&1 == 1
	}
	for v := int32(1); v <= p.variables(); v++ {
		block := &f.Prefix[p.level[v]]
		block.Vars = append(block.Vars, v)
	}
	arena := make([]int32, 0, p.liveLiterals)
	for id := range clauseID(len(p.clauses)) {
		if lits := p.literals(id); len(lits) > 0 {
			for _, l := range lits {
				arena = append(arena, l.Signed())
			}
			f.Clauses = append(f.Clauses, arena[len(arena)-len(lits):])
		}
	}
	p.steps += 4 * (p.liveLiterals + len(p.level))
	return f
}

// Lift turns an answer for r.Formula into one for the input.
func (r *Reduced) Lift(t *race.Task, answer engine.Answer) engine.Answer {
	lifted := engine.Answer{Verdict: answer.Verdict}
	if answer.Verdict != engine.WinFor(r.outer) {
		return lifted
	}
	m := make(move, r.variables+1)
	for _, literal := range answer.Assignment {
		m[r.names[cnf.Var(literal)]] = literal > 0
	}
	r.trail.replay(t, m)
	lifted.Assignment = slices.Clone(r.outer.Vars)
	for i, v := range lifted.Assignment {
		if !m[v] {
			lifted.Assignment[i] = -v
		}
	}
	return lifted
}

// Answer returns the input's answer when simplification alone decided it.
func (r *Reduced) Answer(t *race.Task) engine.Answer {
	return r.Lift(t, engine.Answer{Verdict: r.Verdict})
}
