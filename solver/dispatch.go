package solver

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/paper"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// solveGraph decides the input graph with the chosen engine.
func (s *search) solveGraph(t *race.Task, chosen *engineRow, g *qbf.Graph) engine.Answer {
	j := checked(func(t *race.Task, answer engine.Answer) error {
		if answer.Verdict == qbf.Sat {
			return nil
		}
		return checkNegations(t, g, answer)
	})
	if chosen.takesGraphs() {
		return s.runOnGraph(t, chosen, g, j)
	}
	encoded, err := g.Encode(qbf.Gates)
	if err != nil {
		t.Warnf("%v", err)
		return engine.Answer{}
	}
	normal := engine.Normalize(encoded.Formula)
	return runOnFormula(t, chosen, normal.Formula, j.after(func(_ *race.Task, answer engine.Answer) engine.Answer {
		if answer.Verdict == qbf.Sat {
			return engine.Answer{Verdict: qbf.Sat}
		}
		return engine.Answer{Verdict: qbf.Unsat, Negations: encoded.Negations(normal.Lift(t, answer).Assignment)}
	}))
}

// solveFormula decides the input formula with the chosen engine.
func (s *search) solveFormula(t *race.Task, chosen *engineRow, f *qbf.Formula) engine.Answer {
	normal := engine.Normalize(f)
	j := checked(func(t *race.Task, answer engine.Answer) error { return checkAssignment(t, f, answer) }).
		after(func(_ *race.Task, answer engine.Answer) engine.Answer { return normal.Lift(t, answer) })
	if chosen.formula != nil || len(normal.Prefix) <= 1 {
		return runOnFormula(t, chosen, normal.Formula, j)
	}
	encoded, recognized := qbf.Recognize(normal.Formula)
	switch {
	case recognized:
		t.Logf("recognized a clause graph of %d bits and %d clauses", encoded.Graph.Bits, len(encoded.Graph.Clauses))
		return s.runOnGraph(t, chosen, encoded.Graph, j.after(func(_ *race.Task, answer engine.Answer) engine.Answer {
			if answer.Verdict == qbf.Sat {
				return engine.Answer{Verdict: qbf.Sat}
			}
			return engine.Answer{Verdict: qbf.Unsat, Assignment: encoded.Assignment(answer.Negations)}
		}))
	case chosen.name == autoEngine:
		return raceFormula(t, normal.Formula, j)
	default:
		return engine.Answer{}
	}
}

func runOnFormula(t *race.Task, chosen *engineRow, f *qbf.Formula, j judge) engine.Answer {
	if len(f.Prefix) <= 1 {
		return first(t, entry("gini", 1, solveOneBlock, f, j))
	}
	return first(t, entry(chosen.name, 1, chosen.formula, f, j))
}

func (s *search) runOnGraph(t *race.Task, chosen *engineRow, g *qbf.Graph, j judge) engine.Answer {
	if chosen.name == autoEngine {
		return raceGraph(t, g, j)
	}
	solve := chosen.graph
	if chosen.annealer != nil {
		settings := paper.Settings{Iterations: s.options.Iterations, Restarts: s.options.Restarts, Chunks: s.options.Chunks}
		solve = func(t *race.Task, g *qbf.Graph) engine.Answer { return chosen.annealer(t, g, settings, &s.annealing) }
	}
	return first(t, entry(chosen.name, 1, solve, compacted(g), j.after(func(_ *race.Task, answer engine.Answer) engine.Answer {
		return engine.Answer{Verdict: answer.Verdict, Negations: withSignsOf(answer.Negations, g)}
	})))
}

// compacted returns g, or a renumbering of it when its bits are too sparse to size arrays by.
// Unused bits otherwise stay, since the paper's complexity counts them.
func compacted(g *qbf.Graph) *qbf.Graph {
	if g.Bits <= 4*cnf.Literals(g.Clauses)+1024 {
		return g
	}
	index := cnf.NewIndex(nil, g.Clauses)
	return &qbf.Graph{Bits: index.Slots() - 1, Clauses: index.Compact(g.Clauses)}
}

// withSignsOf returns g's clauses with the signs of negations for a renumbering of g.
func withSignsOf(negations qbf.Negations, g *qbf.Graph) qbf.Negations {
	if negations == nil {
		return nil
	}
	signed := cnf.CloneClauses(g.Clauses)
	for i, clause := range signed {
		for k := range clause {
			if negations[i][k] < 0 {
				clause[k] *= -1
			}
		}
	}
	return signed
}
