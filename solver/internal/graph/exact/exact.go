// Package exact decides clause graphs by a complete search that the online game bounds.
//
// The adversary commits to the negations of one bit a level. A branch is the set of clauses that
// one assignment of the committed bits leaves unsatisfied, and it closes when one of them has no
// bit left. Negations that close every branch are a witness.
//
// Invariant: a split of a bit's clauses into negated and plain is discarded only when it leaves a
// branch that is SAT under all further negations, or when another split is at least as good.
// Guesses choose the bit, the order of the splits and the branches that are worth playing out.
//
// There are two such searches. One plays the game out for each branch, and picks a bit at each node.
// The march keeps to one order of the bits, so that it can look the winners up in a chart.
package exact

import (
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	microsecond = 1000 // ticks
	playedShare = 0.03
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
	return decide(t, graph, len(names), []path{nil}).whole(t, g, names)
}

// outcome is what a search of some subtrees has found. Sat means that they hold no witness.
type outcome struct {
	verdict qbf.Verdict
	witness path
	// For a Sat that is certified: the lemmas, and a tree for each subtree.
	lemmas *certificate.Writer
	trees  []*certificate.Writer
}

func (o outcome) answer(g *qbf.Graph, names []int32) engine.Answer {
	if o.verdict == qbf.Unsat {
		return engine.Answer{Verdict: qbf.Unsat, Negations: negate(g, names, o.witness)}
	}
	return engine.Answer{Verdict: o.verdict}
}

// whole is the answer when the one subtree is the whole search.
func (o outcome) whole(t *race.Task, g *qbf.Graph, names []int32) engine.Answer {
	answer := o.answer(g, names)
	if o.trees != nil {
		answer.Proof = assemble(t, g, names, o.lemmas, o.trees[0])
	}
	return answer
}

// decide searches the subtrees below the paths. Play needs no preparation and little memory, so it
// opens alone, and then runs beside the chart in case that fails.
func decide(t *race.Task, graph *online.Position, bitCount int, paths []path) outcome {
	played := func(t *race.Task) outcome { return searchPlayed(t, graph, bitCount, paths) }
	charted := func(t *race.Task) outcome { return searchCharted(t, graph, paths) }
	if option.ExactCharts.Get(t) == 0 || bitCount == 0 {
		return played(t)
	}
	if opening := int64(option.ExactOpening.Get(t)) * microsecond; opening > 0 {
		if result, finished := race.Budgeted(t, opening, played); finished {
			return result
		}
	}
	job := func(share float64, search func(*race.Task) outcome) race.Job[outcome] {
		return race.Job[outcome]{Share: share, Run: func(t *race.Task) (outcome, bool) {
			result := search(t)
			return result, result.verdict != qbf.Unknown
		}}
	}
	result, _ := race.Race(t, job(1, charted), job(playedShare, played))
	return result
}

// searchPlayed searches the subtrees with the online game played position by position.
func searchPlayed(t *race.Task, graph *online.Position, bitCount int, paths []path) (result outcome) {
	p, lemmas := newProblem(t, graph, bitCount)
	defer p.memo.Release()
	trees := make([]*subtree, len(paths))
	for i, moves := range paths {
		trees[i] = &subtree{path: moves}
	}
	result.verdict, result.witness = p.pool.search(t, trees, func(t *race.Task) searcher { return newSearch(t, p).witnessBelow })
	if result.verdict == qbf.Sat && lemmas != nil {
		result.lemmas = lemmas
		for _, tree := range trees {
			result.trees = append(result.trees, &tree.proof)
		}
	}
	return result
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
