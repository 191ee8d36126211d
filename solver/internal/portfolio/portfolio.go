// Package portfolio decides a problem by a race of engines.
//
// The engine table says which engines there are and where "auto" runs each; the rest of the package
// walks a problem down its reductions, and holds a race at each stage. Every answer goes back up
// through a judge, so what leaves here is about the input, and its witness has been checked.
package portfolio

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/paper"
	"github.com/adsat-solver/adsat/solver/internal/graph/reduce"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Run is one call for a verdict.
type Run struct {
	Engine *Engine
	// Paper and Record go to an annealer.
	Paper  paper.Settings
	Record paper.Record

	// Graph is the clause graph that the input is or encodes, once that is known.
	Graph *qbf.Graph
	// Misfit says why the engine does not apply, when that is why there is no verdict.
	Misfit string
}

// Solve decides a valid problem, a circuit in prenex form. Under Certify a Sat answer on Graph may
// still lack its proof, which ProveGraph then makes.
func (r *Run) Solve(t *race.Task, problem qbf.Problem) (answer engine.Answer) {
	switch p := problem.(type) {
	case *qbf.Graph:
		answer = r.solveGraph(t, p)
	case *qbf.Formula:
		answer = r.solveFormula(t, p)
	case *qbf.Circuit:
		answer = r.solveCircuit(t, p)
	}
	if !answer.Decided() && r.Misfit == "" {
		r.Misfit = r.Engine.Needs
	}
	return answer
}

func (r *Run) auto() bool { return r.Engine.Name == Auto }

func (r *Run) solveGraph(t *race.Task, g *qbf.Graph) engine.Answer {
	if r.Graph = g; !r.auto() && !r.Engine.takesGraphs() {
		return r.solveEncoded(t, g)
	}
	return r.onGraph(t, g, graphJudge(g))
}

// solveEncoded gives a graph to a formula engine.
func (r *Run) solveEncoded(t *race.Task, g *qbf.Graph) engine.Answer {
	encoded, err := g.Encode(qbf.Gates)
	if err != nil {
		t.Warnf("%v", err)
		return engine.Answer{}
	}
	defer t.Configure(t.Settings())
	withoutEvidence(t)
	normal := engine.Normalize(encoded.Formula)
	return r.onFormula(t, subject{Formula: normal.Formula, judge: graphJudge(g).below(encoding{encoded}).below(normal)})
}

func (r *Run) solveFormula(t *race.Task, f *qbf.Formula) engine.Answer {
	if !slices.ContainsFunc(f.Prefix, func(b qbf.Block) bool { return b.Universal && len(b.Vars) > 0 }) {
		return r.bySAT(t, formulaJudge(f), func(t *race.Task) engine.Answer { return solvePlain(t, f) })
	}
	return r.solveQuantified(t, f, formulaJudge(f), nil)
}

// solveCircuit gives the circuit itself to the engines that take one, and its clauses to the others.
func (r *Run) solveCircuit(t *race.Task, c *qbf.Circuit) engine.Answer {
	f, err := c.Formula()
	if err != nil {
		t.Warnf("%v", err)
		return engine.Answer{}
	}
	j := formulaJudge(c)
	return r.solveQuantified(t, f, j.below(translation{c}), &givenCircuit{c, j})
}

func (r *Run) solveQuantified(t *race.Task, f *qbf.Formula, j judge, given *givenCircuit) engine.Answer {
	normal := engine.Normalize(f)
	s := subject{normal.Formula, j.below(normal), given}
	if r.Engine.takesFormulas() || len(normal.Prefix) <= 1 {
		return r.onFormula(t, s)
	}
	encoded, recognized := qbf.Recognize(normal.Formula)
	switch {
	case recognized:
		r.Graph = encoded.Graph
		t.Logf("recognized a clause graph of %d bits and %d clauses", r.Graph.Bits, len(r.Graph.Clauses))
		return r.onGraph(t, r.Graph, s.judge.below(recognition{encoded}))
	case r.auto():
		return raceFormula(t, s.arranged(t))
	default:
		r.Misfit = "a clause graph, or a formula that encodes one"
		return engine.Answer{}
	}
}

// onFormula runs the chosen engine alone.
func (r *Run) onFormula(t *race.Task, s subject) engine.Answer {
	if len(s.Prefix) <= 1 {
		return r.bySAT(t, s.judge, func(t *race.Task) engine.Answer { return solveOneBlock(t, s.Formula) })
	}
	return first(t, s.arranged(t).enter(t, alone(r.Engine))...)
}

func (r *Run) bySAT(t *race.Task, j judge, solve work) engine.Answer {
	return first(t, enterSAT(t, r.Engine.Backend, j, solve))
}

func (r *Run) onGraph(t *race.Task, g *qbf.Graph, j judge) engine.Answer {
	if r.auto() {
		return raceGraph(t, g, j)
	}
	// Unused bits stay unless arrays cannot be sized by them, since the paper's complexity counts them.
	if g.Bits > 4*cnf.Literals(g.Clauses)+1024 {
		whole := reduce.Whole(g)
		g, j = whole.Graph, j.below(whole.Stack)
	}
	chosen := *r.Engine
	if chosen.Annealer != nil {
		chosen.Graph = func(t *race.Task, g *qbf.Graph) engine.Answer { return chosen.Annealer(t, g, r.Paper, &r.Record) }
	}
	return first(t, enterGraph(alone(&chosen), g, j)...)
}

func withoutEvidence(t *race.Task) {
	settings := t.Settings()
	settings.Certify = false
	t.Configure(settings)
}

// encoding is the reduction of a graph to a formula.
type encoding struct{ *qbf.Encoded }

func (e encoding) Lift(_ *race.Task, answer engine.Answer) engine.Answer {
	if answer.Verdict == qbf.Sat {
		return engine.Answer{Verdict: qbf.Sat}
	}
	return engine.Answer{Verdict: qbf.Unsat, Negations: e.Negations(answer.Assignment)}
}

// recognition is the reduction of a formula to the graph that it encodes. The graph's proof stands
// for the formula's.
type recognition struct{ *qbf.Encoded }

func (e recognition) Lift(t *race.Task, answer engine.Answer) engine.Answer {
	if answer.Verdict == qbf.Sat {
		return answer
	}
	return byMove(t, qbf.Unsat, e.Assignment(answer.Negations))
}
