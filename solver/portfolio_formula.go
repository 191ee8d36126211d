package solver

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/clausal"
	"github.com/adsat-solver/adsat/solver/internal/formula/determinize"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/formula/parts"
	"github.com/adsat-solver/adsat/solver/internal/formula/simplify"
	"github.com/adsat-solver/adsat/solver/internal/formula/substitute"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// lineup holds the formula engines' shares of a race.
type lineup struct {
	prefix                           string // of the engines' names
	substitute, clausal, determinize float64
	cegar                            float64
	expand                           formulaEngine
}

var (
	rawLineup        = lineup{substitute: 4, clausal: 4, determinize: 2, cegar: 0.4, expand: expand.Solve}
	gatelessLineup   = lineup{substitute: 1.5, clausal: 2, determinize: 0.3, cegar: 6, expand: expand.Solve}
	simplifiedLineup = lineup{prefix: "simplify+", substitute: 1, clausal: 3, determinize: 0.1, cegar: 1.5, expand: expand.Solve}
)

// determinize seldom wins late: after a first try, it keeps a part of its share.
const (
	firstTryTicks = 200_000_000
	ticksPerNode  = 5000
	lateSharePart = 0.15
)

// enter returns the lineup's jobs. The engines on the circuit share the work of recovering it.
func (l lineup) enter(f *qbf.Formula, j judge) []race.Job[engine.Answer] {
	onCircuit := func(t *race.Task) engine.Answer {
		recovered := gates.Reduce(t, f)
		if recovered == nil {
			return engine.Answer{}
		}
		job := func(name string, share float64, solve func(*race.Task, *aig.Formula) engine.Answer) race.Job[engine.Answer] {
			return entry(l.prefix+name, share, func(t *race.Task, _ *qbf.Formula) engine.Answer {
				return solve(t, recovered.Clone(t))
			}, f, j.after(recovered.Lift))
		}
		return first(t,
			job("substitute", l.substitute, substitute.Solve),
			job("clausal", l.clausal, clausal.Solve),
			job("determinize", l.determinize, func(t *race.Task, f *aig.Formula) engine.Answer {
				t.FadeAfter(firstTryTicks+ticksPerNode*int64(f.Nodes()), lateSharePart*l.determinize)
				return determinize.Solve(t, f)
			}),
		)
	}
	return []race.Job[engine.Answer]{
		prejudged(l.prefix+"gates", l.substitute+l.clausal, onCircuit),
		entry(l.prefix+"cegar", l.cegar, l.expand, f, j),
	}
}

// Shares of the preprocessor's branch, beside those of rawLineup.
const (
	preprocessingShare = 3.5
	oneBlockShare      = 8 // no alternation is left
	shrunkShare        = 6 // at most half of the literals are left
	reshapedShare      = 1
	grownShare         = 0.5
	untouchedShare     = 0.2
)

// raceFormula is the engine "auto" for formulas in normal form with at least one universal.
// Preprocessing helps some engines and destroys the gates that others need, so both forms race.
func raceFormula(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
	preprocess := prejudged("simplify", preprocessingShare, func(t *race.Task) engine.Answer { return raceSimplified(t, f, j) })
	chosen := rawLineup
	if gateless(f) {
		chosen = gatelessLineup
	}
	return first(t, append(chosen.enter(f, j), preprocess)...)
}

// gateless reports whether f is forall-exists with a universal in nine of ten clauses. In a circuit,
// most gates read only other gates.
func gateless(f *qbf.Formula) bool {
	if len(f.Prefix) != 2 || !f.Prefix[0].Universal {
		return false
	}
	universal := func(literal int32) bool { return int(cnf.Var(literal)) <= len(f.Prefix[0].Vars) }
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
	was, is := cnf.Literals(before.Clauses), cnf.Literals(after.Clauses)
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
		return first(t, entry("simplify+gini", 1, solveOneBlock, f, j))
	}
	return first(t, simplifiedLineup.enter(f, j)...)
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
