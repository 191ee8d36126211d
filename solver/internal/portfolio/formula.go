package portfolio

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/arrange"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/formula/parts"
	"github.com/adsat-solver/adsat/solver/internal/formula/simplify"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// subject is a normal formula on its way to the engines.
type subject struct {
	*qbf.Formula
	judge judge
	// given is the circuit that the clauses were made from, or nil.
	given *givenCircuit
}

// arranged returns the subject with its clauses in good order.
func (s subject) arranged(t *race.Task) subject {
	if f, back := arrange.Formula(t, s.Formula); back != nil {
		t.Logf("put the clauses in order")
		s.Formula, s.judge = f, s.judge.below(back)
	}
	return s
}

// withCircuit runs work on the subject's circuit, unless that is too deep.
func (s subject) withCircuit(t *race.Task, simplified bool, work func(*aig.Formula, judge) engine.Answer) engine.Answer {
	var f *aig.Formula
	var j judge
	if s.given != nil {
		f, j = s.given.load(t)
	} else {
		var recovery engine.Reduction
		f, recovery = gates.Recover(t, s.Formula)
		j = s.judge.below(recovery)
	}
	defer func() { f.Release() }()
	if simplified {
		j = j.below(gates.Simplify(t, f))
		j = j.below(gates.Orient(t, f))
	}
	if f.TooDeep() {
		return engine.Answer{}
	}
	t.Logf("a circuit of %d nodes in %d blocks", f.Nodes(), len(f.Match().Blocks))
	return work(f, j)
}

// enter returns the runners' jobs. Those on the circuit share the work of making it.
func (s subject) enter(t *race.Task, runners []runner) (jobs []job) {
	var onCircuit []runner
	var circuitShare float64
	for _, r := range runners {
		switch {
		case r.Fits != nil && !r.Fits(t, s.Prefix):
		case r.Unsimplified:
			jobs = append(jobs, s.enterUnsimplified(r))
		case r.Circuit != nil:
			onCircuit, circuitShare = append(onCircuit, r), circuitShare+r.share()
		default:
			jobs = append(jobs, r.enter(Size{}, s.judge, func(t *race.Task) engine.Answer { return r.Formula(t, s.Formula) }))
		}
	}
	if len(onCircuit) == 0 {
		return jobs
	}
	return slices.Insert(jobs, 0, prejudged(s.judge.branch+"gates", circuitShare, func(t *race.Task) engine.Answer {
		return s.withCircuit(t, true, func(f *aig.Formula, j judge) engine.Answer { return raceCircuit(t, onCircuit, f, j) })
	}))
}

// enterUnsimplified returns the job of a runner that makes a circuit for itself.
func (s subject) enterUnsimplified(r runner) job {
	return prejudged(s.judge.branch+r.Name, r.share(), func(t *race.Task) engine.Answer {
		return s.withCircuit(t, false, func(f *aig.Formula, j judge) engine.Answer {
			answer, _ := r.enter(Size{}, j, func(t *race.Task) engine.Answer { return r.Circuit(t, f) }).Run(t)
			return answer
		})
	})
}

func raceCircuit(t *race.Task, runners []runner, f *aig.Formula, j judge) engine.Answer {
	if len(f.Match().Blocks) == 1 { // each engine would make the same SAT call
		runners = runners[:1]
	}
	var jobs []job
	for _, r := range runners {
		jobs = append(jobs, r.enter(Size{Nodes: float64(f.Nodes())}, j, func(t *race.Task) engine.Answer { return r.Circuit(t, f.Clone(t)) }))
	}
	return first(t, jobs...)
}

// raceFormula is "auto" for a normal formula with an alternation. Preprocessing helps some engines
// and destroys the gates that others need, so both forms race.
func raceFormula(t *race.Task, s subject) engine.Answer {
	stage := AsGiven
	if option.Gateless.Get(t) && s.given == nil && gateless(s.Formula) {
		stage = Gateless
	}
	if expandable(t, s.Formula) {
		stage |= FewUniversals
	}
	jobs := s.enter(t, lineup(t, stage))
	for _, r := range lineup(t, Preprocessing) {
		jobs = append(jobs, prejudged(r.Name, r.share(), func(t *race.Task) engine.Answer { return raceSimplified(t, r.factor, s.Formula, s.judge) }))
	}
	return first(t, jobs...)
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
func raceSimplified(t *race.Task, factor float64, f *qbf.Formula, j judge) engine.Answer {
	p := simplify.New(t, f)
	p.Standard(t)
	reduced := p.Result()
	if reduced.Verdict != qbf.Unknown {
		return j.verdict(t, preprocessor, reduced.Answer(t))
	}
	const exhaustShare, enginesShare = 1, 2
	jobs := []job{prejudged(preprocessor, exhaustShare, func(t *race.Task) engine.Answer {
		p.Exhaust(t)
		return j.verdict(t, preprocessor, p.Result().Answer(t))
	})}
	split := parts.Find(t, reduced.Formula)
	share := simplifiedShare(f, reduced.Formula, split.Count())
	if share != untouchedShare {
		if expandable(t, reduced.Formula) {
			share = max(share, shrunkShare)
		}
		jobs = append(jobs, prejudged("", enginesShare, func(t *race.Task) engine.Answer {
			return raceSplit(t, reduced.Formula, split, j.below(reduced))
		}))
	}
	if option.Promise.Get(t) {
		t.SetShare(factor * share)
	}
	return first(t, jobs...)
}

// Shares of the preprocessor's branch once it has a result, beside those of the stage AsGiven.
const (
	oneBlockShare  = 8 // no alternation is left
	shrunkShare    = 6 // at most half of the literals are left
	reshapedShare  = 1
	grownShare     = 0.5
	untouchedShare = 0.2
)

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
	if j.branch = preprocessor + "+"; split.Count() == 1 || !option.Parts.Get(t) {
		return raceConnected(t, f, j)
	}
	t.Logf("%d independent parts", split.Count())
	answer := split.Solve(t, func(t *race.Task, part *qbf.Formula) engine.Answer {
		return raceConnected(t, part, judge{branch: j.branch})
	})
	return j.verdict(t, answer.Engine, answer)
}

func raceConnected(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
	if len(f.Prefix) <= 1 {
		return first(t, enterSAT(t, option.Auto, j, func(t *race.Task) engine.Answer { return solveOneBlock(t, f) }))
	}
	stage := Simplified
	if expandable(t, f) {
		stage = Expandable
	}
	return first(t, subject{Formula: f, judge: j}.enter(t, lineup(t, stage))...)
}

// expandable reports whether a formula has so few universals that all their values can be tried.
func expandable(t *race.Task, f *qbf.Formula) bool {
	universals := 0
	for _, block := range f.Prefix {
		if block.Universal {
			universals += len(block.Vars)
		}
	}
	return universals <= option.ExpandFewUniversals.Get(t)
}
