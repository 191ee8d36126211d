package differential

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

var (
	cases = flag.Int("cases", 600, "how many problems to draw")
	match = flag.String("kinds", "", "draw only the kinds whose name contains this, such as \"small\"")
	limit = flag.Duration("limit", 10*time.Millisecond, "the time for a case with its drawn options")
	peers = flag.Bool("peers", true, "also ask DepQBF and CaDiCaL, where they are installed")
	seed  = flag.Uint64("seed", 1, "the seed of the whole run")
)

// Any engine may say Unknown, and so may "auto" with changed tunables. Then "auto" as it comes must
// decide, so that every case ends with a certificate.
const autoLimit = time.Minute

func TestSolveAgreesWithTheReferences(t *testing.T) {
	total := *cases
	if testing.Short() {
		total /= 4
	}
	kinds := slices.DeleteFunc(slices.Clone(kinds), func(k kind) bool { return !strings.Contains(k.name, *match) })
	if len(kinds) == 0 {
		t.Fatalf("no kind matches %q", *match)
	}
	outcomes, redone := map[string]int{}, 0
	for i := range total {
		r := rand.New(rand.NewPCG(*seed, uint64(i)))
		kind := kinds[i%len(kinds)]
		problem, options := kind.draw(r), drawOptions(r)
		outcome, asDrawn, err := compare(problem, options)
		if err != nil {
			problem = shrink(problem, func(p qbf.Problem) bool { _, _, err := compare(p, options); return err != nil })
			t.Fatalf("case %d (%s), %+v: %v\nshrunk to:\n%s", i, kind.name, options, err, text(problem))
		}
		if outcomes[outcome]++; !asDrawn {
			redone++
		}
	}
	t.Logf("%d cases, %d of them left to the default options: %v", total, redone, outcomes)
	if redone > total*3/4 {
		t.Errorf("%d of %d cases were not decided with their options", redone, total)
	}
}

func drawOptions(r *rand.Rand) solver.Options {
	options := solver.Options{
		Engine: "auto", Threads: 1 + r.IntN(3), Seed: r.Uint64(), Memory: r.Int64N(2) << 32,
		Backend: []string{"auto", "auto", "gini", "native"}[r.IntN(4)], Certify: r.IntN(8) > 0,
	}
	if engines := solver.Engines(); r.IntN(2) == 0 {
		options.Engine = engines[r.IntN(len(engines))].Name
		options.Iterations, options.Restarts, options.Chunks = r.IntN(200), 1+r.IntN(5), r.IntN(4)
	}
	if odds := []float64{0, 0.1, 0.5}[r.IntN(3)]; odds > 0 {
		options.Set = map[string]float64{}
		for _, tunable := range tunables {
			if r.Float64() < odds {
				options.Set[tunable.Name] = drawValue(r, tunable)
			}
		}
	}
	return options
}

var tunables = solver.Tunables()

// drawValue favours the low end of a range, where most limits begin to bite on small problems.
func drawValue(r *rand.Rand, t solver.Tunable) float64 {
	value := []float64{t.Min, t.Min, t.Max, t.Min + r.Float64()*(t.Default-t.Min), t.Min + r.Float64()*(t.Max-t.Min)}[r.IntN(5)]
	if t.Whole {
		return math.Round(value)
	}
	return value
}

// compare solves a problem, checks its certificate, and holds the result against a reference where
// there is one. The outcome says what confirmed which verdict.
func compare(problem qbf.Problem, options solver.Options) (outcome string, asDrawn bool, err error) {
	drawn, err := solve(problem, options, *limit)
	if err != nil {
		return "", false, err
	}
	asDrawn = drawn.Verdict != qbf.Unknown
	certified := drawn
	if !asDrawn || !options.Certify || drawn.Reason != "" {
		if certified, err = solve(problem, solver.Options{Threads: 1, Seed: options.Seed, Certify: true}, autoLimit); err != nil {
			return "", false, err
		}
	}
	if err := checkCertificate(problem, certified, options.Seed%2 == 0); err != nil {
		return "", false, fmt.Errorf("the certificate of %v by %s: %w", certified.Verdict, certified.Engine, err)
	}
	want, source := reference(problem)
	if want == qbf.Unknown {
		want, source = certified.Verdict, "its certificate alone"
	}
	if !asDrawn {
		drawn = certified
	}
	if certified.Verdict != want || drawn.Verdict != want {
		return "", false, fmt.Errorf("%s says %v and %s %v, but %s %v", drawn.Engine, drawn.Verdict, certified.Engine, certified.Verdict, source, want)
	}
	return fmt.Sprintf("%v by %s", want, source), asDrawn, checkWitness(problem, drawn)
}

// checkCertificate writes a result's certificates, reads them back and checks them.
func checkCertificate(problem qbf.Problem, result solver.Result, otherForm bool) error {
	ctx, checker := context.Background(), solver.Options{Threads: 1}
	proves := func(verdict qbf.Verdict, err error) error {
		if err == nil && verdict != result.Verdict {
			return fmt.Errorf("it proves %v", verdict)
		}
		return err
	}
	if result.Strategy == nil && result.Proof == nil && result.Negations == nil {
		return fmt.Errorf("there is none: %s", result.Reason)
	}
	var written bytes.Buffer
	if result.Proof != nil {
		write := result.Proof.Write
		if otherForm && !result.Proof.OfGraph() {
			write = result.Proof.WriteLRAT
		}
		if err := cmp.Or(write(&written), proves(checker.VerifyProof(ctx, problem, &written))); err != nil {
			return err
		}
	}
	if result.Strategy == nil {
		return nil
	}
	written.Reset()
	if err := dimacs.WriteAIGER(&written, problem, result.Strategy, otherForm); err != nil {
		return err
	}
	strategy, err := dimacs.ReadAIGER(&written, "the certificate", problem)
	if err != nil {
		return err
	}
	if f, isFormula := problem.(*qbf.Formula); isFormula && len(strategy.Inputs) <= bruteForceInputs {
		err = brute.CheckStrategy(f, result.Verdict, strategy)
	}
	return cmp.Or(err, proves(checker.VerifyStrategy(ctx, problem, strategy)))
}

// solve is Solve, with every fault that it survives as an error.
func solve(problem qbf.Problem, options solver.Options, limit time.Duration) (solver.Result, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	var faults error
	options.Warn = func(line string) { faults = errors.Join(faults, errors.New(line)) }
	before := text(problem)
	result, err := solver.Solve(ctx, problem, options)
	if text(problem) != before {
		faults = errors.Join(faults, errors.New("the problem was modified"))
	}
	return result, errors.Join(err, faults)
}

// shrink drops clauses and literals for as long as the problem still fails.
func shrink(problem qbf.Problem, fails func(qbf.Problem) bool) qbf.Problem {
	var clauses *[][]int32
	switch p := problem.(type) {
	case *qbf.Graph:
		clauses = &p.Clauses
	case *qbf.Formula:
		clauses = &p.Clauses
	default:
		return problem
	}
	keepIfFailing := func(smaller [][]int32) bool {
		larger := *clauses
		if *clauses = smaller; fails(problem) {
			return true
		}
		*clauses = larger
		return false
	}
	for size := -1; size != cnf.Literals(*clauses); {
		size = cnf.Literals(*clauses)
		for i := len(*clauses) - 1; i >= 0; i-- {
			if keepIfFailing(slices.Delete(slices.Clone(*clauses), i, i+1)) {
				continue
			}
			for k := len((*clauses)[i]) - 1; k >= 0; k-- {
				smaller := cnf.CloneClauses(*clauses)
				smaller[i] = slices.Delete(smaller[i], k, k+1)
				keepIfFailing(smaller)
			}
		}
	}
	return problem
}

func TestShrinkLeavesOnlyTheCause(t *testing.T) {
	holdsTwo := func(p qbf.Problem) bool { return slices.Contains(slices.Concat(p.(*qbf.Formula).Clauses...), -2) }
	if got := text(shrink(&qbf.Formula{Clauses: [][]int32{{1, 2}, {3, -2, 1}, {4}}}, holdsTwo)); got != "p cnf 2 1\n-2 0\n" {
		t.Errorf("got %q", got)
	}
}
