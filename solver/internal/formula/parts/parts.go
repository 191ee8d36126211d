// Package parts decides a formula through its independent parts.
//
// A universal quantifier distributes over a conjunction, so sets of clauses that share no
// existential variable are formulas of their own, even when they share universals. The whole is
// true when every part is.
package parts

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const ticksPerLiteral = 20

// Split is a formula in normal form, divided into parts.
type Split struct {
	whole *qbf.Formula
	block []int32     // by variable: its index in the prefix
	parts [][][]int32 // the clauses of each, the smallest part first
}

// Find divides a formula in normal form.
func Find(t *race.Task, f *qbf.Formula) *Split {
	s := &Split{whole: f, block: make([]int32, f.MaxVar()+1)}
	for i, block := range f.Prefix {
		for _, v := range block.Vars {
			s.block[v] = int32(i)
		}
	}
	linked := cnf.NewForest(len(s.block))
	members := make([]int32, len(f.Clauses)) // an existential of each clause, or 0
	for i, clause := range f.Clauses {
		for _, literal := range clause {
			if v := cnf.Var(literal); !f.Prefix[s.block[v]].Universal {
				members[i] = cmp.Or(members[i], v)
				linked.Join(v, members[i])
			}
		}
		t.Tick(ticksPerLiteral * len(clause))
	}
	partOf := make([]int, len(s.block)) // by root: one more than the index
	for i, clause := range f.Clauses {
		root := linked.Root(members[i])
		if partOf[root] == 0 {
			s.parts = append(s.parts, nil)
			partOf[root] = len(s.parts)
		}
		s.parts[partOf[root]-1] = append(s.parts[partOf[root]-1], clause)
	}
	slices.SortStableFunc(s.parts, func(a, b [][]int32) int { return len(a) - len(b) })
	return s
}

// Count returns the number of parts.
func (s *Split) Count() int { return len(s.parts) }

// Solve decides the parts with an engine, which may be called from several tasks at once.
func (s *Split) Solve(t *race.Task, solve func(*race.Task, *qbf.Formula) engine.Answer) engine.Answer {
	answers := make([]engine.Answer, len(s.parts))
	var begun, holding atomic.Int64
	lane := race.Job[engine.Answer]{Run: func(t *race.Task) (engine.Answer, bool) {
		for i := int(begun.Add(1)) - 1; i < len(s.parts); i = int(begun.Add(1)) - 1 {
			part := s.part(t, i)
			answers[i] = engine.Stack{part}.Lift(t, solve(t, part.Formula))
			if verdict := answers[i].Verdict; verdict == qbf.Unsat || verdict == qbf.Sat && int(holding.Add(1)) == len(s.parts) {
				return answers[i], true
			}
		}
		return engine.Answer{}, false
	}}
	// Several parts are open at a time, so that a hard one does not hide an easy false one.
	lanes := min(option.PartsLanes.Get(t), len(s.parts))
	var last engine.Answer
	if lanes > 0 {
		if last, _ = race.Race(t, slices.Repeat([]race.Job[engine.Answer]{lane}, lanes)...); last.Verdict != qbf.Sat {
			return last
		}
	}
	whole := join(t, answers)
	whole.Engine = last.Engine
	return whole
}

// join returns the answer for the whole when all parts are true.
func join(t *race.Task, answers []engine.Answer) engine.Answer {
	whole := engine.Answer{Verdict: qbf.Sat}
	if t.Settings().Certify {
		whole.Strategy = aig.NewStrategy(t)
	}
	for _, answer := range answers {
		if whole.Assignment = append(whole.Assignment, answer.Assignment...); whole.Strategy != nil {
			whole.Strategy.Merge(answer.Strategy)
			answer.Strategy.Release()
		}
	}
	return whole
}
