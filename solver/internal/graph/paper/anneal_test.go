package paper

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

type procedure func(*race.Task, *qbf.Graph, Settings, *Record) engine.Answer

func forBoth(t *testing.T, test func(*testing.T, procedure)) {
	t.Run("plain", func(t *testing.T) { test(t, Anneal) })
	t.Run("improved", func(t *testing.T) { test(t, Improved) })
}

// excess returns each bit's plain occurrences minus its negated ones, and fails unless its first
// occurrence is plain.
func excess(t rapid.TB, clauses [][]int32) map[int32]int {
	sums := map[int32]int{}
	for _, literal := range slices.Concat(clauses...) {
		bit := cnf.Var(literal)
		if _, occurred := sums[bit]; !occurred && literal < 0 {
			t.Fatalf("bit %d starts negated in %v", bit, clauses)
		}
		sums[bit] += int(literal / bit)
	}
	return sums
}

func TestAnnealingAgainstBruteForce(t *testing.T) {
	forBoth(t, func(t *testing.T, solve procedure) {
		rapid.Check(t, func(t *rapid.T) {
			seed := rapid.Uint64().Draw(t, "seed")
			g := brute.RandomGraph(rand.New(rand.NewPCG(seed, 0)), 4)
			settings, unsat := Settings{Iterations: 100}, brute.Graph(g) == qbf.Unsat
			if !unsat {
				settings.Restarts = 3
			}
			var record Record
			answer, _ := race.Within(2e9, seed, func(t *race.Task) engine.Answer { return solve(t, g, settings, &record) })
			least, restarts, counted := record.Read()
			if answer.Decided() != unsat || (least == 0) != unsat || !counted || restarts < 1 {
				t.Fatalf("%v: verdict %v, least complexity %v after %d runs", g, answer.Verdict, least, restarts)
			}
			if unsat {
				if err := brute.CheckGraph(g, answer.Verdict, answer.Negations); err != nil {
					t.Fatal(err)
				}
				excess(t, answer.Negations)
			}
		})
	})
}

// Two clauses on the same three bits forbid at most two assignments, whatever clauses are added.
func TestRecordOfASatGraph(t *testing.T) {
	forBoth(t, func(t *testing.T, solve procedure) {
		var record Record
		g := &qbf.Graph{Bits: 4, Clauses: [][]int32{{1, 2, 3}, {1, 2, 3}}}
		answer := solve(race.Unlimited(1), g, Settings{Iterations: 50, Restarts: 7, Chunks: 12}, &record)
		if least, restarts, _ := record.Read(); answer.Decided() || restarts != 7 || math.Abs(least-math.Log2(13)/4) > 1e-12 {
			t.Errorf("verdict %v, least complexity %v after %d runs", answer.Verdict, least, restarts)
		}
	})
}

func TestGraphsWithoutMoves(t *testing.T) {
	forBoth(t, func(t *testing.T, solve procedure) {
		for want, graphs := range map[qbf.Verdict][]*qbf.Graph{
			qbf.Unknown: {{}, {Bits: 100}, {Bits: 3, Clauses: [][]int32{{1, 2}, {3}}}},
			qbf.Unsat:   {{Clauses: [][]int32{{}}}},
		} {
			for _, g := range graphs {
				if got := solve(race.Unlimited(1), g, Settings{}, nil).Verdict; got != want {
					t.Errorf("%v: got %v, want %v", g, got, want)
				}
			}
		}
	})
}

func TestLargeGraphRepeats(t *testing.T) {
	forBoth(t, func(t *testing.T, solve procedure) {
		g := brute.UniformGraph(rand.New(rand.NewPCG(1, 0)), 30, 90, 3)
		answer := solve(race.Unlimited(1), g, Settings{Restarts: 20}, nil)
		if err := brute.CheckNegations(g, answer.Negations); err != nil {
			t.Fatal(err)
		}
		if again := solve(race.Unlimited(1), g, Settings{Restarts: 20}, nil); !reflect.DeepEqual(answer, again) {
			t.Error("the same seed gave another witness")
		}
	})
}

func TestStartsAreBalanced(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task := race.Unlimited(rapid.Uint64().Draw(t, "seed"))
		g := brute.RandomGraph(task.Rand(), 12)
		check := func(clauses [][]int32) {
			for bit, sum := range excess(t, clauses) {
				if sum < -1 || sum > 1 {
					t.Fatalf("bit %d is unbalanced in %v", bit, clauses)
				}
			}
		}
		balance(task, g.Clauses, g.Bits)
		check(g.Clauses)
		alternate(task, g.Clauses, g.Bits)
		for end := range g.Clauses {
			check(g.Clauses[:end+1])
		}
	})
}

func TestBalanceIsUniform(t *testing.T) {
	task, clauses, seen := race.Unlimited(1), [][]int32{{1}, {1}, {1}}, map[string]int{}
	for range 3000 {
		balance(task, clauses, 1)
		seen[fmt.Sprint(clauses)]++
	}
	for start, times := range seen {
		if times < 900 || times > 1100 {
			t.Errorf("%s, one of three starts, came %d times in 3000", start, times)
		}
	}
}

func TestExtraClausesAreNew(t *testing.T) {
	g := &qbf.Graph{Bits: 4, Clauses: [][]int32{{1, 2}, {2, 3}}}
	seen := map[int32]bool{}
	for _, clause := range newExpander(race.Unlimited(1), g).expand(g.Clauses, 4) {
		seen[1<<clause[0]|1<<clause[1]] = true
	}
	if len(seen) != 6 {
		t.Errorf("got %d of the 6 pairs", len(seen))
	}
}

func TestSchedule(t *testing.T) {
	for _, c := range []struct {
		step, chunk, chunks int
		want                float64
	}{{1, 0, 1, 2}, {100, 0, 1, 20}, {1, 0, 4, 1}, {100, 0, 4, 10}, {100, 3, 4, 20}} {
		if got := beta(c.step, 100, c.chunk, c.chunks); got != c.want {
			t.Errorf("%+v: beta is %v", c, got)
		}
	}
}
