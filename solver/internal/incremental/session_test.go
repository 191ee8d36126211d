package incremental

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func givesUp(*race.Task, *qbf.Formula) engine.Answer { return engine.Answer{} }

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func load(t rapid.TB, s *Session, f *qbf.Formula) {
	for _, b := range f.Prefix {
		must(t, s.InsertBlock(s.Blocks(), b))
	}
	for _, clause := range f.Clauses {
		must(t, s.AddClause(clause))
	}
}

// The frames hold the clauses that decide the verdict, so that lessons are put to the test.
func TestSearchAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task := race.Unlimited(rapid.Uint64().Draw(t, "seed"))
		task.Configure(option.Settings{Backend: rapid.SampledFrom([]option.Backend{option.Gini, option.Native}).Draw(t, "backend")})
		r := task.Rand()
		source, s := brute.RandomFormula(r, 12, 1+r.IntN(6)), New(givesUp)
		load(t, s, &qbf.Formula{Prefix: source.Prefix})
		verdict := qbf.Sat
		for range 60 {
			for verdict == qbf.Unsat && len(s.frames) > 0 && r.IntN(4) > 0 {
				must(t, s.Pop())
				verdict = brute.Formula(s.Snapshot())
			}
			if r.IntN(3) > 0 || len(s.frames) == 0 && r.IntN(8) > 0 {
				s.Push()
			}
			for range min(r.IntN(4), len(source.Clauses)) {
				must(t, s.AddClause(source.Clauses[r.IntN(len(source.Clauses))]))
			}
			s.outcomes = nil
			verdict = wantRightAnswer(t, task, s, someAssumptions(r, s.Snapshot()))
		}
	})
}

func someAssumptions(r *rand.Rand, f *qbf.Formula) (literals []int32) {
	if prefix := engine.ClosedPrefix(f); len(prefix) > 0 && r.IntN(2) == 0 {
		for _, v := range prefix[0].Vars {
			if sign := r.Int32N(3) - 1; sign != 0 {
				literals = append(literals, sign*v)
			}
		}
	}
	return literals
}

func wantRightAnswer(t rapid.TB, task *race.Task, s *Session, assumptions []int32) qbf.Verdict {
	must(t, s.Assume(assumptions))
	answer := s.Solve(task)
	must(t, brute.CheckFormula(s.under(newCube(s.assumptions)), answer.Verdict, answer.Assignment))
	if !s.wins(s.answered) {
		if f := s.under(newCube(s.answered.literals)); brute.Formula(f) != answer.Verdict {
			t.Fatalf("the failed assumptions leave %v, which is not %v", f, answer.Verdict)
		}
	}
	return answer.Verdict
}

func TestStoppedCallsLeaveTheirWork(t *testing.T) {
	s := New(givesUp)
	load(t, s, &qbf.Formula{Clauses: brute.Pigeonhole(7)})
	must(t, s.Assume(nil))
	for calls := 1; calls < 5000; calls++ {
		if answer, finished := race.Within(500_000, 1, s.Solve); finished {
			if answer.Verdict != qbf.Unsat || calls == 1 {
				t.Errorf("call %d gave %v", calls, answer.Verdict)
			}
			return
		}
	}
	t.Error("short calls never add up to a refutation")
}

// equality makes n existentials copy n universals, which costs the search a lesson for each play.
func equality(n int32) *qbf.Formula {
	f := &qbf.Formula{Prefix: []qbf.Block{{Universal: true}, {}}}
	for v := int32(1); v <= n; v++ {
		f.Prefix[0].Vars, f.Prefix[1].Vars = append(f.Prefix[0].Vars, v), append(f.Prefix[1].Vars, n+v)
		f.Clauses = append(f.Clauses, []int32{v, -n - v}, []int32{-v, n + v})
	}
	return f
}

func TestLessonsOutliveAFrame(t *testing.T) {
	s, task := New(givesUp), race.Unlimited(1)
	load(t, s, equality(8))
	cost := func(want qbf.Verdict) int64 {
		s.outcomes, s.standing.longest = nil, 0
		must(t, s.Assume(nil))
		if got := s.Solve(task).Verdict; got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
		return int64(s.standing.longest)
	}
	first := cost(qbf.Sat)
	s.Push()
	must(t, s.AddClause([]int32{9, 10}))
	cost(qbf.Unsat)
	must(t, s.Pop())
	if again := cost(qbf.Sat); again > first/10 {
		t.Errorf("%d ticks at first, and %d again", first, again)
	}
}

func TestPoppedClausesDoNotPileUp(t *testing.T) {
	s, task := New(givesUp), race.Unlimited(1)
	clause := make([]int32, 1000)
	for i := range clause {
		clause[i] = int32(i + 1)
	}
	for range 3 * leastWaste / len(clause) {
		s.Push()
		must(t, s.AddClause(clause))
		must(t, s.Assume(nil))
		s.Solve(task)
		if held := s.search.levels[0].solver.Literals(); held > 2*leastWaste {
			t.Fatalf("the solver has been given %d literals", held)
		}
		must(t, s.Pop())
	}
}

// The search cannot finish this formula, so the other side both decides and narrows.
func TestNarrowsALossFromScratch(t *testing.T) {
	f := equality(40)
	f.Prefix[0].Vars = append(f.Prefix[0].Vars, 101, 102, 103, 104, 105)
	f.Clauses = append(f.Clauses, []int32{102}, []int32{-104})
	s := New(func(_ *race.Task, f *qbf.Formula) engine.Answer {
		if slices.ContainsFunc(f.Clauses, func(clause []int32) bool { return len(clause) == 1 }) {
			return engine.Answer{Verdict: qbf.Unsat, Assignment: []int32{-102, 104}}
		}
		return engine.Answer{Verdict: qbf.Sat}
	})
	load(t, s, f)
	must(t, s.Assume([]int32{101, 102, -103, -104, 105}))
	task := race.Unlimited(1)
	if answer := s.Solve(task); answer.Verdict != qbf.Sat || s.answered.blamed {
		t.Fatalf("got %v from %q", answer.Verdict, answer.Engine)
	}
	s.Narrow(task)
	if failed, err := s.Failed(); err != nil || !slices.Equal(failed, []int32{102, -104}) {
		t.Errorf("got %v, %v", failed, err)
	}
}
