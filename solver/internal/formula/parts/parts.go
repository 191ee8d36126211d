// Package parts decides a formula through its independent parts.
//
// A universal quantifier distributes over a conjunction, so sets of clauses that share no
// existential variable are formulas of their own, even when they share universals. The whole is
// true when every part is.
package parts

import (
	"cmp"
	"slices"
	"sync"

	"github.com/adsat-solver/adsat/qbf"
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
	progress := tally{whole: engine.Answer{Verdict: qbf.Sat}, parts: len(s.parts)}
	if len(s.parts) == 0 {
		return progress.whole
	}
	lane := race.Job[engine.Answer]{Run: func(t *race.Task) (engine.Answer, bool) {
		for i, more := progress.next(); more; i, more = progress.next() {
			part := s.formula(t, i)
			if answer, final := progress.add(s.lift(part, solve(t, part.Formula))); final {
				return answer, true
			}
		}
		return engine.Answer{}, false
	}}
	// Several parts are open at a time, so that a hard one does not hide an easy false one.
	lanes := option.PartsLanes.Get(t)
	answer, _ := race.Race(t, slices.Repeat([]race.Job[engine.Answer]{lane}, min(lanes, len(s.parts)))...)
	return answer
}

func (s *Split) formula(t *race.Task, i int) *engine.Normal {
	part := &qbf.Formula{Clauses: s.parts[i]}
	for _, v := range cnf.NewIndex(nil, part.Clauses).Occurring() {
		part.Prefix = append(part.Prefix, qbf.Block{Universal: s.whole.Prefix[s.block[v]].Universal, Vars: []int32{v}})
	}
	t.Tick(ticksPerLiteral * cnf.Literals(part.Clauses))
	return engine.Normalize(part)
}

// lift keeps of a part's answer what bears on the outermost block of the whole.
func (s *Split) lift(part *engine.Normal, answer engine.Answer) engine.Answer {
	answer.Assignment = slices.DeleteFunc(part.Lift(nil, answer).Assignment, func(literal int32) bool {
		v := cnf.Var(literal)
		return s.block[v] > 0 || engine.WinFor(s.whole.Prefix[0]) != answer.Verdict
	})
	return answer
}

// tally hands out the parts and gathers their answers.
type tally struct {
	mu                  sync.Mutex
	parts, begun, found int
	whole               engine.Answer // should the remaining parts be true as well
}

func (y *tally) next() (part int, more bool) {
	y.mu.Lock()
	defer y.mu.Unlock()
	y.begun++
	return y.begun - 1, y.begun <= y.parts
}

// add takes a part's answer, and returns the whole's when that settles it.
func (y *tally) add(answer engine.Answer) (whole engine.Answer, final bool) {
	if answer.Verdict != qbf.Sat {
		return answer, answer.Decided()
	}
	y.mu.Lock()
	defer y.mu.Unlock()
	y.found++
	y.whole.Assignment = append(y.whole.Assignment, answer.Assignment...)
	y.whole.Engine = answer.Engine
	return y.whole, y.found == y.parts
}
