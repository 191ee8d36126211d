package native

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func load(clauses ...[]int32) *Solver {
	s := New(race.Unlimited(0))
	for _, clause := range clauses {
		s.Add(clause...)
	}
	return s
}

func TestBudget(t *testing.T) {
	s := load(brute.Pigeonhole(6)...)
	if got := s.SolveWithin(10_000); got != qbf.Unknown || s.schedule.conflicts > 50 {
		t.Errorf("got %v after %d conflicts on a tiny budget", got, s.schedule.conflicts)
	}
	if s.SolveWithin(math.MaxInt64) != qbf.Unsat || len(s.Core()) != 0 {
		t.Error("seven pigeons fit in six holes")
	}
}

func TestPhasesAndDecisions(t *testing.T) {
	s := load([]int32{1, 2, 3})
	s.SetDecision(4, false)
	for _, want := range [][]int32{{1, -2, 3}, {-1, 2, -3}} {
		for _, literal := range want {
			s.SetPhase(literal)
		}
		if s.SolveWithin(0) != qbf.Sat || slices.ContainsFunc(want, func(l int32) bool { return !s.Value(l) }) {
			t.Errorf("the phases %v were not followed", want)
		}
		if s.Implied(4) || s.Implied(-4) {
			t.Error("a variable was decided that must not be")
		}
	}
}

func TestACallCarriesOnAfterItsBudget(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes thousands of conflicts")
	}
	whole, sliced := load(brute.Pigeonhole(7)...), load(brute.Pigeonhole(7)...)
	whole.SolveWithin(math.MaxInt64, 1)
	for sliced.SolveWithin(10_000, 1) == qbf.Unknown {
		if sliced.schedule.conflicts > 1000+100 && sliced.schedule.switches == 0 {
			t.Fatal("short slices never leave the first mode")
		}
	}
	if sliced.schedule.conflicts > 2*whole.schedule.conflicts {
		t.Errorf("%d conflicts in slices, and %d in one call", sliced.schedule.conflicts, whole.schedule.conflicts)
	}
}

const ample = 1 << 40

func stored(s *Solver) (clauses [][]int32) {
	for r := range s.clauses() {
		var clause []int32
		for _, l := range s.clause(r) {
			clause = append(clause, l.Signed())
		}
		clauses = append(clauses, slices.Sorted(slices.Values(clause)))
	}
	slices.SortFunc(clauses, slices.Compare)
	return clauses
}

func TestEachTechniqueSimplifies(t *testing.T) {
	for name, c := range map[string]struct {
		run         func(*Solver)
		given, want [][]int32
	}{
		"probe": {
			func(s *Solver) { s.probe(ample) },
			[][]int32{{-1, 2}, {-1, 3}, {-1, -2, -3}, {1, 4, 5}}, [][]int32{{4, 5}},
		},
		"vivify": {
			func(s *Solver) { s.vivify(ample) },
			[][]int32{{1, 2, 3}, {-1, 4}, {-4, 2}}, [][]int32{{-4, 2}, {-1, 4}, {2, 3}},
		},
		"substitute": {
			(*Solver).substitute,
			[][]int32{{-1, 2}, {1, -2}, {1, 2, 3}}, [][]int32{{-2, 1}, {-1, 2}, {1, 3}},
		},
		"subsume": {
			func(s *Solver) { s.subsume(ample) },
			[][]int32{{1, 2}, {1, 2, 3}, {1, -2, 4}}, [][]int32{{1, 2}, {1, 4}},
		},
		// Without the gate, the last two clauses would have a resolvent too.
		"eliminate": {
			func(s *Solver) { newEliminator(s).try(1) },
			[][]int32{{-1, -2, 3}, {1, -2, -3}, {-1, 2, 4}, {1, 2, -4}, {1, 5}, {-1, 6}},
			[][]int32{{-4, 2, 6}, {-3, -2, 6}, {-2, 3, 5}, {2, 4, 5}},
		},
	} {
		s := load(c.given...)
		s.collect()
		s.inprocessor.running = true
		c.run(s)
		s.collect()
		if got := stored(s); !slices.EqualFunc(got, c.want, slices.Equal) {
			t.Errorf("%s leaves %v, want %v", name, got, c.want)
		}
	}
}

func TestCopiesOfACircuitAreMergedWithoutSearch(t *testing.T) {
	const inputs, gates = 40, 300
	s, r := load(), rand.New(rand.NewPCG(0, 0))
	twin := func(l int32) int32 {
		if cnf.Var(l) <= inputs {
			return l
		}
		return cnf.WithSign(cnf.Var(l)+gates, l)
	}
	for out := int32(inputs + 1); out <= inputs+gates; out++ {
		a, b, c := out-1, -(out - 2 - r.Int32N(10)), out-12-r.Int32N(20)
		for _, clause := range gateClauses(out, a, b, c)[1+r.IntN(4)] {
			s.Add(clause...)
			for i, l := range clause {
				clause[i] = twin(l)
			}
			s.Add(clause...)
		}
	}
	s.collect()
	s.inprocessor.running = true
	if !s.mergeCongruent(ample) {
		t.Fatal("nothing was merged")
	}
	s.inprocessor.running = false
	if s.SolveWithin(0, inputs+gates, -twin(inputs+gates)) != qbf.Unsat || s.schedule.conflicts > 0 {
		t.Error("the last gates are not known to be equal")
	}
}

func TestEliminatedVariablesComeBack(t *testing.T) {
	s := load([]int32{-1, 2}, []int32{-2, 3}, []int32{-3, 4})
	s.SolveWithin(0, 1, 4)
	s.backtrack(0)
	if s.eliminate(ample); !s.states[2].eliminated || !s.states[3].eliminated {
		t.Fatal("the chain's middle is still there")
	}
	if s.SolveWithin(0, 1) != qbf.Sat || !s.Value(2) || !s.Value(3) {
		t.Error("the model was not extended")
	}
	if s.Add(-3); s.SolveWithin(0, 1) != qbf.Unsat {
		t.Error("1 no longer implies 3")
	}
}

func TestLocalSearchFindsAnEasyModel(t *testing.T) {
	s, r := load(), rand.New(rand.NewPCG(0, 0))
	for range 1000 {
		s.Add(randomLiterals(r, 300, 3)...)
	}
	s.ticks = ample
	if s.walk(); s.SolveWithin(0) != qbf.Sat {
		t.Error("the phases are no model")
	}
}

func TestRepeatedCallsDoNotAllocate(t *testing.T) {
	s := load(brute.Pigeonhole(4)[1:]...)
	calls := func() {
		s.SolveWithin(math.MaxInt64, 5, 10)
		s.SolveWithin(math.MaxInt64, 5, 9)
	}
	if allocations := testing.AllocsPerRun(20, calls); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestStampsWrapAround(t *testing.T) {
	s := load(brute.Pigeonhole(5)...)
	s.queue.highest = math.MaxUint32 - 20
	if s.SolveWithin(math.MaxInt64) != qbf.Unsat || s.queue.highest > 2*firstStamp {
		t.Errorf("satisfiable, or stamps still at %d", s.queue.highest)
	}
}

func BenchmarkPigeonhole(b *testing.B) {
	for b.Loop() {
		load(brute.Pigeonhole(8)...).SolveWithin(math.MaxInt64)
	}
}
