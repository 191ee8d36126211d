package portfolio

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/formula/parts"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
)

// The raw engines win small races, so the branches are also tried alone.
func TestFormulaPortfolioAgainstBruteForce(t *testing.T) {
	for name, branch := range map[string]func(*race.Task, *qbf.Formula, judge) engine.Answer{
		"whole": func(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
			return raceFormula(t, subject{Formula: f, judge: j})
		},
		"simplified": func(t *race.Task, f *qbf.Formula, j judge) engine.Answer { return raceSimplified(t, 1, f, j) },
		"parts": func(t *race.Task, f *qbf.Formula, j judge) engine.Answer {
			return raceSplit(t, f, parts.Find(t, f), j)
		},
	} {
		t.Run(name, func(t *testing.T) {
			gametest.AgainstBruteForce(t, func(t *race.Task, f *qbf.Formula) engine.Answer { return branch(t, f, judge{}) })
		})
	}
}

// These formulas outlast the preprocessor, so an engine's witness goes back through it.
func TestWitnessesComeBackFromThePreprocessedFormula(t *testing.T) {
	r, lifted := rand.New(rand.NewPCG(1, 1)), 0
	for i := range 12 {
		f := engine.Normalize(gametest.Contested(r, 2+i%2, 40)).Formula
		config := race.Config{Threads: 1 + i%3, Warn: func(line string) { t.Error(line) }}
		got, err := race.Run(t.Context(), config, func(t *race.Task) engine.Answer { return raceSimplified(t, 1, f, judge{}) })
		task := race.Unlimited(1)
		if want := expand.Solve(task, f).Verdict; err != nil || got.Verdict != want {
			t.Fatalf("formula %d: got %v and %v, want %v", i, got.Verdict, err, want)
		}
		if got.Verdict != engine.WinFor(f.Prefix[0]) {
			continue
		}
		move, err := check.Play(f, got.Verdict, got.Assignment)
		if err != nil || expand.Solve(task, move.Rest).Verdict != got.Verdict {
			t.Fatalf("formula %d: %v does not win: %v", i, got.Assignment, err)
		}
		if strings.HasPrefix(got.Engine, "simplify+") {
			lifted++
		}
	}
	if lifted == 0 {
		t.Error("no witness came from an engine")
	}
}

func TestGateless(t *testing.T) {
	forall, exists := qbf.Block{Universal: true, Vars: []int32{1}}, qbf.Block{Vars: []int32{2, 3}}
	for want, f := range map[bool]*qbf.Formula{
		true:  {Prefix: []qbf.Block{forall, exists}, Clauses: [][]int32{{1, 2}, {3, -1}}},
		false: {Prefix: []qbf.Block{forall, exists}, Clauses: [][]int32{{1, 2}, {3, -2}}},
	} {
		if gateless(f) != want {
			t.Errorf("gateless is not %v for %v", want, f)
		}
	}
}

func TestSimplifiedShareFollowsProgress(t *testing.T) {
	prefix := []qbf.Block{{Universal: true, Vars: []int32{1}}, {Vars: []int32{2, 3}}}
	before := &qbf.Formula{Prefix: prefix, Clauses: [][]int32{{1, 2}, {-1, 3}, {-2, -3}}}
	for _, c := range []struct {
		after qbf.Formula
		parts int
		want  float64
	}{
		{*before, 1, untouchedShare},
		{*before, 2, reshapedShare},
		{qbf.Formula{Prefix: prefix, Clauses: before.Clauses[:2]}, 1, reshapedShare},
		{qbf.Formula{Prefix: prefix, Clauses: before.Clauses[:1]}, 1, shrunkShare},
		{qbf.Formula{Prefix: prefix, Clauses: [][]int32{{1, 2, 3}, {-1, 2, 3}, {-2, -3}}}, 1, grownShare},
		{qbf.Formula{Prefix: prefix[1:], Clauses: before.Clauses[2:]}, 1, oneBlockShare},
	} {
		if got := simplifiedShare(before, &c.after, c.parts); got != c.want {
			t.Errorf("share %v, want %v for %v in %d parts", got, c.want, c.after, c.parts)
		}
	}
}
