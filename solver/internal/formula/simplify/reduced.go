package simplify

import (
	"maps"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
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

	names      []int32 // the preprocessor's name of each variable of Formula
	levels     []int32 // by that name
	sourceVars int32
	outer      qbf.Block
	trails     [2]trail
}

// Result returns the formula as it stands.
func (p *Preprocessor) Result() *Reduced {
	r := &Reduced{Formula: &qbf.Formula{}, levels: slices.Clone(p.level), sourceVars: p.sourceVars, outer: p.outer, trails: p.trails}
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
	player := engine.Winner(answer.Verdict)
	return engine.Extend(t, answer, r.outer, func(s *aig.Strategy) {
		s.Rename(r.names)
		back := replay{task: t, strategy: s, values: make([]aig.Lit, len(r.levels))}
		for v, level := range r.levels {
			if level&1 != player {
				back.values[v] = unread
			}
		}
		for v, function := range s.Functions {
			back.values[v] = function
		}
		back.run(r.trails[player])
		// Twins are innermost, so no function reads one.
		maps.DeleteFunc(s.Inputs, func(v int32, _ aig.Lit) bool { return v > r.sourceVars })
		clear(s.Functions)
		for v, function := range back.values[:r.sourceVars+1] {
			if r.levels[v]&1 == player && function != aig.False {
				s.Functions[int32(v)] = function
			}
		}
	})
}

// Answer returns the input's answer when simplification alone decided it.
func (r *Reduced) Answer(t *race.Task) engine.Answer {
	if r.Verdict == qbf.Unknown {
		return engine.Answer{}
	}
	return r.Lift(t, engine.Answer{Verdict: r.Verdict, Strategy: aig.NewStrategy(t)})
}
