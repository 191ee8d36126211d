package sweep

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/gametest"
)

// draw returns random functions for a prefix of alternating blocks, the outermost universal. Narrow
// choices of fanins make many gates equal.
func draw(task *race.Task, r *rand.Rand) (*aig.Strategy, []qbf.Block) {
	s, pool := aig.NewStrategy(task), []aig.Lit{aig.False}
	pick := func() aig.Lit { return pool[max(r.IntN(len(pool)), r.IntN(len(pool)))] ^ aig.Lit(r.IntN(2)) }
	prefix, v := make([]qbf.Block, 2+2*r.IntN(3)), int32(0)
	for depth := range prefix {
		block := &prefix[depth]
		block.Universal = depth%2 == 0
		for range 1 + r.IntN(3) {
			v++
			if block.Vars = append(block.Vars, v); block.Universal {
				pool = append(pool, s.Input(v))
				continue
			}
			for range r.IntN(12) {
				gates := []aig.Lit{s.And(pick(), pick()), s.And(pick(), pick(), pick(), pick()), s.Xor(pick(), pick()), s.Ite(pick(), pick(), pick())}
				if gate := gates[r.IntN(len(gates))]; gate.Var() > 0 {
					pool = append(pool, gate)
				}
			}
			s.Functions[v] = pick()
		}
	}
	return s, prefix
}

// tabulate returns the formula whose one winning strategy is s.
func tabulate(s *aig.Strategy, prefix []qbf.Block) *qbf.Formula {
	f := &qbf.Formula{Prefix: prefix}
	var universals []int32
	for _, block := range prefix {
		if block.Universal {
			universals = append(universals, block.Vars...)
		}
	}
	for row := range 1 << len(universals) {
		values, missed := map[int32]aig.Lit{}, []int32{}
		for i, v := range universals {
			values[v], missed = aig.Lit(row>>i&1), append(missed, v*(1-2*int32(row>>i&1)))
		}
		evaluator := s.CopierTo(s.Circuit, func(v int32) aig.Lit { return values[v] })
		for v, function := range s.Functions {
			f.Clauses = append(f.Clauses, append([]int32{v * (2*int32(evaluator.Copy(function)) - 1)}, missed...))
		}
	}
	return f
}

func TestFunctionsStayEqualAndReadNothingLater(t *testing.T) {
	count := uint64(500)
	if testing.Short() {
		count /= 10
	}
	var before, after int
	for seed := range count {
		task := gametest.Task(seed, true)
		s, prefix := draw(task, rand.New(rand.NewPCG(seed, 1)))
		f := tabulate(s, prefix)
		before += len(s.Export(prefix, qbf.Sat).Gates)
		Shrink(task, s, prefix)
		after += len(s.Export(prefix, qbf.Sat).Gates)
		if err := gametest.CheckStrategy(f, qbf.Sat, s); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if after > before*3/4 {
		t.Errorf("%d gates are left of %d", after, before)
	}
}

// Random plays do not tell wide conjunctions from false, so this takes counterexamples.
func TestWideConjunctionsAreMergedOnlyWhenEqual(t *testing.T) {
	const width = 40
	task := race.Unlimited(1)
	s, prefix := aig.NewStrategy(task), []qbf.Block{{Universal: true}, {Vars: []int32{101, 102}}}
	upward, downward := aig.True, aig.True
	for v := int32(1); v <= width; v++ {
		prefix[0].Vars = append(prefix[0].Vars, v)
		upward = s.And(upward, s.Input(v))
	}
	for v := int32(width); v > 0; v-- {
		downward = s.And(downward, s.Input(v))
	}
	s.Functions[101], s.Functions[102] = upward, downward
	Shrink(task, s, prefix)
	if gates := len(s.Export(prefix, qbf.Sat).Gates); gates != width-1 || s.Functions[101] != s.Functions[102] {
		t.Errorf("%d gates compute %v", gates, s.Functions)
	}
}
