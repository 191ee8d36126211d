package parts

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// part is one part in normal form, as a reduction of the whole. A strategy that makes it false
// makes the whole false; those that make the parts true have no variable to disagree on.
type part struct {
	*engine.Normal
	split *Split
}

func (s *Split) part(t *race.Task, i int) part {
	f := &qbf.Formula{Clauses: s.parts[i]}
	for _, v := range cnf.NewIndex(nil, f.Clauses).Occurring() {
		f.Prefix = append(f.Prefix, qbf.Block{Universal: s.whole.Prefix[s.block[v]].Universal, Vars: []int32{v}})
	}
	t.Tick(ticksPerLiteral * cnf.Literals(f.Clauses))
	return part{engine.Normalize(f), s}
}

// Lift renames an answer, and keeps of its move what bears on the outermost block of the whole.
func (p part) Lift(t *race.Task, answer engine.Answer) engine.Answer {
	if t.Settings().Certify && answer.Strategy == nil {
		return engine.Answer{}
	}
	answer = p.Normal.Lift(t, answer)
	answer.Assignment = slices.DeleteFunc(answer.Assignment, func(literal int32) bool {
		return p.split.block[cnf.Var(literal)] > 0 || engine.WinFor(p.split.whole.Prefix[0]) != answer.Verdict
	})
	return answer
}
