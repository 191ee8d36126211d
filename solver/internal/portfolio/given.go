package portfolio

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// GraphOf returns the clause graph that a valid problem is or encodes, or nil, and the way back.
func GraphOf(problem qbf.Problem) (g *qbf.Graph, back engine.Stack) {
	switch p := problem.(type) {
	case *qbf.Graph:
		return p, nil
	case *qbf.Circuit:
		if f, err := p.Formula(); err == nil {
			g, back = GraphOf(f)
			return g, append(engine.Stack{translation{p}}, back...)
		}
	case *qbf.Formula:
		if normal := engine.Normalize(p); len(normal.Prefix) > 1 {
			if encoded, recognized := qbf.Recognize(normal.Formula); recognized {
				return encoded.Graph, engine.Stack{normal, recognition{encoded}}
			}
		}
	}
	return nil, nil
}

// CheckWitness checks an answer that comes from elsewhere as a judge would.
func CheckWitness(t *race.Task, problem qbf.Problem, answer engine.Answer) error {
	if g, isGraph := problem.(*qbf.Graph); isGraph {
		return graphJudge(g).check(t, answer)
	}
	return formulaJudge(problem).check(t, answer)
}
