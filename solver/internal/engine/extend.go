package engine

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Extend lifts an answer through a reduction that is written once, for strategies: extend turns the
// smaller problem's strategy into the larger one's, whose outermost block is outer. Without Certify
// the strategy is just the winning move, as constants, and only outer's functions matter.
func Extend(t *race.Task, answer Answer, outer qbf.Block, extend func(*aig.Strategy)) Answer {
	lifted := Answer{Verdict: answer.Verdict}
	moves := len(outer.Vars) > 0 && answer.Verdict == WinFor(outer)
	s := answer.Strategy
	switch {
	case t.Settings().Certify && s == nil:
		return Answer{}
	case t.Settings().Certify:
		s.MoveTo(t)
		lifted.Strategy = s
	case moves:
		s = aig.ConstantStrategy(t, answer.Assignment)
		defer s.Release()
	default:
		return lifted
	}
	if extend(s); moves {
		lifted.Assignment = make([]int32, len(outer.Vars))
		for i, v := range outer.Vars {
			if lifted.Assignment[i] = v; s.Functions[v] != aig.True {
				lifted.Assignment[i] = -v
			}
		}
	}
	return lifted
}

// Winner returns the parity of the levels of a verdict's winner: odd levels are universal.
func Winner(verdict qbf.Verdict) int32 {
	if verdict == qbf.Unsat {
		return 1
	}
	return 0
}
