package qbf

import (
	"math"
	"strings"
	"testing"
)

func TestValidateNamesTheBreach(t *testing.T) {
	for want, problem := range map[string]Problem{
		"not a variable":   &Formula{Prefix: []Block{{Vars: []int32{-1}}}},
		"quantified twice": &Formula{Prefix: []Block{{Vars: []int32{1}}, {Vars: []int32{1}}}},
		"holds 0":          &Formula{Clauses: [][]int32{{1, 0}}},
		"not a literal":    &Formula{Clauses: [][]int32{{math.MinInt32}}},
		"outside 1 to 2":   &Graph{Bits: 2, Clauses: [][]int32{{3}}},
		"bit 1 twice":      &Graph{Bits: 2, Clauses: [][]int32{{1, 2, 1}}},
	} {
		if err := problem.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", problem, err, want)
		}
	}
}

func TestNegationsMustBeTheGraphsClausesInOrder(t *testing.T) {
	g := &Graph{Bits: 3, Clauses: [][]int32{{1, 2}, {3}}}
	if err := (Negations{{-1, 2}, {-3}}).Fits(g); err != nil {
		t.Error(err)
	}
	for _, wrong := range []Negations{nil, {{1, 2}}, {{2, 1}, {3}}, {{1}, {3}}, {{1, 2}, {3}, {3}}} {
		if wrong.Fits(g) == nil {
			t.Errorf("%v fits", wrong)
		}
	}
}
