package simplify

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/formula/substitute"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

var (
	draws = flag.Int("draws", 800, "random formulas for each set of techniques")
	seed  = flag.Uint64("seed", 1, "seed of the random formulas")
)

// draw returns a random formula or circuit in normal form, of one to five blocks. Scale 1 suits
// brute force.
func draw(r *rand.Rand, scale int) *qbf.Formula {
	blocks := 1 + max(r.IntN(5), r.IntN(3))
	var f *qbf.Formula
	switch r.IntN(5) {
	case 0:
		f = brute.RandomFormula(r, 11*scale, blocks)
	case 1:
		f = brute.RandomCircuit(r, 7*scale, 1+r.IntN(7*scale), blocks)
	case 2:
		f = scattered(r, brute.RandomCircuit(r, 7*scale, 1+r.IntN(7*scale), blocks))
	case 3:
		f = gametest.Contested(r, blocks, 1+r.IntN(12*scale/blocks))
	default:
		f = withEchoes(r, gametest.Contested(r, blocks, 1+r.IntN(12*scale/blocks)))
	}
	return engine.Normalize(f).Formula
}

// scattered moves the innermost variables to any existential block, even outside a gate's inputs.
func scattered(r *rand.Rand, f *qbf.Formula) *qbf.Formula {
	last := len(f.Prefix) - 1
	vars := f.Prefix[last].Vars
	f.Prefix[last].Vars = nil
	for _, v := range vars {
		block := &f.Prefix[last-2*r.IntN(1+last/2)]
		block.Vars = append(block.Vars, v)
	}
	return f
}

// withEchoes replaces half of the clauses by copies of others with two signs flipped, which makes
// blocked literals common.
func withEchoes(r *rand.Rand, f *qbf.Formula) *qbf.Formula {
	for i := 1; i < len(f.Clauses); i += 2 {
		echo := slices.Clone(f.Clauses[i-1])
		echo[r.IntN(len(echo))] *= -1
		echo[r.IntN(len(echo))] *= -1
		f.Clauses[i] = append(echo, f.Clauses[i][0])
	}
	return f
}

func checkResult(t *testing.T, f *qbf.Formula, p *Preprocessor) {
	t.Helper()
	reduced := p.Result()
	if reduced.Verdict != qbf.Unknown && reduced.Verdict != brute.Formula(reduced.Formula) {
		t.Fatalf("verdict %v for %v", reduced.Verdict, reduced.Formula)
	}
	lifted := reduced.Lift(p.task, gatestest.PlayOut(p.task, reduced.Formula))
	if err := gametest.CheckAnswer(p.task, f, lifted); err != nil {
		t.Fatalf("%v\nsimplified to %v", err, reduced.Formula)
	}
}

func count() int {
	if testing.Short() {
		return *draws / 10
	}
	return *draws
}

// simplifyAtRandom uses random limits and stops at a random point, so that a wrong step is not
// hidden by later ones.
func simplifyAtRandom(task *race.Task, r *rand.Rand, f *qbf.Formula, chosen technique) *Preprocessor {
	p := newSkipping(task, f, allTechniques&^chosen)
	p.limits = limits{
		resolutions: 100, extraClauses: r.IntN(8) - 4, resolventSize: 6,
		probeSteps: r.IntN(400), expansionGrowth: r.IntN(1 + p.liveLiterals), literals: 2 * p.liveLiterals,
	}
	p.begin(task, int64(p.liveLiterals)<<(2+r.IntN(10)))
	p.fixpoint(allTechniques)
	return p
}

func TestTechniquesKeepVerdictAndEvidence(t *testing.T) {
	sets := map[string]func(*rand.Rand) technique{
		"mixed": func(r *rand.Rand) technique { return technique(r.IntN(int(allTechniques) + 1)) },
		"all":   func(*rand.Rand) technique { return allTechniques },
	}
	for single := subsumption; single < allTechniques; single <<= 1 {
		sets[fmt.Sprintf("only %06b", single)] = func(*rand.Rand) technique { return single }
	}
	for name, choose := range sets {
		t.Run(name, func(t *testing.T) {
			r, changed := rand.New(rand.NewPCG(*seed, 2)), 0
			for i := range uint64(count()) {
				f := draw(r, 1)
				p := simplifyAtRandom(gametest.Task(i, true), r, f, choose(r))
				checkResult(t, f, p)
				changed += min(p.changes, 1)
			}
			if changed < count()/4 {
				t.Errorf("only %d of %d formulas changed", changed, count())
			}
		})
	}
}

func TestStagesKeepVerdictAndEvidence(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 4))
	for i := range uint64(count()) {
		f, task := draw(r, 1), gametest.Task(i, true)
		p := New(task, f)
		for _, stage := range []func(*race.Task){p.Standard, p.Exhaust} {
			stage(task)
			checkResult(t, f, p)
		}
		if p.verdict() == qbf.Unknown {
			t.Fatalf("%v is not decided", f)
		}
	}
}

// Formulas past brute force take many steps each. Expansion CEGAR is their reference.
func TestLargerFormulasKeepVerdictAndWitness(t *testing.T) {
	r, task := rand.New(rand.NewPCG(*seed, 6)), race.Unlimited(1)
	for range count() {
		f := draw(r, 3)
		reduced := simplifyAtRandom(task, r, f, technique(r.Uint32()|r.Uint32())).Result()
		got := reduced.Lift(task, expand.Solve(task, reduced.Formula))
		rest := gatestest.Assigned(f, got.Assignment...)
		for _, g := range []*qbf.Formula{f, rest} {
			if want := expand.Solve(task, engine.Normalize(g).Formula).Verdict; got.Verdict != want {
				t.Fatalf("answer %v, want %v for %v", got, want, f)
			}
		}
	}
}

// Their scopes are large enough for interpolation to take many rounds.
func TestLargerFormulasKeepTheirStrategies(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 8))
	for range count() / 2 {
		f, task := draw(r, 3), race.Unlimited(1)
		task.Configure(option.Settings{Certify: true})
		reduced := simplifyAtRandom(task, r, f, technique(r.Uint32())|universalExpansion).Result()
		got := reduced.Answer(task)
		if !got.Decided() {
			got = reduced.Lift(task, gatestest.OnCircuit(substitute.Solve)(task, reduced.Formula))
		}
		if proved, err := check.Strategy(task, f, got.Strategy.Export(f.Prefix, got.Verdict)); err != nil || proved != got.Verdict {
			t.Fatalf("the strategy for %v proves %v (%v) for %v", got.Verdict, proved, err, f)
		}
	}
}

func TestEngine(t *testing.T) {
	gametest.CertifiedAgainstBruteForce(t, Solve)
	gametest.DeepPrefix(t, Solve)
}
