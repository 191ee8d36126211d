package exact

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// widestExcess is the excess of clauses over bits up to which a relaxation fits a position.
const widestExcess = online.MaxClauses - online.MaxBits

// solveComponents reduces g and solves what is left, with at most the given depth of trios.
func solveComponents(t *race.Task, g *qbf.Graph, trios int) engine.Answer {
	core := reduce.Whole(g).Core(t)
	parts := core.Components(t)
	var solved []reduce.Solved
	for _, part := range parts {
		switch answer := solveComponent(t, part.Graph, trios); answer.Verdict {
		case qbf.Unsat:
			return part.Stack.Lift(t, answer)
		case qbf.Sat:
			solved = append(solved, reduce.Solved{Part: part, Answer: answer})
		}
	}
	if len(solved) < len(parts) {
		return engine.Answer{}
	}
	return core.Join(t, solved)
}

// solveComponent first searches relaxations of a graph with many bits. The size of a proof follows
// the excess of clauses over bits, which a relaxation keeps, and the search is quicker on fewer
// bits. If no relaxation that fits is Sat, a trio lowers the excess by one.
func solveComponent(t *race.Task, g *qbf.Graph, trios int) engine.Answer {
	excess := len(g.Clauses) - g.Bits
	if excess > widestExcess {
		return solve(t, g)
	}
	for _, bits := range relaxations(t, excess) {
		if bits >= g.Bits {
			return solve(t, g)
		}
		relaxed := reduce.Whole(g).Relax(t, bits)
		if answer := relaxed.Stack.Lift(t, solve(t, relaxed.Graph)); answer.Decided() {
			return answer
		}
	}
	if trios == 0 {
		return engine.Answer{}
	}
	return reduce.NewTrio(t, g).Prove(t, func(g *qbf.Graph) engine.Answer { return solveComponents(t, g, trios-1) })
}

// relaxations lists the numbers of bits that are worth relaxing a graph to, in ascending order.
func relaxations(t *race.Task, excess int) []int {
	snug := int(option.ExactRelax.Get(t) * float64(excess))
	return slices.Compact([]int{min(snug, online.MaxBits), online.MaxBits})
}
