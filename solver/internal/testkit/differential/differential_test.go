package differential

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

var (
	cases = flag.Int("cases", 600, "how many problems to draw")
	seed  = flag.Uint64("seed", 1, "the seed of the whole run")
)

// Any engine may say Unknown, so a short limit costs only coverage. "auto" must decide.
const (
	engineLimit = 20 * time.Millisecond
	autoLimit   = time.Minute
)

func TestSolveAgreesWithTheReferences(t *testing.T) {
	total := *cases
	if testing.Short() {
		total /= 4
	}
	compared := map[string]int{}
	for i := range total {
		r := rand.New(rand.NewPCG(*seed, uint64(i)))
		kind := kinds[i%len(kinds)]
		problem, options := kind.draw(r), drawOptions(r)
		outcome, err := compare(problem, options)
		if err != nil {
			problem = shrink(problem, func(p qbf.Problem) bool { _, err := compare(p, options); return err != nil })
			t.Fatalf("case %d (%s), %+v: %v\nshrunk to:\n%s", i, kind.name, options, err, text(problem))
		}
		compared[outcome]++
	}
	t.Logf("%d cases: %v", total, compared)
	if compared[undecided] > total*3/4 {
		t.Errorf("too few cases were compared: %v", compared)
	}
}

func drawOptions(r *rand.Rand) solver.Options {
	options := solver.Options{Engine: "auto", Threads: 1 + r.IntN(3), Seed: r.Uint64(), Memory: r.Int64N(2) << 32}
	if engines := solver.Engines(); r.IntN(2) == 0 {
		options.Engine = engines[r.IntN(len(engines))].Name
		options.Iterations, options.Restarts, options.Chunks = r.IntN(200), 1+r.IntN(5), r.IntN(4)
	}
	return options
}

const undecided = "undecided"

// compare solves a problem and checks the result. The outcome says what was compared with what.
func compare(problem qbf.Problem, options solver.Options) (outcome string, err error) {
	result, err := solve(problem, options, engineLimit)
	switch {
	case err != nil || result.Verdict == qbf.Unknown && options.Engine != "auto":
		return undecided, err
	case result.Negations != nil:
		return "UNSAT by its witness", checkWitness(problem, result)
	}
	want, source := reference(problem)
	if want == qbf.Unknown {
		return undecided, checkWitness(problem, result)
	}
	if result.Verdict == qbf.Unknown {
		if result, err = solve(problem, options, autoLimit); err != nil {
			return undecided, err
		}
	}
	if result.Verdict != want {
		return "", fmt.Errorf("got %+v, but %s says %v", result, source, want)
	}
	return fmt.Sprintf("%v by %s", want, source), checkWitness(problem, result)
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
