package pairs

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/graphproof"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func TestAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		for range 10 {
			bits := 1 + r.IntN(brute.MaxBits)
			g := brute.UniformGraph(r, bits, r.IntN(bits+4), 2)
			g.Clauses = append(g.Clauses, brute.UniformGraph(r, bits, max(0, r.IntN(6)-3), 1).Clauses...)
			answer := Solve(race.Unlimited(1), g)
			if err := brute.CheckGraph(g, answer.Verdict, answer.Negations); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestSatIsCertified(t *testing.T) {
	r, task := rand.New(rand.NewPCG(1, 0)), race.Unlimited(1)
	task.Configure(option.Settings{Certify: true})
	var proved int
	for range 100 {
		g := brute.UniformGraph(r, 40, 20+r.IntN(10), 2)
		answer := Solve(task, g)
		if answer.Verdict != qbf.Sat {
			continue
		}
		proved++
		certificate, err := answer.Proof.Reader()
		if err == nil {
			err = graphproof.Check(task, g, certificate)
		}
		if err != nil {
			t.Fatalf("%v: %v", g, err)
		}
	}
	if proved < 30 {
		t.Errorf("only %d graphs were Sat", proved)
	}
}

func TestLargerGraphsGetWitnesses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		bits := 5 + r.IntN(20)
		g := brute.UniformGraph(r, bits, bits*(3+r.IntN(3))/2+2, 2)
		if err := brute.CheckNegations(g, Solve(race.Unlimited(1), g).Negations); err != nil {
			t.Fatalf("%v: %v", g, err)
		}
	})
}

func TestPathsBetweenTwoNodes(t *testing.T) {
	g := &qbf.Graph{Bits: 6}
	for i, want := range []qbf.Verdict{qbf.Sat, qbf.Sat, qbf.Sat, qbf.Unsat} {
		middle := int32(3 + i)
		g.Clauses = append(g.Clauses, []int32{1, middle}, []int32{middle, 2})
		if got := Solve(race.Unlimited(1), g).Verdict; got != want {
			t.Errorf("%d paths: got %v, want %v", i+1, got, want)
		}
	}
}

func TestStepsAsideForLongerClauses(t *testing.T) {
	if answer := Solve(race.Unlimited(1), &qbf.Graph{Bits: 3, Clauses: [][]int32{{1, 2, 3}}}); answer.Decided() {
		t.Errorf("got %v", answer.Verdict)
	}
}
