package parts

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gatestest"
)

// drawUnion joins formulas that have their own existentials and draw on the same universals.
func drawUnion(r *rand.Rand) *qbf.Formula {
	blocks := 1 + r.IntN(4)
	union := &qbf.Formula{Prefix: make([]qbf.Block, blocks)}
	var top int32
	for range 1 + r.IntN(4) {
		part, names := brute.RandomFormula(r, 4, blocks), map[int32]int32{}
		for i, block := range part.Prefix {
			joined := &union.Prefix[i]
			joined.Universal = block.Universal
			for k, v := range block.Vars {
				if !block.Universal || k >= len(joined.Vars) {
					top++
					k, joined.Vars = len(joined.Vars), append(joined.Vars, top)
				}
				names[v], names[-v] = joined.Vars[k], -joined.Vars[k]
			}
		}
		for _, clause := range part.Clauses[:1+r.IntN(len(part.Clauses))] {
			for k, literal := range clause {
				clause[k] = names[literal]
			}
			union.Clauses = append(union.Clauses, clause)
		}
	}
	return engine.Normalize(union).Formula
}

func TestPartsGiveTheWholeVerdictAndEvidence(t *testing.T) {
	const formulas = 2000
	r, divided := rand.New(rand.NewPCG(1, 1)), 0
	for seed := range uint64(formulas) {
		f, task := drawUnion(r), gametest.Task(seed, true)
		split := Find(task, f)
		if split.Count() > 1 {
			divided++
		}
		answer := split.Solve(task, gatestest.PlayOut)
		if err := gametest.CheckAnswer(task, f, answer); err != nil {
			t.Fatal(err)
		}
	}
	if divided < formulas/2 {
		t.Errorf("only %d formulas fell into parts", divided)
	}
}

func TestAnUndecidedPartLeavesOnlyFalseProvable(t *testing.T) {
	onlyUnits := func(t *race.Task, f *qbf.Formula) engine.Answer {
		if f.MaxVar() > 1 {
			return engine.Answer{}
		}
		return gatestest.PlayOut(t, f)
	}
	prefix := []qbf.Block{{Vars: []int32{1, 2, 3}}}
	for want, clauses := range map[qbf.Verdict][][]int32{
		qbf.Unknown: {{1, 2}, {3}},
		qbf.Unsat:   {{1, 2}, {3}, {-3}},
	} {
		task := race.Unlimited(1)
		if got := Find(task, &qbf.Formula{Prefix: prefix, Clauses: clauses}).Solve(task, onlyUnits); got.Verdict != want {
			t.Errorf("verdict %v, want %v for %v", got.Verdict, want, clauses)
		}
	}
}
