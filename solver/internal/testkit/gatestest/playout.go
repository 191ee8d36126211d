package gatestest

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// PlayOut decides a tiny normal formula by brute force. Its evidence picks at random among the
// winning moves, so that a reduction cannot rely on an engine's habits.
func PlayOut(task *race.Task, f *qbf.Formula) engine.Answer {
	return PlayOutGame(task, f.Prefix, func(played []int32) qbf.Verdict { return brute.Formula(Assigned(f, played...)) })
}

// Assigned returns what is left of a formula when the literals are true.
func Assigned(f *qbf.Formula, literals ...int32) *qbf.Formula {
	rest := &qbf.Formula{Prefix: make([]qbf.Block, len(f.Prefix))}
	isTrue := func(literal int32) bool { return slices.Contains(literals, literal) }
	isPlayed := func(literal int32) bool { return isTrue(literal) || isTrue(-literal) }
	for i, block := range f.Prefix {
		rest.Prefix[i] = qbf.Block{Universal: block.Universal, Vars: slices.DeleteFunc(slices.Clone(block.Vars), isPlayed)}
	}
	for _, clause := range f.Clauses {
		if !slices.ContainsFunc(clause, isTrue) {
			rest.Clauses = append(rest.Clauses, slices.DeleteFunc(slices.Clone(clause), isPlayed))
		}
	}
	return rest
}

// PlayOutGame is PlayOut for any matrix, given its verdict after the first variables are played.
func PlayOutGame(task *race.Task, prefix []qbf.Block, verdict func(played []int32) qbf.Verdict) engine.Answer {
	g := game{task: task, verdict: verdict, won: verdict(nil), strategy: aig.NewStrategy(task)}
	var losers []int32
	for i, block := range prefix {
		if i > 0 && !task.Settings().Certify {
			break
		}
		if engine.WinFor(block) != g.won {
			losers = block.Vars
			continue
		}
		g.order, losers = append(g.order, losers...), nil
		for _, v := range block.Vars {
			g.order = append(g.order, -v)
		}
	}
	for i, function := range g.functions(nil) {
		if v := -g.order[i]; v > 0 {
			g.strategy.Functions[v] = function
		}
	}
	answer := engine.Answer{Verdict: g.won}
	if len(prefix) > 0 && engine.WinFor(prefix[0]) == g.won {
		answer.Assignment = slices.DeleteFunc(slices.Clone(prefix[0].Vars), func(v int32) bool { return g.strategy.Functions[v] == aig.False })
	}
	if task.Settings().Certify {
		answer.Strategy = g.strategy
	}
	return answer
}

type game struct {
	task     *race.Task
	verdict  func(played []int32) qbf.Verdict
	won      qbf.Verdict
	order    []int32 // the variables up to the winner's last; the winner's are negated
	strategy *aig.Strategy
}

// functions returns the winner's functions after the given play, indexed like order.
func (g *game) functions(played []int32) []aig.Lit {
	i := len(played)
	if i == len(g.order) {
		return make([]aig.Lit, i)
	}
	if v := g.order[i]; v > 0 {
		high, low := g.functions(append(played, v)), g.functions(append(played, -v))
		for k := range high {
			high[k] = g.strategy.Ite(g.strategy.Input(v), high[k], low[k])
		}
		return high
	}
	literal := g.order[i] * (1 - 2*g.task.Rand().Int32N(2))
	if g.verdict(append(played, literal)) != g.won {
		literal = -literal
	}
	functions := g.functions(append(played, literal))
	functions[i] = aig.Constant(literal > 0)
	return functions
}
