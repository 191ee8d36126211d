package brute

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
)

// everyNegation is the definition of the problem, with no shortcut.
func everyNegation(clauses [][]int32, clause, position int) bool {
	switch {
	case clause == len(clauses):
		return Satisfiable(clauses)
	case position == len(clauses[clause]):
		return everyNegation(clauses, clause+1, 0)
	}
	for range 2 {
		if clauses[clause][position] *= -1; !everyNegation(clauses, clause, position+1) {
			return false
		}
	}
	return true
}

func TestGraphFollowsTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	seen := map[qbf.Verdict]int{}
	for range 300 {
		g := RandomGraph(r, 4)
		if len(g.Clauses) > 5 {
			continue
		}
		got := Graph(g)
		if seen[got]++; got != verdict(everyNegation(g.Clauses, 0, 0)) {
			t.Fatalf("got %v for %v", got, g)
		}
	}
	if min(seen[qbf.Sat], seen[qbf.Unsat]) < 20 {
		t.Errorf("verdicts %v are too one-sided to test anything", seen)
	}
}

func TestCheckFormulaRefusesWrongAnswers(t *testing.T) {
	f := &qbf.Formula{Prefix: []qbf.Block{{Universal: true, Vars: []int32{1}}, {Vars: []int32{2}}}, Clauses: [][]int32{{-1, 2}, {-2}}}
	if err := CheckFormula(f, qbf.Unsat, []int32{1}); err != nil {
		t.Error(err)
	}
	if CheckFormula(f, qbf.Unsat, []int32{-1}) == nil || CheckFormula(f, qbf.Sat, nil) == nil {
		t.Error("a wrong answer passed")
	}
}
