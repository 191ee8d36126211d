package reduce

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Eliminate removes bits by three rules, until none applies or a clause is empty:
//
//   - A bit in one clause satisfies it, so the clause goes.
//   - A bit in two clauses gets opposite signs there, so they merge into their resolvent.
//   - A one-bit clause fixes its bit, which is negated everywhere else and so drops out.
//
// A merge moves the shorter clause into the longer, so long resolvents cost n log n in all.
func (p Part) Eliminate(t *race.Task) Part {
	if !eliminable(p.Graph) {
		return p
	}
	e := newEliminator(t, p.Graph)
	e.run()
	clauses, indices, survivors := e.rest()
	g, bits := renumber(t, clauses, make([]int32, p.Graph.Bits+1))
	if invariant.On {
		invariant.Check(e.refuted || !eliminable(g), "elimination left a rule that applies")
	}
	return p.derive(g, elimination{selection{p.Graph, indices, bits}, e.spent, survivors, e.negated, e.copies})
}

// elimination holds the signs that the rules have given to the source's positions.
type elimination struct {
	left      selection // a resolvent stands for the longer of its clauses
	spent     []spending
	survivors []int32 // the positions that are left, in order
	negated   []bool
	copies    []signCopy
}

func (e elimination) Lift(t *race.Task, answer engine.Answer) engine.Answer {
	if answer.Verdict != qbf.Unsat {
		return e.left.liftSat(t, e.spent, answer)
	}
	signs := slices.Clone(e.negated)
	for i, literal := range slices.Concat(answer.Negations...) {
		signs[e.survivors[i]] = literal < 0
	}
	for _, c := range slices.Backward(e.copies) {
		signs[c.to] = signs[c.from]
	}
	answer.Negations = withSigns(e.left.source, signs)
	return answer
}

func eliminable(g *qbf.Graph) bool {
	degrees := make([]uint8, g.Bits+1)
	for _, clause := range g.Clauses {
		if len(clause) < 2 {
			return true
		}
		for _, bit := range clause {
			degrees[bit] = min(degrees[bit]+1, 3)
		}
	}
	return slices.Contains(degrees, 1) || slices.Contains(degrees, 2)
}

func withSigns(g *qbf.Graph, negated []bool) qbf.Negations {
	negations := cnf.CloneClauses(g.Clauses)
	for _, clause := range negations {
		for i := range clause {
			if negated[i] {
				clause[i] = -clause[i]
			}
		}
		negated = negated[len(clause):]
	}
	return negations
}
