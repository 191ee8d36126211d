package native

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat/gini"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

var sessions = flag.Int("sessions", 1000, "random sequences of calls to check")

func randomLiterals(r *rand.Rand, vars, count int) []int32 {
	literals := make([]int32, count)
	for i := range literals {
		literals[i] = (1 + r.Int32N(int32(vars))) * (1 - 2*r.Int32N(2))
	}
	return literals
}

func withUnits(clauses [][]int32, units []int32) [][]int32 {
	all := slices.Clone(clauses)
	for _, unit := range units {
		all = append(all, []int32{unit})
	}
	return all
}

// session mirrors a solver's clauses, to check its models and its cores.
type session struct {
	*Solver
	t           *testing.T
	clauses     [][]int32
	satisfiable func([][]int32) bool
}

func (s *session) add(clause []int32) {
	s.clauses = append(s.clauses, clause)
	s.Add(clause...)
}

func (s *session) check(verdict qbf.Verdict, assumptions []int32) {
	s.t.Helper()
	switch verdict {
	case qbf.Sat:
		for _, clause := range withUnits(s.clauses, assumptions) {
			if !slices.ContainsFunc(clause, s.Value) {
				s.t.Fatalf("the model falsifies %v", clause)
			}
		}
	case qbf.Unsat:
		foreign := slices.ContainsFunc(s.Core(), func(l int32) bool { return !slices.Contains(assumptions, l) })
		if foreign || s.satisfiable(withUnits(s.clauses, s.Core())) {
			s.t.Fatalf("%v is no core of %v under %v", s.Core(), s.clauses, assumptions)
		}
	}
}

func (s *session) step(r *rand.Rand, vars int, assumptions []int32) {
	literal := randomLiterals(r, vars, 1)[0]
	switch r.IntN(12) {
	case 0:
		s.SetPhase(literal)
	case 1:
		s.PinPhase(literal)
	case 2:
		s.Prioritize(max(literal, -literal))
	case 3:
		s.schedule.nextReduce = 0
	case 4:
		s.check(s.SolveWithin(0, assumptions...), assumptions)
	case 5:
		if !s.Propagate(assumptions...) {
			s.check(qbf.Unsat, assumptions)
		} else if s.Implied(literal) && s.satisfiable(withUnits(s.clauses, append(slices.Clone(assumptions), -literal))) {
			s.t.Fatalf("%d does not follow from %v under %v", literal, s.clauses, assumptions)
		}
	default:
		s.check(s.SolveWithin(math.MaxInt64, assumptions...), assumptions)
	}
}

func TestRandomSessions(t *testing.T) {
	for seed := range uint64(*sessions) {
		r := rand.New(rand.NewPCG(seed, 0))
		s := &session{Solver: New(race.Unlimited(seed)), t: t, satisfiable: brute.Satisfiable}
		vars := 3 + r.IntN(14)
		var assumptions []int32
		for range 4 * vars {
			for range r.IntN(3) {
				s.add(randomLiterals(r, vars, []int{1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 5, 7}[r.IntN(16)]))
			}
			if r.IntN(2) == 0 {
				assumptions = append(assumptions[:r.IntN(len(assumptions)+1)], randomLiterals(r, vars, r.IntN(3))...)
			}
			s.step(r, vars, assumptions)
		}
	}
}

// Formulas of this size reach reductions and stable mode.
func TestHardSessionsAgainstGini(t *testing.T) {
	const vars = 170
	byGini := func(clauses [][]int32) bool {
		reference := gini.New(race.Unlimited(0))
		for _, clause := range clauses {
			reference.Add(clause...)
		}
		return reference.Solve()
	}
	for seed := range uint64(max(1, *sessions/500)) {
		r := rand.New(rand.NewPCG(seed, 1))
		s := &session{Solver: New(race.Unlimited(seed)), t: t, satisfiable: byGini}
		for len(s.clauses) < 4.3*vars {
			if s.add(randomLiterals(r, vars, 3)); len(s.clauses) > 4*vars && r.IntN(15) == 0 {
				assumptions := randomLiterals(r, vars, r.IntN(2))
				s.check(s.SolveWithin(math.MaxInt64, assumptions...), assumptions)
			}
		}
	}
}

func pigeonhole(holes int32) *Solver {
	s := New(race.Unlimited(0))
	for pigeon := range holes + 1 {
		var somewhere []int32
		for hole := range holes {
			somewhere = append(somewhere, pigeon*holes+hole+1)
			for other := range pigeon {
				s.Add(-(pigeon*holes + hole + 1), -(other*holes + hole + 1))
			}
		}
		s.Add(somewhere...)
	}
	return s
}

func TestBudget(t *testing.T) {
	s := pigeonhole(7)
	if got := s.SolveWithin(10_000); got != qbf.Unknown || s.Conflicts() > 50 {
		t.Errorf("got %v after %d conflicts on a tiny budget", got, s.Conflicts())
	}
	if s.Solve() || len(s.Core()) != 0 {
		t.Error("eight pigeons fit in seven holes")
	}
}

func TestPhasesAndDecisions(t *testing.T) {
	s := New(race.Unlimited(0))
	s.Add(1, 2, 3)
	s.Reserve(4)
	s.SetDecision(4, false)
	for _, want := range [][]int32{{1, -2, 3}, {-1, 2, -3}} {
		for _, literal := range want {
			s.SetPhase(literal)
		}
		if !s.Solve() || !slices.Equal(s.Model([]int32{1, 2, 3}), want) {
			t.Errorf("got %v with phases %v", s.Model([]int32{1, 2, 3}), want)
		}
		if s.Implied(4) || s.Implied(-4) {
			t.Error("a variable was decided that must not be")
		}
	}
}

func TestStampsWrapAround(t *testing.T) {
	s := pigeonhole(5)
	s.queue.highest = math.MaxUint32 - 20
	if s.Solve() || s.queue.highest > 2*firstStamp {
		t.Errorf("satisfiable, or stamps still at %d", s.queue.highest)
	}
}

func BenchmarkPigeonhole(b *testing.B) {
	for b.Loop() {
		pigeonhole(8).Solve()
	}
}
