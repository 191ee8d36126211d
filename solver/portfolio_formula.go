package solver

import (
	"slices"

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

// formulaRunner is a formula engine with its share of a race.
type formulaRunner struct {
	name  string
	share float64
	solve formulaEngine
}

// The lineups, in starting order.
var (
	rawLineup = []formulaRunner{
		{"substitute", 4, substitute.SolveLean},
		{"clausal", 4, clausal.Solve},
		{"determinize", 2, earlyOrNever(determinize.Solve)},
		{"cegar", 0.4, expand.SolveLean},
	}
	gatelessLineup = []formulaRunner{
		{"cegar", 6, expand.SolveLean},
		{"clausal", 2, clausal.Solve},
		{"substitute", 1.5, substitute.SolveLean},
		{"determinize", 0.3, determinize.Solve},
	}
	simplifiedLineup = []formulaRunner{
		{"simplify+clausal", 3, clausal.Solve},
		{"simplify+cegar", 1.5, expand.SolveLean},
		{"simplify+substitute", 1, substitute.SolveLean},
	}
	oneBlockLineup = []formulaRunner{{"simplify+gini", 1, solveOneBlock}}
)

// Shares of the preprocessor's branch, beside those of rawLineup.
const (
	preprocessingShare = 2.5
	oneBlockShare      = 8 // no alternation is left
	shrunkShare        = 3 // at most half of the literals are left
	reshapedShare      = 1
	grownShare         = 0.5
	untouchedShare     = 0.2
)

// earlyOrNever is for an engine that seldom wins late. After a first try, it starts over with a
// small share.
func earlyOrNever(solve formulaEngine) formulaEngine {
	const baseTicks, ticksPerLiteral, lateShare = 200_000_000, 2000, 0.3
	return func(t *race.Task, f *qbf.Formula) engine.Answer {
		try := baseTicks + ticksPerLiteral*int64(engine.Literals(f.Clauses))
		var began *race.Task
		answer, _ := race.Budgeted(t, try, func(t *race.Task) engine.Answer {
			began = t
			return solve(t, f)
		})
		// A try that ended sooner answered, stepped aside, failed or was dropped for its memory.
		if answer.Decided() || began == nil || began.Ticks() <= try {
			return answer
		}
		t.SetShare(lateShare)
		return solve(t, f)
	}
}

// raceFormula is the engine "auto" for formulas in normal form with at least one universal.
// Preprocessing helps some engines and destroys the gates that others need, so both forms race.
func raceFormula(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
	preprocess := prejudged("simplify", preprocessingShare, func(t *race.Task) engine.Answer { return raceSimplified(t, f, j) })
	lineup := rawLineup
	if gateless(f) {
		lineup = gatelessLineup
	}
	return first(t, append(enterAll(lineup, f, j), preprocess)...)
}

// gateless reports whether f is forall-exists with a universal in nine of ten clauses. In a circuit,
// most gates read only other gates.
func gateless(f *qbf.Formula) bool {
	if len(f.Prefix) != 2 || !f.Prefix[0].Universal {
		return false
	}
	universal := func(literal int32) bool { return int(engine.Var(literal)) <= len(f.Prefix[0].Vars) }
	holding := 0
	for _, clause := range f.Clauses {
		if slices.ContainsFunc(clause, universal) {
			holding++
		}
	}
	return 10*holding >= 9*len(f.Clauses)
}

// raceSimplified preprocesses, then races the engines on the result against more preprocessing.
func raceSimplified(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
	p := simplify.New(t, f)
	p.Standard(t)
	reduced := p.Result()
	if reduced.Verdict != qbf.Unknown {
		return j.verdict(t, "simplify", reduced.Answer(t))
	}
	const exhaustShare, enginesShare = 1, 2
	jobs := []race.Job[engine.Answer]{entry("simplify", exhaustShare, func(t *race.Task, p *simplify.Preprocessor) engine.Answer {
		p.Exhaust(t)
		return p.Result().Answer(t)
	}, p, j)}
	split := parts.Find(t, reduced.Formula)
	share := simplifiedShare(f, reduced.Formula, split.Count())
	if share != untouchedShare {
		jobs = append(jobs, prejudged("", enginesShare, func(t *race.Task) engine.Answer {
			return raceSplit(t, reduced.Formula, split, j.after(reduced.Lift))
		}))
	}
	t.SetShare(share)
	return first(t, jobs...)
}

// simplifiedShare rates the promise of a preprocessed formula by how far it has come.
func simplifiedShare(before, after *qbf.Formula, partCount int) float64 {
	was, is := engine.Literals(before.Clauses), engine.Literals(after.Clauses)
	switch {
	case len(after.Prefix) <= 1:
		return oneBlockShare
	case 2*is <= was:
		return shrunkShare
	case partCount > 1 || is < was:
		return reshapedShare
	case is > was || len(after.Clauses) != len(before.Clauses):
		return grownShare
	default:
		return untouchedShare
	}
}

// raceSplit decides a preprocessed formula part by part.
func raceSplit(t *race.Task, f *qbf.Formula, split *parts.Split, j judge) engine.Answer {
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
		return first(t, enterAll(oneBlockLineup, f, j)...)
	}
	return first(t, enterAll(simplifiedLineup, f, j)...)
}

func enterAll(lineup []formulaRunner, f *qbf.Formula, j judge) []race.Job[engine.Answer] {
	jobs := make([]race.Job[engine.Answer], len(lineup))
	for i, r := range lineup {
		jobs[i] = entry(r.name, r.share, r.solve, f, j)
	}
	return jobs
}

// prejudged enters work that has its answer judged in races of its own.
func prejudged(name string, share float64, run func(*race.Task) engine.Answer) race.Job[engine.Answer] {
	return race.Job[engine.Answer]{Name: name, Share: share, Run: func(t *race.Task) (engine.Answer, bool) {
		answer := run(t)
		return answer, answer.Decided()
	}}
}

// preprocessOnly is the engine "simplify".
func preprocessOnly(t *race.Task, f *qbf.Formula) engine.Answer { return simplify.Solve(t, f) }
