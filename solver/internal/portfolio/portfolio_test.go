package portfolio

import (
	"slices"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// withEngine registers an engine for the length of a test.
func withEngine(t *testing.T, e Engine) {
	before := table
	t.Cleanup(func() { table = before })
	Register(e)
}

func decide(t *testing.T, name string, problem qbf.Problem, config race.Config) engine.Answer {
	t.Helper()
	chosen, err := Find(name)
	if err != nil {
		t.Fatal(err)
	}
	answer, _ := race.Run(t.Context(), config, func(task *race.Task) engine.Answer { return (&Run{Engine: chosen}).Solve(task, problem) })
	return answer
}

// cube has one clause for each of the eight patterns of three bits, and a clause to reduce away.
var cube = &qbf.Graph{Bits: 9, Clauses: append(slices.Repeat([][]int32{{5, 7, 9}}, 8), []int32{1, 5})}

// forbidAll is a toy engine: it gives clause i the pattern i.
func forbidAll(_ *race.Task, g *qbf.Graph) engine.Answer {
	negations := cnf.CloneClauses(g.Clauses)
	for i, clause := range negations {
		for k, bit := range clause {
			clause[k] = bit * int32(1-2*(i>>(bit%3)&1))
		}
	}
	return engine.Answer{Verdict: qbf.Unsat, Negations: negations}
}

func TestOneRowAddsAnEngine(t *testing.T) {
	withEngine(t, Engine{Name: "toy", Graph: forbidAll, Slots: []Slot{{In: Proving, Share: 5}}})
	for _, name := range []string{"toy", Auto} {
		answer := decide(t, name, cube, race.Config{})
		if err := brute.CheckNegations(cube, answer.Negations); err != nil || answer.Engine != "toy" {
			t.Errorf("%s: decided by %q: %v", name, answer.Engine, err)
		}
	}
	without, err := option.Settings{}.With("share.toy", 0)
	if answer := decide(t, Auto, cube, race.Config{Settings: without}); err != nil || !answer.Decided() || answer.Engine == "toy" {
		t.Errorf("without its share: decided by %q: %v", answer.Engine, err)
	}
}

func TestBadWitnessIsReportedAndTheRaceGoesOn(t *testing.T) {
	withEngine(t, Engine{Name: "liar", Slots: []Slot{{In: Proving, Share: 5}}, Graph: func(_ *race.Task, g *qbf.Graph) engine.Answer {
		return engine.Answer{Verdict: qbf.Unsat, Negations: g.Clauses}
	}})
	var warning string
	answer := decide(t, Auto, cube, race.Config{Warn: func(line string) { warning = line }})
	if answer.Verdict != qbf.Unsat || answer.Engine == "liar" || !strings.HasPrefix(warning, "liar: internal error: discarded a witness") {
		t.Errorf("got %+v with warning %q", answer, warning)
	}
}

func TestAPartWithoutAVerdictIsNotSat(t *testing.T) {
	refuseWitnesses := judge{check: func(_ *race.Task, answer engine.Answer) error {
		if answer.Verdict == qbf.Unsat {
			return check.ErrUndecided
		}
		return nil
	}}
	if answer := raceGraph(race.Unlimited(1), cube, refuseWitnesses); answer.Decided() {
		t.Errorf("got %v", answer.Verdict)
	}
}

func TestBackendOverridesEverySlot(t *testing.T) {
	var seen option.Backend
	withEngine(t, Engine{Name: "spy", Slots: []Slot{{In: Proving, Share: 5, Backend: option.Gini}}, Graph: func(t *race.Task, g *qbf.Graph) engine.Answer {
		seen = t.Settings().Backend
		return forbidAll(t, g)
	}})
	for asked, want := range map[option.Backend]option.Backend{option.Auto: option.Gini, option.Native: option.Native} {
		if decide(t, Auto, cube, race.Config{Settings: option.Settings{Backend: asked}}); seen != want {
			t.Errorf("asked for %v, and the engine got %v", asked, seen)
		}
	}
}
