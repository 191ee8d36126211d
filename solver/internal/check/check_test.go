package check

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func TestNegationsAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		g := brute.UniformGraph(r, 8, 8+r.IntN(16), 2)
		g.Bits = math.MaxInt32
		negations, stride := cnf.CloneClauses(g.Clauses), 1+r.Int32N(2)*1e8
		for c, clause := range g.Clauses {
			for i := range clause {
				clause[i] *= stride
				negations[c][i] = clause[i] * (1 - 2*r.Int32N(2))
			}
		}
		err := Negations(race.Unlimited(1), g, negations)
		if (err != nil) != brute.Satisfiable(negations) {
			t.Fatalf("%v: got %v", negations, err)
		}
	})
}

// guess draws a strategy for one player, whose functions now and then read too far ahead.
func guess(r *rand.Rand, prefix []qbf.Block, universal bool) *qbf.Strategy {
	s := &qbf.Strategy{}
	for _, block := range prefix {
		if block.Universal != universal {
			s.Inputs = append(s.Inputs, block.Vars...)
		}
	}
	readable, seen := []uint32{0}, uint32(0)
	pick := func() uint32 { return 2*readable[r.IntN(len(readable))] + r.Uint32N(2) }
	for _, block := range prefix {
		for _, v := range block.Vars {
			if block.Universal != universal {
				seen++
				readable = append(readable, seen)
				continue
			}
			s.Gates = append(s.Gates, [2]uint32{pick(), pick()})
			if r.IntN(10) == 0 {
				s.Gates[len(s.Gates)-1][0] = r.Uint32N(uint32(2 + 2*len(s.Inputs)))
			}
			readable = append(readable, uint32(len(s.Inputs)+len(s.Gates)))
			s.Outputs = append(s.Outputs, qbf.Output{Var: v, Literal: pick()})
		}
	}
	return s
}

func TestStrategyAgainstBruteForce(t *testing.T) {
	r, outcomes := rand.New(rand.NewPCG(1, 1)), map[qbf.Verdict]int{}
	for i := range 6000 {
		f := brute.RandomFormula(r, 6, 1+r.IntN(4))
		f.Clauses = f.Clauses[:min(len(f.Clauses), 1+r.IntN(8))]
		claimed := qbf.Sat + qbf.Verdict(i%2)
		s := guess(r, engine.ClosedPrefix(f), claimed == qbf.Unsat)
		got, err := Strategy(race.Unlimited(1), f, s)
		if want := brute.CheckStrategy(f, claimed, s); (err == nil) != (want == nil) || err == nil && (got != claimed || got != brute.Formula(f)) {
			t.Fatalf("%+v for %v on %+v: got %v, %v; brute force says %v", s, claimed, f, got, err, want)
		}
		outcomes[got]++
	}
	if min(outcomes[qbf.Sat], outcomes[qbf.Unsat], outcomes[qbf.Unknown]) < 100 {
		t.Errorf("the cases are too one-sided: %v", outcomes)
	}
}

func TestStrategyFaultsAreNamed(t *testing.T) {
	// There is a 1 so that for all 2 there is a 3 equal to 2; 4 is only in a tautology.
	f := &qbf.Formula{
		Prefix:  []qbf.Block{{Vars: []int32{1}}, {Universal: true, Vars: []int32{2}}, {Vars: []int32{3, 4}}},
		Clauses: [][]int32{{1, 2}, {-2, 3}, {2, -3}, {4, -4}},
	}
	for want, s := range map[string]qbf.Strategy{
		"":                       {Inputs: []int32{2}, Outputs: []qbf.Output{{Var: 1, Literal: 1}, {Var: 3, Literal: 2}}},
		"lose a play":            {Inputs: []int32{2}, Outputs: []qbf.Output{{Var: 1, Literal: 1}, {Var: 3, Literal: 3}}},
		"which is bound later":   {Inputs: []int32{2}, Outputs: []qbf.Output{{Var: 1, Literal: 3}, {Var: 3, Literal: 2}}},
		"3 has no function":      {Inputs: []int32{2}, Outputs: []qbf.Output{{Var: 1, Literal: 1}}},
		"the loser sets it":      {Outputs: []qbf.Output{{Var: 1, Literal: 1}, {Var: 2}, {Var: 3}}},
		"the winner sets it":     {Inputs: []int32{3}, Outputs: []qbf.Output{{Var: 1, Literal: 1}}},
		"names variable 2 twice": {Inputs: []int32{2, 2}},
		"is no node":             {Outputs: []qbf.Output{{Var: 1, Literal: 2}}},
	} {
		if _, err := Strategy(race.Unlimited(1), f, &s); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
