package solver

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// A changed strategy, or one for another formula, is accepted exactly when it still wins.
func TestMutatedStrategiesAgainstBruteForce(t *testing.T) {
	r, rejected := rand.New(rand.NewPCG(1, 1)), 0
	for range 300 {
		f := brute.RandomFormula(r, 9, 2+r.IntN(4))
		result, _ := Solve(t.Context(), f, Options{Threads: 1, Check: true})
		if result.Verdict != brute.Formula(f) || Verify(t.Context(), f, result) != nil {
			t.Fatalf("%+v: got %+v", f, result)
		}
		s := result.Strategy
		if s == nil || len(s.Outputs) == 0 {
			continue
		}
		switch gate := r.IntN(len(s.Gates) + 1); {
		case r.IntN(3) == 0:
			clause := f.Clauses[r.IntN(len(f.Clauses))]
			clause[r.IntN(len(clause))] *= -1
		case gate < len(s.Gates):
			s.Gates[gate][r.IntN(2)] = r.Uint32N(uint32(2 * (1 + len(s.Inputs) + gate)))
		default:
			s.Outputs[r.IntN(len(s.Outputs))].Literal = r.Uint32N(uint32(2 * (1 + len(s.Inputs) + gate)))
		}
		proved, err := Options{}.VerifyStrategy(t.Context(), f, s)
		if want := brute.CheckStrategy(f, result.Verdict, s); (err == nil) != (want == nil) || err == nil && proved != result.Verdict {
			t.Fatalf("%+v on %+v: got %v, %v; brute force says %v", s, f, proved, err, want)
		}
		if err != nil {
			rejected++
		}
	}
	if rejected < 30 {
		t.Errorf("only %d changes did any harm", rejected)
	}
}

// tight is Sat, and the reductions leave it whole.
var tight = &qbf.Graph{Bits: 4, Clauses: [][]int32{{1, 2}, {3, 4}, {1, 2, 3}, {1, 2, 4}, {1, 3, 4}, {2, 3, 4}}}

func TestEveryEngineThatFindsAGraphSatCertifiesIt(t *testing.T) {
	theta := &qbf.Graph{Bits: 4, Clauses: [][]int32{{1, 2}, {1, 3}, {2, 3}, {1, 4}, {2, 4}}}
	for name, g := range map[string]*qbf.Graph{"auto": tight, "exact": tight, "complete": tight, "pairs": theta, "cegar": theta, "clausal": theta} {
		encoded, _ := g.Encode(qbf.Gates)
		circuit, _ := g.Circuit()
		for _, problem := range []qbf.Problem{g, encoded.Formula, circuit} {
			result, _ := Solve(t.Context(), problem, Options{Engine: name, Check: true})
			if err := Verify(t.Context(), problem, result); result.Verdict != qbf.Sat || err != nil {
				t.Errorf("%s on a %T: got %+v: %v", name, problem, result, err)
			}
		}
	}
}

func TestAProofHoldsOnlyForItsOwnInput(t *testing.T) {
	refuted := &qbf.Formula{Clauses: brute.Pigeonhole(3)}
	for _, c := range []struct{ own, other qbf.Problem }{
		{tight, &qbf.Graph{Bits: 4, Clauses: slices.Concat(tight.Clauses, tight.Clauses)}},
		{tight, refuted},
		{refuted, &qbf.Formula{Clauses: refuted.Clauses[1:]}},
		{refuted, tight},
	} {
		result, _ := Solve(t.Context(), c.own, Options{Certify: true})
		if err := Verify(t.Context(), c.other, result); result.Proof == nil || err == nil || errors.Is(err, ErrUndecided) {
			t.Errorf("the proof for %v, on %v: got %v", c.own, c.other, err)
		}
	}
}

func TestAStoppedCheckIsUndecided(t *testing.T) {
	f := &qbf.Formula{Clauses: brute.Pigeonhole(12)}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := (Options{}).VerifyStrategy(ctx, f, &qbf.Strategy{}); !errors.Is(err, ErrUndecided) || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestVerifyChecksAllThatAResultHas(t *testing.T) {
	refuted := &qbf.Formula{Clauses: brute.Pigeonhole(3)}
	encoded, _ := tight.Encode(qbf.Gates)
	for name, c := range map[string]struct {
		problem qbf.Problem
		spoil   func(*Result)
	}{
		"the loser's function": {refuted, func(r *Result) {
			r.Strategy.Outputs = []qbf.Output{{Var: r.Strategy.Inputs[0]}}
			r.Strategy.Inputs = nil
		}},
		"an invalid strategy":      {refuted, func(r *Result) { r.Strategy.Gates = [][2]uint32{{1000, 1000}} }},
		"negations of a formula":   {refuted, func(r *Result) { r.Negations = qbf.Negations{{1}} }},
		"no functions":             {encoded.Formula, func(r *Result) { r.Strategy = &qbf.Strategy{} }},
		"negations of a Sat one":   {tight, func(r *Result) { r.Negations = tight.Clauses }},
		"a strategy for a graph":   {tight, func(r *Result) { r.Strategy = &qbf.Strategy{} }},
		"an assignment of a graph": {tight, func(r *Result) { r.Assignment = []int32{1} }},
	} {
		result, _ := Solve(t.Context(), c.problem, Options{Certify: true})
		if err := Verify(t.Context(), c.problem, result); result.Proof == nil || err != nil {
			t.Fatalf("%s: before the change, got %+v: %v", name, result, err)
		}
		c.spoil(&result)
		if err := Verify(t.Context(), c.problem, result); err == nil || errors.Is(err, ErrUndecided) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
