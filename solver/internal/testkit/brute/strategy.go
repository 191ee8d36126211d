package brute

import (
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
)

// CheckStrategy returns an error unless a strategy, with an input or an output for each variable of
// a small formula, reads only earlier variables and ends every play in the verdict.
func CheckStrategy(f *qbf.Formula, verdict qbf.Verdict, s *qbf.Strategy) error {
	var order []int32
	for _, binding := range closed(f) {
		order = append(order, binding.variable)
	}
	latest := []int{-1} // by node: the last place in the order that it reads
	for _, v := range s.Inputs {
		latest = append(latest, slices.Index(order, v))
	}
	for _, gate := range s.Gates {
		latest = append(latest, max(latest[gate[0]/2], latest[gate[1]/2]))
	}
	for _, output := range s.Outputs {
		if latest[output.Literal/2] > slices.Index(order, output.Var) {
			return fmt.Errorf("variable %d reads ahead", output.Var)
		}
	}
	for row := range 1 << len(s.Inputs) {
		play := slices.Clone(s.Inputs)
		for i := range play {
			play[i] *= int32(2*(row>>i&1) - 1)
		}
		play = append(play, s.Reply(play)...)
		falsified := slices.ContainsFunc(f.Clauses, func(clause []int32) bool {
			return !slices.ContainsFunc(clause, func(literal int32) bool { return slices.Contains(play, literal) })
		})
		if falsified != (verdict == qbf.Unsat) {
			return fmt.Errorf("the play %v is lost", play)
		}
	}
	return nil
}
