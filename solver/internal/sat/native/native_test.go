package native

import (
	"bytes"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/lookahead"
	"github.com/adsat-solver/adsat/solver/internal/check/lrat"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

var sessions = flag.Int("sessions", 400, "random sequences of calls to check")

func sessionCount() uint64 {
	if testing.Short() {
		return uint64(*sessions / 20)
	}
	return uint64(*sessions)
}

// eagerTask has options that make small formulas reach every technique.
func eagerTask(t *testing.T, r *rand.Rand) *race.Task {
	var settings option.Settings
	for _, choice := range []struct {
		name   string
		values []float64
	}{
		{"sat.mode-conflicts", []float64{1, 3, 20}},
		{"sat.reduce-interval", []float64{1, 10, 100}},
		{"sat.longest-jump", []float64{0, 1, 3, 100}},
		{"sat.inprocess-interval", []float64{1, 2, 20}},
		{"sat.shrink-size", []float64{0, 0, 5}},
		{"sat.patience", []float64{0, 0, 1}},
		{"sat.congruence-effort", []float64{0, 2, 2}},
		{"sat.probe-effort", []float64{0, 2}},
		{"sat.vivify-effort", []float64{0, 0.5, 2}},
		{"sat.eliminate-effort", []float64{0, 0.5, 2, 2}},
		{"sat.walk-effort", []float64{0, 2}},
	} {
		var err error
		if settings, err = settings.With(choice.name, choice.values[r.IntN(len(choice.values))]); err != nil {
			t.Fatal(err)
		}
	}
	task := race.Unlimited(r.Uint64())
	task.Configure(settings)
	return task
}

func randomLiterals(r *rand.Rand, vars, count int) []int32 {
	literals := make([]int32, count)
	for i := range literals {
		literals[i] = (1 + r.Int32N(int32(vars))) * (1 - 2*r.Int32N(2))
	}
	return literals
}

// randomGate returns clauses that define out over lower variables.
func randomGate(r *rand.Rand, out int32) [][]int32 {
	in := randomLiterals(r, int(out-1), 3)
	return gateClauses(out, in[0], in[1], in[2])[r.IntN(5)]
}

// gateClauses returns a copy, two conjunctions, a parity and a choice.
func gateClauses(out, a, b, c int32) [][][]int32 {
	return [][][]int32{
		{{-out, a}, {out, -a}},
		{{-out, a}, {-out, b}, {out, -a, -b}},
		{{out, a}, {out, b}, {out, c}, {-out, -a, -b, -c}},
		{{-out, a, b}, {-out, -a, -b}, {out, -a, b}, {out, a, -b}},
		{{-out, -a, b}, {-out, a, c}, {out, -a, -b}, {out, a, -c}},
	}
}

// randomFormula mixes gates, some of them twice, with random clauses, and is mostly unsatisfiable.
func randomFormula(r *rand.Rand, vars int) (clauses [][]int32) {
	inputs := 2 + r.IntN(vars-1)
	var seed uint64
	for out := int32(inputs + 1); int(out) <= vars; out++ {
		if r.IntN(3) > 0 {
			seed = r.Uint64()
		}
		clauses = append(clauses, randomGate(rand.New(rand.NewPCG(seed, 0)), out)...)
	}
	for range 4*inputs + vars {
		size := 3
		if r.IntN(8) == 0 {
			size = []int{1, 2, 2, 2, 2, 4, 4, 4, 5, 7}[r.IntN(10)]
		}
		clauses = append(clauses, randomLiterals(r, vars, size))
	}
	if r.IntN(2) == 0 {
		r.Shuffle(len(clauses), func(i, j int) { clauses[i], clauses[j] = clauses[j], clauses[i] })
	}
	return clauses
}

func withUnits(clauses [][]int32, units []int32) [][]int32 {
	return slices.AppendSeq(slices.Clone(clauses), slices.Chunk(units, 1))
}

// satisfiable asks brute force, or lookahead where that would take too long.
func satisfiable(vars int, clauses [][]int32) bool {
	if vars <= 12 {
		return brute.Satisfiable(clauses)
	}
	var clean [][]int32
	for _, clause := range clauses {
		if !slices.ContainsFunc(clause, func(l int32) bool { return slices.Contains(clause, -l) }) {
			clean = append(clean, slices.Compact(slices.Sorted(slices.Values(clause))))
		}
	}
	return lookahead.Satisfiable(race.Unlimited(0), vars, clean)
}

// strictTracer replays each step, and wants every hint to be a new unit and only the last one false.
type strictTracer struct {
	proof.Recorder
	t       *testing.T
	clauses map[proof.ID][]cnf.Lit
}

func (s *strictTracer) Input(id proof.ID, clause []int32) {
	s.clauses[id] = []cnf.Lit{}
	for _, literal := range clause {
		s.clauses[id] = append(s.clauses[id], cnf.Pack(literal))
	}
}

func (s *strictTracer) Derive(id proof.ID, clause []cnf.Lit, hints []proof.ID) {
	falsified := slices.Clone(clause)
	for i, hint := range hints {
		open := slices.DeleteFunc(slices.Clone(s.clauses[hint]), func(l cnf.Lit) bool { return slices.Contains(falsified, l) })
		if s.clauses[hint] == nil || len(open) != min(1, len(hints)-1-i) || len(open) == 1 && slices.Contains(falsified, open[0].Not()) {
			s.t.Fatalf("hint %d of %v leaves %v of %v", i, hints, open, s.clauses[hint])
		}
		for _, l := range open {
			falsified = append(falsified, l.Not())
		}
	}
	s.clauses[id] = append([]cnf.Lit{}, clause...)
	s.Recorder.Derive(id, clause, hints)
}

func (s *strictTracer) Delete(id proof.ID, clause []cnf.Lit) {
	delete(s.clauses, id)
	s.Recorder.Delete(id, clause)
}

// session mirrors a traced solver's clauses, to check its models, its cores and its proof.
type session struct {
	*Solver
	t      *testing.T
	vars   int
	added  [][]int32
	tracer *strictTracer
}

func newSession(t *testing.T, r *rand.Rand, vars, inputs int) *session {
	s := &session{Solver: New(eagerTask(t, r)), t: t, vars: vars}
	if r.IntN(4) > 0 {
		s.tracer = &strictTracer{Recorder: proof.Recorder{Spool: &proof.Spool{}}, t: t, clauses: map[proof.ID][]cnf.Lit{}}
		s.Trace(s.tracer, inputs)
	}
	return s
}

func (s *session) addAll(clauses [][]int32) {
	for _, clause := range clauses {
		s.Add(clause...)
	}
	s.added = append(s.added, clauses...)
}

func (s *session) solve(budget int64, assumptions ...int32) {
	switch s.SolveWithin(budget, assumptions...) {
	case qbf.Sat:
		for _, clause := range withUnits(s.added, assumptions) {
			if !slices.ContainsFunc(clause, s.Value) {
				s.t.Fatalf("the model falsifies %v", clause)
			}
		}
	case qbf.Unsat:
		foreign := slices.ContainsFunc(s.Core(), func(l int32) bool { return !slices.Contains(assumptions, l) })
		if foreign || satisfiable(s.vars, withUnits(s.added, s.Core())) {
			s.t.Fatalf("%v is no core of %v under %v", s.Core(), s.added, assumptions)
		}
	}
}

func (s *session) checkProof() {
	if !s.refuted || s.tracer == nil {
		return
	}
	var hinted, plain bytes.Buffer
	for _, err := range []error{
		proof.WriteLRAT(&hinted, s.tracer.Spool), lrat.Check(s.task, s.added, &hinted),
		proof.WriteDRAT(&plain, s.tracer.Spool), lrat.Check(s.task, s.added, &plain),
	} {
		if err != nil {
			s.t.Fatalf("%v: %v", s.added, err)
		}
	}
}

// provoke makes the next call start with inprocessing that has much to spend.
func (s *session) provoke() {
	s.inprocessor.next = 0
	s.ticks += 1_000_000
}

func TestRandomSessions(t *testing.T) {
	for seed := range sessionCount() {
		r := rand.New(rand.NewPCG(seed, 0))
		vars := 3 + r.IntN([]int{10, 30, 70}[seed%3])
		clauses := randomFormula(r, vars)
		s := newSession(t, r, vars, len(clauses))
		var assumptions []int32
		for len(clauses) > 0 {
			batch := min(len(clauses), r.IntN([]int{3, vars}[r.IntN(2)]))
			s.addAll(clauses[:batch])
			if clauses = clauses[batch:]; r.IntN(2) == 0 {
				assumptions = append(assumptions[:r.IntN(len(assumptions)+1)], randomLiterals(r, vars, r.IntN(3))...)
			}
			switch r.IntN(6) {
			case 0:
				s.SetPhase(randomLiterals(r, vars, 1)[0])
			case 1:
				s.provoke()
			case 2:
				s.solve(0, assumptions...)
			}
			s.solve(math.MaxInt64, assumptions...)
		}
		s.solve(math.MaxInt64)
		s.checkProof()
	}
}

func TestSingleCalls(t *testing.T) {
	for seed := range sessionCount() {
		r := rand.New(rand.NewPCG(seed, 1))
		vars := 3 + r.IntN([]int{10, 40, 130}[seed%3])
		clauses := randomFormula(r, vars)
		clauses = clauses[:len(clauses)-r.IntN(len(clauses)/4)]
		s := newSession(t, r, vars, len(clauses))
		cases := randomLiterals(r, vars, r.IntN(3))
		s.Finalize(len(clauses), cnf.Literals(clauses), cases...)
		if s.addAll(clauses); r.IntN(2) == 0 {
			s.provoke()
		}
		for _, literal := range cases {
			s.solve(math.MaxInt64, literal)
		}
		s.solve(math.MaxInt64)
		s.checkProof()
	}
}

// Gates are kept from decisions only after inprocessing may have eliminated their inputs.
func TestInputsAloneDecideACircuit(t *testing.T) {
	for seed := range sessionCount() / 2 {
		r := rand.New(rand.NewPCG(seed, 2))
		const inputs, vars = 8, 40
		s := newSession(t, r, vars, 0)
		for out := int32(inputs + 1); out <= vars; out++ {
			s.addAll(randomGate(r, out))
		}
		for call := range 12 {
			s.addAll([][]int32{randomLiterals(r, vars, 3)})
			if call >= 3 {
				s.SetDecision(inputs+1+r.Int32N(vars-inputs), r.IntN(8) == 0)
			}
			s.provoke()
			s.solve(math.MaxInt64, randomLiterals(r, vars, r.IntN(3))...)
		}
	}
}
