package simplify

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/brute"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

var formulas = flag.Int("formulas", 1200, "random formulas for each set of techniques")

// draw returns a random formula or circuit in normal form, of one to five blocks.
func draw(r *rand.Rand) *qbf.Formula {
	blocks := 1 + max(r.IntN(5), r.IntN(3))
	switch r.IntN(3) {
	case 0:
		return engine.Normalize(brute.RandomFormula(r, 11, blocks)).Formula
	case 1:
		return engine.Normalize(brute.RandomCircuit(r, 7, 1+r.IntN(7), blocks)).Formula
	default:
		return engine.Normalize(drawInterleaved(r, blocks)).Formula
	}
}

// drawInterleaved draws a circuit whose gates lie in any existential block, even outside their
// inputs, with a heavy outermost block.
func drawInterleaved(r *rand.Rand, blocks int) *qbf.Formula {
	f := brute.RandomCircuit(r, 7, 1+r.IntN(6), blocks)
	inner := &f.Prefix[blocks-1]
	vars := inner.Vars
	inner.Vars = nil
	for _, v := range vars {
		block := &f.Prefix[blocks-1-2*r.IntN((blocks+1)/2)]
		block.Vars = append(block.Vars, v)
	}
	return f
}

// answers calls visit with the verdict of a formula and each of a few winning moves, if it has any.
func answers(r *rand.Rand, f *qbf.Formula, visit func(engine.Answer)) {
	verdict := brute.Formula(f)
	if len(f.Prefix) == 0 || engine.WinFor(f.Prefix[0]) != verdict {
		visit(engine.Answer{Verdict: verdict})
		return
	}
	const moves = 3
	for range moves {
		rest := &qbf.Formula{Prefix: f.Prefix, Clauses: f.Clauses}
		var move []int32
		for _, v := range f.Prefix[0].Vars {
			literal := v * (1 - 2*r.Int32N(2))
			if brute.Formula(assigned(rest, literal)) != verdict {
				literal = -literal
			}
			rest, move = assigned(rest, literal), append(move, literal)
		}
		visit(engine.Answer{Verdict: verdict, Assignment: move})
	}
}

func assigned(f *qbf.Formula, literal int32) *qbf.Formula {
	rest := &qbf.Formula{Prefix: f.Prefix}
clauses:
	for _, clause := range f.Clauses {
		var kept []int32
		for _, k := range clause {
			if k == literal {
				continue clauses
			}
			if k != -literal {
				kept = append(kept, k)
			}
		}
		rest.Clauses = append(rest.Clauses, kept)
	}
	return rest
}

func checkResult(t *testing.T, r *rand.Rand, f *qbf.Formula, p *Preprocessor) {
	t.Helper()
	reduced := p.Result()
	if reduced.Verdict != qbf.Unknown && reduced.Verdict != brute.Formula(reduced.Formula) {
		t.Fatalf("verdict %v for %v", reduced.Verdict, reduced.Formula)
	}
	answers(r, reduced.Formula, func(answer engine.Answer) {
		lifted := reduced.Lift(p.task, answer)
		if err := brute.CheckFormula(f, lifted.Verdict, lifted.Assignment); err != nil {
			t.Fatalf("%v\nsimplified to %v, with answer %v", err, reduced.Formula, answer)
		}
	})
}

func count() int {
	if testing.Short() {
		return *formulas / 10
	}
	return *formulas
}

// Each run stops at a random point, so that a wrong step is not hidden by later ones.
func TestTechniquesKeepVerdictAndWitness(t *testing.T) {
	sets := map[string]func(*rand.Rand) technique{
		"mixed": func(r *rand.Rand) technique { return technique(r.IntN(int(allTechniques) + 1)) },
		"all":   func(*rand.Rand) technique { return allTechniques },
	}
	for single := subsumption; single < allTechniques; single <<= 1 {
		sets[fmt.Sprintf("only %06b", single)] = func(*rand.Rand) technique { return single }
	}
	for name, choose := range sets {
		t.Run(name, func(t *testing.T) {
			r, task, changed := rand.New(rand.NewPCG(1, 2)), race.Unlimited(1), 0
			for range count() {
				f := draw(r)
				p := newSkipping(task, f, allTechniques&^choose(r))
				p.limits = limits{
					resolutions: 100, extraClauses: r.IntN(8) - 4, resolventSize: 6,
					probeSteps: r.IntN(400), expansionGrowth: r.IntN(100), literals: 150,
				}
				p.begin(task, 1<<(7+r.IntN(9)))
				p.fixpoint(allTechniques)
				checkResult(t, r, f, p)
				changed += min(p.changes, 1)
			}
			if changed < count()/4 {
				t.Errorf("only %d of %d formulas changed", changed, count())
			}
		})
	}
}

func TestStagesKeepVerdictAndWitness(t *testing.T) {
	r, task := rand.New(rand.NewPCG(3, 4)), race.Unlimited(1)
	for range count() {
		f := draw(r)
		p := New(task, f)
		for _, stage := range []func(*race.Task){p.Light, p.Standard, p.Exhaust} {
			stage(task)
			checkResult(t, r, f, p)
		}
		if p.verdict() == qbf.Unknown {
			t.Fatalf("%v is not decided", f)
		}
	}
}
