package solver

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/clausal"
	"github.com/adsat-solver/adsat/solver/internal/formula/determinize"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/formula/parts"
	"github.com/adsat-solver/adsat/solver/internal/formula/simplify"
	"github.com/adsat-solver/adsat/solver/internal/formula/substitute"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// raceFormula is the engine "auto" for formulas in normal form with at least one universal.
// Preprocessing helps some engines and destroys the gates that others need, so both forms race.
func raceFormula(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
	return first(t,
		entry("substitute", 4, substitute.SolveLean, f, j),
		entry("clausal", 4, clausal.Solve, f, j),
		nested("simplify", 3, func(t *race.Task) engine.Answer { return raceSimplified(t, f, j) }),
		entry("determinize", 1, determinize.Solve, f, j),
		entry("cegar", 0.5, expand.SolveLean, f, j),
	)
}

// raceSimplified preprocesses, then races the engines on the result against more preprocessing.
func raceSimplified(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
	p := simplify.New(t, f)
	p.Standard(t)
	reduced := p.Result()
	if reduced.Verdict != qbf.Unknown {
		return j.verdict(t, "simplify", reduced.Answer(t))
	}
	exhaust := func(t *race.Task, p *simplify.Preprocessor) engine.Answer {
		p.Exhaust(t)
		return p.Result().Answer(t)
	}
	return first(t,
		nested("", 3, func(t *race.Task) engine.Answer { return raceFormulaParts(t, reduced.Formula, j.after(reduced.Lift)) }),
		entry("simplify", 1, exhaust, p, j),
	)
}

// raceFormulaParts decides a preprocessed formula part by part.
func raceFormulaParts(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
	split := parts.Find(t, f)
	if split.Count() == 1 {
		return raceConnected(t, f, j)
	}
	t.Logf("%d independent parts", split.Count())
	answer := split.Solve(t, func(t *race.Task, part *qbf.Formula) engine.Answer {
		return raceConnected(t, part, func(_ *race.Task, answer engine.Answer) engine.Answer { return answer })
	})
	return j.verdict(t, answer.Engine, answer)
}

func raceConnected(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
	if len(f.Prefix) <= 1 {
		return first(t, entry("simplify+gini", 1, solveOneBlock, f, j))
	}
	return first(t,
		entry("simplify+cegar", 2, expand.SolveLean, f, j),
		entry("simplify+clausal", 1, clausal.Solve, f, j),
	)
}

// nested enters work that runs races of its own and has its answer judged there.
func nested(name string, share float64, run func(*race.Task) engine.Answer) race.Job[engine.Answer] {
	return race.Job[engine.Answer]{Name: name, Share: share, Run: func(t *race.Task) (engine.Answer, bool) {
		answer := run(t)
		return answer, answer.Decided()
	}}
}

// preprocessOnly is the engine "simplify".
func preprocessOnly(t *race.Task, f *qbf.Formula) engine.Answer { return simplify.Solve(t, f) }
