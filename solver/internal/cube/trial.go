package cube

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// Propagation says little about where a structured CNF is hard. So a SAT solver makes a short trial
// at each node, and the variable to branch on is the one that its learnt clauses speak of most.

const trialTicks = 20_000_000

// isStructured tells a formula from a random one, on which the lookahead chooses better.
func isStructured(clauses [][]int32) bool {
	return slices.ContainsFunc(clauses, func(clause []int32) bool { return len(clause) == 2 })
}

// trial returns each variable's share of the clauses that are learnt under the trail, or nil if
// there are none.
func (s *lookahead) trial() []float64 {
	tally := &tally{variables: len(s.blocks)}
	solver := sat.NewTraced(s.task, tally)
	defer solver.Release()
	for _, l := range s.trail {
		solver.Add(l.Signed())
	}
	for _, clause := range s.clauses {
		solver.Add(clause...)
	}
	tally.searching = true
	solver.SolveWithin(trialTicks)
	return tally.shares
}

// tally is the tracer that divides each learnt clause among its variables.
type tally struct {
	variables int
	searching bool
	shares    []float64
}

func (*tally) Input(proof.ID, []int32)    {}
func (*tally) Delete(proof.ID, []cnf.Lit) {}

func (t *tally) Derive(_ proof.ID, clause []cnf.Lit, hints []proof.ID) {
	const mostHintsToTidy = 3 // such a step mostly just drops fixed literals
	if !t.searching || len(hints) <= mostHintsToTidy {
		return
	}
	if t.shares == nil {
		t.shares = make([]float64, t.variables)
	}
	for _, l := range clause {
		t.shares[l.Var()] += 1 / float64(len(clause))
	}
}
