package brute

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
)

// Package qbf cannot import the evaluator, so its translations meet it here.

func rounds(full int) int {
	if testing.Short() {
		return full / 40
	}
	return full
}

func TestPrenexKeepsTheValue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	verdicts := map[qbf.Verdict]int{}
	for range rounds(20_000) {
		c := RandomQCIR(r, 4, r.IntN(6))
		prenex, err := c.Prenex()
		if err != nil {
			t.Fatal(err)
		}
		if again, err := prenex.Prenex(); err != nil || !reflect.DeepEqual(again, prenex) {
			t.Fatalf("the prenex form %v of %v became %v, %v", prenex, c, again, err)
		}
		if prenex.Vars > 11 {
			continue
		}
		want := Circuit(c)
		if verdicts[want]++; Circuit(prenex) != want {
			t.Fatalf("%v is %v, but not so its prenex form %v", c, want, prenex)
		}
	}
	if min(verdicts[qbf.Sat], verdicts[qbf.Unsat]) < rounds(20_000)/3 {
		t.Errorf("the verdicts are lopsided: %v", verdicts)
	}
}

func TestCircuitsAndClausesAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range rounds(2000) {
		c := RandomQCIR(r, 4, r.IntN(2))
		f, err := c.Formula()
		if err != nil || f.Validate() != nil || Formula(f) != Circuit(c) {
			t.Fatalf("%v is %v, but not so its clauses %v (%v)", c, Circuit(c), f, err)
		}
		f = RandomFormula(r, 6, 4)
		if c, err = f.Circuit(); err != nil || c.Validate() != nil || Circuit(c) != Formula(f) {
			t.Fatalf("%v is %v, but not so its circuit %v (%v)", f, Formula(f), c, err)
		}
	}
}

func TestAGraphAndItsCircuitAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range rounds(200) {
		g := RandomGraph(r, 3)
		c, err := g.Circuit()
		if err != nil || c.Validate() != nil || c.Vars <= 12 && Circuit(c) != Graph(g) {
			t.Fatalf("%v is %v, but not so its circuit %v (%v)", g, Graph(g), c, err)
		}
	}
}
