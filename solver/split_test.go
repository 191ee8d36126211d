package solver_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

// splitRun is a plan with the stored outcomes of all its jobs.
type splitRun struct {
	*testing.T
	problem  qbf.Problem
	plan     *solver.Plan
	outcomes map[int][]byte
	decisive []int
}

func (s *splitRun) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatalf("%v\non %+v", err, s.problem)
	}
}

// runSplit passes the plan and the outcomes through their stored forms.
func runSplit(t *testing.T, problem qbf.Problem, jobs int, options solver.Options) *splitRun {
	t.Helper()
	s := &splitRun{T: t, problem: problem, outcomes: map[int][]byte{}}
	options.Threads, options.Warn = max(options.Threads, 1), func(line string) { t.Error(line) }
	plan, err := solver.Split(t.Context(), problem, jobs, options)
	s.must(err)
	stored, err := json.Marshal(plan)
	s.must(errors.Join(err, json.Unmarshal(stored, &s.plan)))
	if s.plan.Jobs() < 1 || s.plan.Jobs() > jobs {
		t.Fatalf("%d jobs, but %d were asked for", s.plan.Jobs(), jobs)
	}
	for job := 1; job <= s.plan.Jobs(); job++ {
		outcome, err := s.plan.Run(t.Context(), problem, job, options)
		s.must(err)
		var written bytes.Buffer
		s.must(outcome.Write(&written))
		if s.outcomes[job] = written.Bytes(); outcome.Decisive() {
			s.decisive = append(s.decisive, job)
		}
	}
	return s
}

func (s *splitRun) join(options solver.Options, jobs ...int) solver.Result {
	s.Helper()
	stored := map[int]*io.SectionReader{}
	for _, job := range jobs {
		stored[job] = io.NewSectionReader(bytes.NewReader(s.outcomes[job]), 0, int64(len(s.outcomes[job])))
	}
	options.Threads = 1
	result, err := s.plan.Join(s.Context(), s.problem, stored, options)
	s.must(err)
	return result
}

func (s *splitRun) all() []int { return slices.Sorted(maps.Keys(s.outcomes)) }

// check joins all the jobs, each decisive one alone, none, and all but one. It returns the first result.
func (s *splitRun) check(r *rand.Rand, certified bool, right func(solver.Result) error) solver.Result {
	s.Helper()
	options := solver.Options{Check: certified}
	whole := s.join(options, s.all()...)
	if whole.Verdict == qbf.Unknown {
		s.must(errors.New(whole.Reason))
	}
	s.must(right(whole))
	for _, job := range s.decisive {
		s.must(right(s.join(options, job)))
	}
	if s.join(options).Verdict != qbf.Unknown {
		s.must(errors.New("a verdict without any outcome"))
	}
	left := r.IntN(s.plan.Jobs())
	if some := s.join(options, slices.Delete(s.all(), left, left+1)...); some.Verdict != qbf.Unknown {
		s.must(right(some))
		if _, isGraph := s.problem.(*qbf.Graph); isGraph && s.decisive == nil {
			s.must(errors.New("a verdict without all the subtrees"))
		}
	}
	return whole
}

// splitCases runs a seeded test, which says whether its case was cut and needed several jobs.
func splitCases(t *testing.T, cases int, test func(r *rand.Rand, options solver.Options) (shared bool)) {
	if testing.Short() {
		cases /= 15
	}
	shared := 0
	for seed := range uint64(cases) {
		r := rand.New(rand.NewPCG(seed, 14))
		pieces := map[string]float64{"split.subtrees": float64(1 + r.IntN(4)), "split.cubes": float64(1 + r.IntN(3))}
		if test(r, solver.Options{Seed: seed, Certify: seed%4 != 0, Set: pieces}) {
			shared++
		}
	}
	if t.Logf("%d of %d cases needed several jobs", shared, cases); shared == 0 && !testing.Short() {
		t.Fail()
	}
}

func (s *splitRun) shared() bool { return s.plan.Jobs() > 1 && s.decisive == nil }

// looseFormula draws clauses that propagation seldom decides, over a prefix of small blocks.
func looseFormula(r *rand.Rand) *qbf.Formula {
	f, vars := new(qbf.Formula), 6+r.IntN(5)
	order, universal := r.Perm(vars), r.IntN(2) == 0
	for len(order) > vars/2 {
		block := qbf.Block{Universal: universal}
		for range 1 + r.IntN(2) {
			block.Vars, order = append(block.Vars, int32(order[0]+1)), order[1:]
		}
		f.Prefix, universal = append(f.Prefix, block), !universal
	}
	var inner []int32
	for _, v := range order {
		inner = append(inner, int32(v+1))
	}
	f.Prefix = append(f.Prefix, qbf.Block{Vars: inner})
	for range vars + r.IntN(vars) {
		clause := []int32{inner[r.IntN(len(inner))]}
		for range 1 + r.IntN(3) {
			clause = append(clause, int32(1+r.IntN(vars)))
		}
		f.Clauses = append(f.Clauses, signedAtRandom(r, clause))
	}
	return f
}

func signedAtRandom(r *rand.Rand, clause []int32) []int32 {
	for i := range clause {
		clause[i] *= int32(1 - 2*r.IntN(2))
	}
	return clause
}

func TestSplitFormulasAgainstBruteForce(t *testing.T) {
	splitCases(t, 200, func(r *rand.Rand, options solver.Options) bool {
		f := looseFormula(r)
		if r.IntN(4) == 0 {
			f = brute.RandomFormula(r, 10, 1+r.IntN(4))
		}
		s := runSplit(t, f, 1+r.IntN(12), options)
		s.check(r, options.Certify, func(result solver.Result) error {
			if result.Strategy != nil {
				s.must(brute.CheckStrategy(f, result.Verdict, result.Strategy))
			}
			return brute.CheckFormula(f, result.Verdict, result.Assignment)
		})
		return s.shared()
	})
}

func TestSplitCircuitsAgainstBruteForce(t *testing.T) {
	splitCases(t, 120, func(r *rand.Rand, options solver.Options) bool {
		c := brute.RandomQCIR(r, 8, r.IntN(3))
		if r.IntN(3) == 0 {
			c, _ = looseFormula(r).Circuit()
		}
		s := runSplit(t, c, 1+r.IntN(8), options)
		s.check(r, options.Certify, func(result solver.Result) error { return brute.CheckCircuit(c, result.Verdict, result.Assignment) })
		return s.shared()
	})
}

func TestSplitCNFsJoinTheirRefutations(t *testing.T) {
	splitCases(t, 60, func(r *rand.Rand, options solver.Options) bool {
		f := &qbf.Formula{Clauses: brute.UniformGraph(r, 14, 120+r.IntN(60), 4).Clauses}
		for _, clause := range f.Clauses {
			signedAtRandom(r, clause)
		}
		if r.IntN(10) == 0 {
			f.Clauses = brute.Pigeonhole(5)
		}
		s := runSplit(t, f, 1+r.IntN(8), options)
		whole := s.check(r, options.Certify, func(result solver.Result) error { return brute.CheckFormula(f, result.Verdict, result.Assignment) })
		if whole.Proof != nil { // Check has read it as LRAT
			var drat bytes.Buffer
			s.must(whole.Proof.Write(&drat))
			_, err := solver.Options{Threads: 1}.VerifyProof(t.Context(), f, &drat)
			s.must(err)
		}
		return s.shared()
	})
}

func inAnyForm(r *rand.Rand, g *qbf.Graph) qbf.Problem {
	encoded, _ := g.Encode(qbf.Encoding(r.IntN(2)))
	circuit, _ := g.Circuit()
	return []qbf.Problem{g, g, encoded.Formula, circuit}[r.IntN(4)]
}

func TestSplitSmallGraphsAgainstBruteForce(t *testing.T) {
	for seed := range uint64(60) {
		r, options := rand.New(rand.NewPCG(seed, 15)), solver.Options{Certify: seed%2 == 0}
		g := brute.RandomGraph(r, 4)
		want := brute.Graph(g)
		problem := inAnyForm(r, g)
		s := runSplit(t, problem, 1+r.IntN(6), options)
		s.check(r, options.Certify, func(result solver.Result) error {
			if result.Verdict != want {
				return errors.New("the verdict is " + result.Verdict.String())
			}
			if problem == g && want == qbf.Unsat {
				return brute.CheckNegations(g, result.Negations)
			}
			return nil
		})
	}
}

// beside returns the graph whose components are those of both.
func beside(g, other *qbf.Graph) *qbf.Graph {
	both := &qbf.Graph{Bits: g.Bits + other.Bits, Clauses: slices.Clone(g.Clauses)}
	for _, clause := range other.Clauses {
		moved := slices.Clone(clause)
		for i := range moved {
			moved[i] += int32(g.Bits)
		}
		both.Clauses = append(both.Clauses, moved)
	}
	return both
}

// These graphs are too large for brute force, and large enough for lemmas: the checks vouch for them.
func TestSplitGraphsStitchTheirProofs(t *testing.T) {
	splitCases(t, 45, func(r *rand.Rand, options solver.Options) bool {
		g := brute.UniformGraph(r, 13, 20, 3)
		switch r.IntN(4) {
		case 0:
			g = beside(g, brute.UniformGraph(r, 9, 13, 3))
		case 1:
			g = beside(brute.UniformGraph(r, 6, 6+r.IntN(3), 2), g)
		case 2:
			g = brute.UniformGraph(r, 60, 65, 3) // is relaxed to fit
		}
		options.Certify, options.Threads = true, 1+r.IntN(2)
		s := runSplit(t, inAnyForm(r, g), 2+r.IntN(6), options)
		s.check(r, true, func(result solver.Result) error {
			if result.Verdict == qbf.Unknown {
				return errors.New(result.Reason)
			}
			return nil
		})
		return s.shared()
	})
}

func TestSplitBeyondTheExactSearchLooksForWitnesses(t *testing.T) {
	g := brute.UniformGraph(rand.New(rand.NewPCG(1, 1)), 25, 125, 3)
	s := runSplit(t, g, 2, solver.Options{})
	if s.plan.Divides() || len(s.decisive) != 2 || bytes.Equal(s.outcomes[1], s.outcomes[2]) {
		t.Errorf("want two searches with different seeds, got %s and %s", s.outcomes[1], s.outcomes[2])
	}
	s.must(brute.CheckNegations(g, s.join(solver.Options{}, 2).Negations))

	s.outcomes[2] = bytes.ReplaceAll(s.outcomes[2], []byte(",-"), []byte(","))
	if result := s.join(solver.Options{}, 2); result.Verdict != qbf.Unknown || !strings.Contains(result.Reason, "not verified") {
		t.Errorf("a wrong witness gives %v: %s", result.Verdict, result.Reason)
	}
}

func TestSplitWithoutCertificatesSaysSo(t *testing.T) {
	s := runSplit(t, &qbf.Formula{Clauses: brute.Pigeonhole(5)}, 3, solver.Options{})
	if result := s.join(solver.Options{Certify: true}, s.all()...); result.Verdict != qbf.Unsat || result.Proof != nil || result.Reason == "" {
		t.Errorf("asked for a certificate: %+v", result)
	}
	if result := s.join(solver.Options{Check: true}, s.all()...); result.Verdict != qbf.Unknown {
		t.Errorf("asked for a check: %+v", result)
	}
}

func TestAPlanRefusesOtherGraphsAndJobs(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	g, other := brute.UniformGraph(r, 12, 19, 3), brute.UniformGraph(r, 12, 19, 3)
	plan, err := solver.Split(t.Context(), g, 4, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, problem := range []qbf.Problem{other, &qbf.Formula{Clauses: g.Clauses}} {
		if _, err := plan.Run(t.Context(), problem, 1, solver.Options{}); err == nil {
			t.Errorf("ran a job on %v", problem)
		}
	}
	if _, err := plan.Run(t.Context(), g, 5, solver.Options{}); err == nil {
		t.Error("ran a job beyond the last")
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := plan.Run(stopped, g, 1, solver.Options{}); !errors.Is(err, solver.ErrUndecided) {
		t.Errorf("a stopped job returns %v", err)
	}
}
