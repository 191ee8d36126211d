package solver

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func expectListed(t *testing.T, problem qbf.Problem, over []int32, options Options, verdict qbf.Verdict, want []string) {
	t.Helper()
	var got []string
	options.Threads = 1
	result, err := Enumerate(context.Background(), problem, over, options, func(witness Result) bool {
		got = append(got, fmt.Sprint(witness.Assignment, witness.Negations))
		return true
	})
	slices.Sort(got)
	want = slices.Compact(slices.Sorted(slices.Values(want)))
	if err != nil || result.Verdict != verdict || result.Reason != "" || !slices.Equal(got, want) {
		t.Fatalf("%+v over %v: %+v, %v, with %d witnesses for %d: %.300s", problem, over, result, err, len(got), len(want), fmt.Sprint(got))
	}
}

// winningMoves tries each assignment of vars, and keeps the shown variables of those that win.
func winningMoves(vars, shown []int32, wins func(move []int32) bool) (moves []string) {
	move := slices.Sorted(slices.Values(vars))
	everyFlip(len(move), func(k int) { move[k] *= -1 }, func() bool {
		if wins(move) {
			kept := slices.DeleteFunc(slices.Clone(move), func(literal int32) bool { return !slices.Contains(shown, cnf.Var(literal)) })
			moves = append(moves, fmt.Sprint(kept, qbf.Negations{}))
		}
		return true
	})
	return moves
}

func expectMovesOf(t *testing.T, f *qbf.Formula, over []int32, options Options) {
	t.Helper()
	outer, verdict := outermost(engine.ClosedPrefix(f)), brute.Formula(f)
	shown := over
	if over == nil {
		shown = outer.Vars
	}
	expectListed(t, f, over, options, verdict, winningMoves(outer.Vars, shown, func(move []int32) bool {
		return verdict == engine.WinFor(outer) && brute.CheckFormula(f, verdict, move) == nil
	}))
}

func enumerationRounds(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}

func TestEnumerateFormulasAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range enumerationRounds(100) {
		f := brute.RandomFormula(r, 8, 1+round%4)
		var over []int32
		if round%3 == 0 {
			over = slices.DeleteFunc(append([]int32{}, outermost(engine.ClosedPrefix(f)).Vars...), func(int32) bool { return r.IntN(3) == 0 })
		}
		expectMovesOf(t, f, over, Options{Check: round%7 == 0, Backend: []string{"auto", "gini"}[round/4%2]})
	}
}

func TestEnumeratePastABatch(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for round := range enumerationRounds(10) {
		f := &qbf.Formula{Clauses: brute.UniformGraph(r, 13, 10, 3).Clauses}
		for _, clause := range f.Clauses {
			for i := range clause {
				clause[i] *= 1000 * (1 - 2*r.Int32N(2)) // sparse names
			}
		}
		vars := cnf.NewIndex(nil, f.Clauses).Occurring()
		shown := vars[round%3:]
		expectListed(t, f, shown, Options{}, qbf.Sat, winningMoves(vars, shown, func(move []int32) bool {
			return !slices.ContainsFunc(f.Clauses, func(clause []int32) bool {
				return !slices.ContainsFunc(clause, func(literal int32) bool { return slices.Contains(move, literal) })
			})
		}))
	}
	if !testing.Short() { // the universal player wins with 1 and 2 unequal, or with all false
		universals := []int32{1, 2, 3, 4, 5, 6, 7}
		clauses := [][]int32{{1, -2}, {-1, 2}, append(slices.Clone(universals), 10), {-10}}
		expectMovesOf(t, &qbf.Formula{Prefix: []qbf.Block{{Universal: true, Vars: universals}, {Vars: []int32{10}}}, Clauses: clauses}, nil, Options{})
	}
}

func TestEnumerateCircuitsAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range enumerationRounds(100) {
		c, err := brute.RandomQCIR(r, 5, r.IntN(2)).Prenex()
		if err != nil {
			t.Fatal(err)
		}
		outer, verdict := outermost(c.Prefix), brute.Circuit(c)
		expectListed(t, c, nil, Options{}, verdict, winningMoves(outer.Vars, outer.Vars, func(move []int32) bool {
			return verdict == engine.WinFor(outer) && brute.CheckCircuit(c, verdict, move) == nil
		}))
	}
}

func TestEnumerateGraphsAgainstBruteForce(t *testing.T) {
	for _, clauses := range [][][]int32{{{1}, {1}}, {{1, 2}, {1}, {2}}, {{1, 2}, {2, 1}, {1, 2}, {1, 2}}, {{}, {2}}, {{1, 2}, {2, 3}}, {{3}, {3}, {1, 3}}} {
		g, negations := &qbf.Graph{Bits: 3, Clauses: clauses}, qbf.Negations(cnf.CloneClauses(clauses))
		var places []*int32
		for _, clause := range negations {
			for i := range clause {
				places = append(places, &clause[i])
			}
		}
		var want []string
		everyFlip(len(places), func(k int) { *places[k] *= -1 }, func() bool {
			if !brute.Satisfiable(negations) {
				want = append(want, fmt.Sprint([]int32{}, negations))
			}
			return true
		})
		expectListed(t, g, nil, Options{}, brute.Graph(g), want)
	}
}

func TestEnumerateStopsAndRefuses(t *testing.T) {
	f := &qbf.Formula{Clauses: [][]int32{{1, 2, 3}}}
	for _, over := range [][]int32{nil, {1, 50, 51}} {
		ctx, cancel := context.WithCancel(context.Background())
		listed := 0
		result, err := Enumerate(ctx, f, over, Options{}, func(Result) bool { listed++; return listed < 3 })
		if err != nil || listed != 3 || result.Verdict != qbf.Sat || result.Reason != "" {
			t.Errorf("declined: %d listed, %+v, %v", listed, result, err)
		}
		result, err = Enumerate(ctx, f, over, Options{}, func(Result) bool { cancel(); return true })
		if err != nil || result.Verdict != qbf.Sat || result.Reason == "" {
			t.Errorf("cancelled: %+v, %v", result, err)
		}
	}
	f.Prefix = []qbf.Block{{Universal: true, Vars: []int32{2}}}
	if _, err := Enumerate(context.Background(), f, []int32{2}, Options{}, nil); err == nil || !strings.Contains(err.Error(), "variable 2") {
		t.Errorf("an inner variable: %v", err)
	}
}

// endsOnceAsked is a context that lets one search begin, and has ended when that is over.
type endsOnceAsked struct {
	context.Context
	asked bool
}

func (c *endsOnceAsked) Err() error {
	if c.asked {
		return context.DeadlineExceeded
	}
	c.asked = true
	return nil
}

// The command would print a true CNF without a witness as the model in which all is false.
func TestAVerdictJustBeforeAStopComesWithAWitness(t *testing.T) {
	for _, problem := range []qbf.Problem{&qbf.Formula{Clauses: [][]int32{{1, 2}}}, &qbf.Graph{Bits: 1, Clauses: [][]int32{{1}, {1}}}} {
		listed := 0
		result, err := Enumerate(&endsOnceAsked{Context: context.Background()}, problem, nil, Options{}, func(Result) bool { listed++; return true })
		if err != nil || listed != 1 || result.Verdict == qbf.Unknown || result.Reason == "" {
			t.Errorf("%v: %d listed, %+v, %v", problem, listed, result, err)
		}
	}
}

func TestEnumerateTakesNoGateForAVariable(t *testing.T) {
	c := &qbf.Circuit{Vars: 2, Gates: []qbf.Gate{{Op: qbf.Xor, Inputs: []int32{1, 2}}}, Output: 3}
	listed := 0
	if result, err := Enumerate(t.Context(), c, []int32{3}, Options{}, func(Result) bool { listed++; return true }); err != nil || listed != 2 {
		t.Errorf("%d listed, %+v, %v", listed, result, err)
	}
}

func BenchmarkEnumerate(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 1))
	f := &qbf.Formula{Clauses: brute.UniformGraph(r, 100, 350, 3).Clauses}
	for _, clause := range f.Clauses {
		for i := range clause {
			clause[i] *= 1 - 2*r.Int32N(2)
		}
	}
	listed := 0
	result, err := Enumerate(context.Background(), f, nil, Options{}, func(Result) bool { listed++; return listed < b.N })
	if err != nil || listed < b.N {
		b.Fatalf("%d models, %+v, %v", listed, result, err)
	}
}
