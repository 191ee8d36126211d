package arrange

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
)

// Small formulas always count as in order, so the steps are called directly.
func TestAgainstBruteForce(t *testing.T) {
	gametest.CertifiedAgainstBruteForce(t, func(task *race.Task, f *qbf.Formula) engine.Answer {
		if len(f.Prefix) == 0 {
			return expand.Solve(task, f)
		}
		order, clauses := walk(task, f.Clauses, int32(f.MaxVar()))
		arranged, back := renumber(task, f.Prefix, clauses, order)
		return back.Lift(task, expand.Solve(task, arranged))
	})
}

// chain returns the clauses of gates that each read the two before, under the given names.
func chain(names []int) *qbf.Formula {
	f := &qbf.Formula{Prefix: []qbf.Block{{}}}
	for i := range names {
		if f.Prefix[0].Vars = append(f.Prefix[0].Vars, int32(i+1)); i >= 2 {
			g, a, b := int32(names[i]+1), int32(names[i-1]+1), int32(names[i-2]+1)
			f.Clauses = append(f.Clauses, []int32{g, a}, []int32{g, b}, []int32{-g, -a, -b})
		}
	}
	return f
}

func TestScatteredChainComesTogether(t *testing.T) {
	const length = 5000
	for _, clausesToo := range []bool{false, true} {
		r := rand.New(rand.NewPCG(1, 2))
		f := chain(r.Perm(length))
		if clausesToo {
			r.Shuffle(len(f.Clauses), func(i, j int) { f.Clauses[i], f.Clauses[j] = f.Clauses[j], f.Clauses[i] })
		}
		arranged, _ := Formula(race.Unlimited(1), f)
		wide := 0
		for _, clause := range arranged.Clauses {
			if cnf.Var(clause[0])-cnf.Var(clause[len(clause)-1]) > 8 {
				wide++
			}
		}
		if len(arranged.Clauses) != len(f.Clauses) || wide > 10 || arranged == f {
			t.Errorf("%d of %d clauses are left, and %d span far", len(arranged.Clauses), len(f.Clauses), wide)
		}
		if again, back := Formula(race.Unlimited(1), arranged); again != arranged || back != nil {
			t.Error("a formula in order was arranged again")
		}
	}
}
