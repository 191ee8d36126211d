package portfolio

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// enterSAT returns the job of a formula that takes one SAT call. It goes by its back end's name.
func enterSAT(t *race.Task, backend option.Backend, j judge, solve work) job {
	name := "native"
	if cmp.Or(t.Settings().Backend, backend) == option.Gini {
		name = "gini"
	}
	return runner{&Engine{Name: name}, Slot{Share: 1, Backend: backend}, 1}.enter(Size{}, j, solve)
}

// solvePlain decides a formula without universals as it was read, since a proof names its clauses.
func solvePlain(t *race.Task, f *qbf.Formula) engine.Answer {
	model, refutation, verdict := sat.Decide(t, f.Clauses)
	if verdict != qbf.Sat {
		answer := byMove(t, verdict, nil)
		answer.Proof = refutation
		return answer
	}
	if len(f.Prefix) > 0 {
		model = inOrderOf(engine.ClosedPrefix(f), model)
	}
	if len(model) == 0 {
		model = nil
	}
	return byMove(t, qbf.Sat, model)
}

// inOrderOf returns a literal for each variable of a prefix, from a model that is sorted by variable.
func inOrderOf(prefix []qbf.Block, model []int32) (literals []int32) {
	for _, block := range prefix {
		for _, v := range block.Vars {
			literal := -v
			if i, found := slices.BinarySearchFunc(model, v, func(l, v int32) int { return cmp.Compare(cnf.Var(l), v) }); found {
				literal = model[i]
			}
			literals = append(literals, literal)
		}
	}
	return literals
}

// solveOneBlock decides a normal formula with at most one quantifier block.
func solveOneBlock(t *race.Task, f *qbf.Formula) engine.Answer {
	if len(f.Clauses) == 0 {
		return byMove(t, qbf.Sat, nil)
	}
	if len(f.Prefix) == 0 || f.Prefix[0].Universal {
		return byMove(t, qbf.Unsat, cnf.Negations(f.Clauses[0]))
	}
	settings := t.Settings()
	withoutEvidence(t) // a strategy needs no proof
	model, _, verdict := sat.Decide(t, f.Clauses)
	t.Configure(settings)
	return byMove(t, verdict, model)
}

// byMove returns the answer of a player who wins by one move.
func byMove(t *race.Task, verdict qbf.Verdict, move []int32) engine.Answer {
	answer := engine.Answer{Verdict: verdict, Assignment: move}
	if t.Settings().Certify {
		answer.Strategy = aig.ConstantStrategy(t, move)
	}
	return answer
}
