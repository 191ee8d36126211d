package exact

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

type solver = func(*race.Task, *qbf.Graph) engine.Answer

func run(t rapid.TB, threads int, solve solver, g *qbf.Graph) engine.Answer {
	t.Helper()
	config := race.Config{Threads: threads, Warn: func(line string) { t.Errorf("%s", line) }}
	answer, err := race.Run(context.Background(), config, func(task *race.Task) engine.Answer { return solve(task, g) })
	if err != nil {
		t.Fatalf("%v", err)
	}
	return answer
}

// playing does without charts.
func playing(solve solver) solver {
	settings, _ := option.Settings{}.With("exact.charts", 0)
	return configured(settings, solve)
}

// threshold adds clauses of the given sizes until the graph is Unsat, and checks the witness. It
// returns that graph and the one before, where a wrong Sat verdict is likeliest.
func threshold(t rapid.TB, r *rand.Rand, bits int, sizes ...int) (lastSat, firstUnsat *qbf.Graph) {
	t.Helper()
	for g := (&qbf.Graph{Bits: bits}); ; {
		clause := brute.UniformGraph(r, bits, 1, sizes[r.IntN(len(sizes))]).Clauses[0]
		lastSat, g = g, &qbf.Graph{Bits: bits, Clauses: append(slices.Clip(g.Clauses), clause)}
		if answer := run(t, 1+r.IntN(3), playing(Solve), g); answer.Verdict != qbf.Sat {
			if err := brute.CheckNegations(g, answer.Negations); err != nil {
				t.Fatalf("%v: %v", g, err)
			}
			return lastSat, g
		}
	}
}

func seeded(t *rapid.T) *rand.Rand { return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)) }

func TestAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := seeded(t)
		g := brute.RandomGraph(r, 5)
		for _, solve := range []solver{Solve, solve} {
			answer := run(t, 1+r.IntN(3), solve, g)
			if err := brute.CheckGraph(g, answer.Verdict, answer.Negations); err != nil {
				t.Fatalf("%v: %v", g, err)
			}
		}
	})
}

func TestThresholdAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		if g, _ := threshold(t, seeded(t), 5, 2, 3, 3, 3); brute.Graph(g) != qbf.Sat {
			t.Fatalf("%v is not SAT", g)
		}
	})
}

// Another order of the clauses and bits, without elimination, makes for another tree.
func TestVerdictSurvivesShuffling(t *testing.T) {
	graphs := 40
	if testing.Short() {
		graphs = 10
	}
	r := rand.New(rand.NewPCG(1, 0))
	for range graphs {
		lastSat, firstUnsat := threshold(t, r, 8+r.IntN(5), 2, 3, 3, 3, 3, 3, 4)
		for want, g := range map[qbf.Verdict]*qbf.Graph{qbf.Sat: lastSat, qbf.Unsat: firstUnsat} {
			shuffled := &qbf.Graph{Bits: g.Bits, Clauses: slices.Clone(g.Clauses)}
			slices.Reverse(shuffled.Clauses)
			if got := run(t, 2, solve, shuffled).Verdict; got != want {
				t.Fatalf("%v is %v, but %v before shuffling", shuffled, got, want)
			}
		}
	}
}

// A clause on all bits forbids one assignment, so the stars are as wide as can be.
func TestFullClauses(t *testing.T) {
	for bits := 1; bits <= 4; bits++ {
		all := []int32{1, 2, 3, 4}[:bits]
		for copies, want := range map[int]qbf.Verdict{1<<bits - 1: qbf.Sat, 1 << bits: qbf.Unsat, 64: qbf.Unsat} {
			g := &qbf.Graph{Bits: bits, Clauses: slices.Repeat([][]int32{all}, copies)}
			answer := run(t, 1, solve, g)
			if answer.Verdict != want || want == qbf.Unsat && brute.CheckNegations(g, answer.Negations) != nil {
				t.Errorf("%d clauses on %d bits: got %v, want %v", copies, bits, answer, want)
			}
		}
	}
}

// ring returns the clauses of three neighbours on a ring of bits.
func ring(bits int) *qbf.Graph {
	g := &qbf.Graph{Bits: bits}
	for i := range bits {
		g.Clauses = append(g.Clauses, []int32{int32(i + 1), int32((i+1)%bits + 1), int32((i+2)%bits + 1)})
	}
	return g
}

func TestWordSizes(t *testing.T) {
	tooMany := &qbf.Graph{Bits: 3, Clauses: slices.Repeat([][]int32{{1, 2, 3}}, 65)}
	for g, want := range map[*qbf.Graph]qbf.Verdict{ring(32): qbf.Sat, ring(33): qbf.Unknown, tooMany: qbf.Unknown, {}: qbf.Sat} {
		if got := run(t, 1, solve, g).Verdict; got != want {
			t.Errorf("%d bits and %d clauses: got %v, want %v", g.Bits, len(g.Clauses), got, want)
		}
	}
	if answer := run(t, 1, Solve, tooMany); answer.Decided() {
		t.Errorf("no relaxation fits, but the verdict is %v", answer.Verdict)
	}
}

func TestOneThreadRepeats(t *testing.T) {
	_, g := threshold(t, rand.New(rand.NewPCG(2, 0)), 12, 3)
	if first, second := run(t, 1, Solve, g), run(t, 1, Solve, g); !reflect.DeepEqual(first, second) {
		t.Errorf("got %v, then %v", first, second)
	}
}

// A search of many thousand nodes allocates only for its levels.
func TestNodesDoNotAllocate(t *testing.T) {
	g, _ := threshold(t, rand.New(rand.NewPCG(1, 0)), 15, 3)
	if n := testing.AllocsPerRun(1, func() { run(t, 1, playing(solve), g) }); n > 500 {
		t.Errorf("%v allocations", n)
	}
}

// BenchmarkSat proves graphs SAT that one more clause makes UNSAT.
func BenchmarkSat(b *testing.B) {
	for _, bits := range []int{10, 14, 17} {
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprintf("bits=%d/threads=%d", bits, threads), func(b *testing.B) {
				g, _ := threshold(b, rand.New(rand.NewPCG(1, 0)), bits, 3)
				for b.Loop() {
					run(b, threads, Solve, g)
				}
			})
		}
	}
}
