// Package exact decides clause graphs by a complete search that the online game bounds.
//
// The adversary commits to the negations of one bit a level. A branch is the set of clauses that
// one assignment of the committed bits leaves unsatisfied, and it closes when one of them has no
// bit left. Negations that close every branch are a witness.
//
// Invariant: a split of a bit's clauses into negated and plain is discarded only when it leaves a
// branch that is SAT under all further negations, or when another split is at least as good.
// Guesses choose the bit, the order of the splits and the branches that are worth playing out.
package exact

import (
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Solve decides g, one reduced component after another. Of one that has more bits or clauses than
// a position, it can only find that it is Sat.
func Solve(t *race.Task, g *qbf.Graph) engine.Answer { return solveComponents(t, g, widestExcess) }

// solve steps aside when g has more bits or clauses than a position.
func solve(t *race.Task, g *qbf.Graph) engine.Answer {
	if slices.ContainsFunc(g.Clauses, func(clause []int32) bool { return len(clause) == 0 }) {
		return engine.Answer{Verdict: qbf.Unsat, Negations: cnf.CloneClauses(g.Clauses)}
	}
	graph, names, fits := pack(g)
	if !fits {
		return engine.Answer{}
	}
	p, lemmas := newProblem(t, graph, len(names))
	defer p.memo.Release()
	root := new(subtree)
	verdict, witness := p.pool.search(t, root, func(t *race.Task) searcher { return newSearch(t, p).witnessBelow })
	answer := engine.Answer{Verdict: verdict}
	if verdict == qbf.Unsat {
		answer.Negations = negate(g, names, witness)
	} else if verdict == qbf.Sat && lemmas != nil {
		answer.Proof = assemble(t, g, names, lemmas, &root.proof)
	}
	return answer
}

// newProblem sets up a search. The lemmas are nil unless it certifies.
func newProblem(t *race.Task, graph *online.Position, bitCount int) (p *problem, lemmas *certificate.Writer) {
	if t.Settings().Certify {
		lemmas = new(certificate.Writer)
	}
	return &problem{graph: graph, stars: newStars(graph, bitCount), memo: online.NewMemo(t, lemmas)}, lemmas
}

// assemble returns the certificate of a search in which g's bits had other names.
func assemble(t *race.Task, g *qbf.Graph, names []int32, lemmas, tree *certificate.Writer) *proof.Spool {
	var w certificate.Writer
	w.Rename(len(g.Clauses), names)
	w.Search()
	w.Include(lemmas)
	w.End()
	w.Include(tree)
	w.Light()
	return w.Finish(t, g)
}

func negate(g *qbf.Graph, names []int32, witness path) qbf.Negations {
	negations := cnf.CloneClauses(g.Clauses)
	for _, m := range witness {
		for left := m.negated; left != 0; left &= left - 1 {
			clause := negations[bits.TrailingZeros64(left)]
			clause[slices.Index(clause, names[m.bit])] *= -1
		}
	}
	return negations
}

// pack writes g as a position, whose bit i is g's names[i].
func pack(g *qbf.Graph) (graph *online.Position, names []int32, fits bool) {
	if len(g.Clauses) > online.MaxClauses {
		return nil, nil, false
	}
	graph = &online.Position{Size: len(g.Clauses)}
	for i, clause := range g.Clauses {
		for _, name := range clause {
			bit := slices.Index(names, name)
			if bit < 0 {
				bit, names = len(names), append(names, name)
			}
			if bit >= online.MaxBits {
				return nil, nil, false
			}
			graph.Clauses[i] |= 1 << bit
		}
	}
	return graph, names, true
}
