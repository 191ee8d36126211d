package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func TestSolveRefusesBadCalls(t *testing.T) {
	for want, call := range map[string]struct {
		problem qbf.Problem
		options Options
	}{
		"no problem":       {(*qbf.Graph)(nil), Options{}},
		"outside 1 to 0":   {&qbf.Graph{Clauses: [][]int32{{1}}}, Options{}},
		"unknown engine":   {&qbf.Graph{}, Options{Engine: "nonesuch"}},
		"unknown back end": {&qbf.Graph{}, Options{Backend: "minisat"}},
		"unknown option":   {&qbf.Graph{}, Options{Set: map[string]float64{"nonesuch": 1}}},
		"must lie between": {&qbf.Graph{}, Options{Set: map[string]float64{"share.exact": math.NaN()}}},
		"whole number":     {&qbf.Graph{}, Options{Set: map[string]float64{"auto.fade": 0.5}}},
		"negative":         {&qbf.Graph{}, Options{Restarts: -1}},
	} {
		if _, err := Solve(t.Context(), call.problem, call.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestStoppedSolveGivesTheCause(t *testing.T) {
	ctx, stop := context.WithCancelCause(t.Context())
	stop(errors.New("lunch"))
	if result, err := Solve(ctx, &qbf.Graph{}, Options{}); err != nil || result.Verdict != qbf.Unknown || result.Reason != "lunch" {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestOneThreadAndOneSeedGiveOneResult(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 12 {
		var problem qbf.Problem = brute.UniformGraph(r, 12+i, 28+3*i, 3)
		if i%2 == 0 {
			problem = brute.RandomCircuit(r, 30, 60, 2+i%3)
		}
		once, _ := Solve(t.Context(), problem, Options{Threads: 1, Seed: 5})
		again, _ := Solve(t.Context(), problem, Options{Threads: 1, Seed: 5})
		if once.Verdict == qbf.Unknown || !reflect.DeepEqual(once, again) {
			t.Errorf("got %+v, then %+v", once, again)
		}
	}
}

func TestVerify(t *testing.T) {
	plain := &qbf.Formula{Clauses: [][]int32{{1, 2}, {-2, 3}}}
	game := &qbf.Formula{
		Prefix:  []qbf.Block{{Universal: true, Vars: []int32{1, 2}}, {Vars: []int32{3}}},
		Clauses: [][]int32{{1, 3}, {1, -3}, {2, 3}},
	}
	deep := &qbf.Formula{
		Prefix:  []qbf.Block{{Vars: []int32{1}}, {Universal: true, Vars: []int32{2}}, {Vars: []int32{3}}},
		Clauses: [][]int32{{2, 3}, {-2, -3}, {1, 3}},
	}
	for _, c := range []struct {
		problem    qbf.Problem
		verdict    qbf.Verdict
		assignment []int32
		fault      string
	}{
		{plain, qbf.Sat, []int32{1, 3}, ""},
		{plain, qbf.Sat, []int32{1, 3, 99}, ""},
		{plain, qbf.Sat, []int32{1}, "variable 2 has no value"},
		{deep, qbf.Sat, []int32{1}, ""},
		{deep, qbf.Sat, []int32{1, 3}, ""},
		{deep, qbf.Sat, []int32{-1}, "leaves a formula that is UNSAT"},
		{plain, qbf.Sat, []int32{1, -1, 3}, "both values"},
		{plain, qbf.Unsat, nil, "no witness"},
		{plain, qbf.Unknown, []int32{1, 3}, "UNKNOWN"},
		{game, qbf.Unsat, []int32{-1}, ""},
		{game, qbf.Unsat, []int32{-2}, "leaves a formula that is SAT"},
		{game, qbf.Unsat, nil, "leaves a formula that is SAT"},
		{game, qbf.Unsat, []int32{1, -2, -3}, "not in the outermost block"},
		{game, qbf.Sat, nil, "no witness"},
		{&qbf.Graph{Bits: 1, Clauses: [][]int32{{1}}}, qbf.Unsat, nil, "the witness has 0 clauses"},
	} {
		err := Verify(t.Context(), c.problem, Result{Verdict: c.verdict, Assignment: c.assignment})
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%v with %v: got %v, want %q", c.verdict, c.assignment, err, c.fault)
		}
	}
}

func TestReasonTellsGivingUpFromNotApplying(t *testing.T) {
	triple := &qbf.Graph{Bits: 3, Clauses: [][]int32{{1, 2, 3}}}
	game := &qbf.Formula{Prefix: []qbf.Block{{Universal: true, Vars: []int32{1}}, {Vars: []int32{2}}}, Clauses: [][]int32{{1, 2}}}
	for _, c := range []struct {
		problem      qbf.Problem
		engine, want string
	}{
		{triple, "anneal", "engine anneal gave up"},
		{triple, "pairs", "engine pairs does not apply: it needs a graph with at most two bits a clause"},
		{game, "exact", "engine exact does not apply: it needs a clause graph, or a formula that encodes one"},
	} {
		if result, _ := Solve(t.Context(), c.problem, Options{Engine: c.engine, Restarts: 1}); result.Reason != c.want {
			t.Errorf("got %q, want %q", result.Reason, c.want)
		}
	}
}

func TestBackendNamesWhoSolvesPlainCNF(t *testing.T) {
	for want, all := range map[string][]Options{
		"native": {{}, {Engine: "cegar", Backend: "native"}},
		"gini":   {{Backend: "gini"}, {Engine: "cegar"}},
	} {
		for _, options := range all {
			if result, _ := Solve(t.Context(), &qbf.Formula{Clauses: [][]int32{{1}}}, options); result.Engine != want {
				t.Errorf("%+v: decided by %q, want %q", options, result.Engine, want)
			}
		}
	}
}
