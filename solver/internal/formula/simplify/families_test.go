package simplify

import (
	"math/rand/v2"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

func span(first, n int32) []int32 {
	vars := make([]int32, n)
	for i := range vars {
		vars[i] = first + int32(i)
	}
	return vars
}

// equality is false: the universals copy the outer existentials, so no t can be false.
func equality(n int32) *qbf.Formula {
	x, u, t := span(1, n), span(n+1, n), span(2*n+1, n)
	f := &qbf.Formula{Prefix: []qbf.Block{{Vars: x}, {Universal: true, Vars: u}, {Vars: t}}, Clauses: [][]int32{t}}
	for i := range n {
		f.Clauses = append(f.Clauses, []int32{x[i], u[i], -t[i]}, []int32{-x[i], -u[i], -t[i]})
	}
	return f
}

// parities is true: two chains of XOR gates over the same universals agree.
func parities(n int32) *qbf.Formula {
	u := span(1, n)
	f := &qbf.Formula{Prefix: []qbf.Block{{Universal: true, Vars: u}, {Vars: span(n+1, 2*n)}}}
	var ends []int32
	for _, chain := range [][]int32{span(n+1, n), span(2*n+1, n)} {
		f.Clauses = append(f.Clauses, []int32{chain[0], -u[0]}, []int32{-chain[0], u[0]})
		for i := int32(1); i < n; i++ {
			out, a, b := chain[i], chain[i-1], u[i]
			f.Clauses = append(f.Clauses, []int32{-out, a, b}, []int32{-out, -a, -b}, []int32{out, -a, b}, []int32{out, a, -b})
		}
		ends = append(ends, chain[n-1])
	}
	f.Clauses = append(f.Clauses, []int32{ends[0], -ends[1]}, []int32{-ends[0], ends[1]})
	return f
}

// dominoes is true: a chain of units shortens one long clause to its last literal.
func dominoes(n int32) *qbf.Formula {
	f := &qbf.Formula{Prefix: []qbf.Block{{Vars: span(1, n)}}, Clauses: [][]int32{span(1, n)}}
	for v := int32(1); v < n-1; v++ {
		f.Clauses = append(f.Clauses, []int32{v, -v - 1})
	}
	f.Clauses = append(f.Clauses, []int32{-1})
	return f
}

func TestStandardDecidesFamiliesWithLittleWork(t *testing.T) {
	const ticks = 100_000_000
	for name, family := range map[string]struct {
		f    *qbf.Formula
		want qbf.Verdict
	}{
		"equality": {equality(100), qbf.Unsat},
		"parities": {parities(200), qbf.Sat},
		"dominoes": {dominoes(30_000), qbf.Sat},
	} {
		got, _ := race.Within(ticks, 1, func(task *race.Task) qbf.Verdict {
			p := New(task, family.f)
			p.Standard(task)
			return p.Result().Verdict
		})
		if got != family.want {
			t.Errorf("%s: verdict %v, want %v", name, got, family.want)
		}
	}
}

// Variable 1 is false by clauses of one sign alone, and its other clauses reach further in.
func TestEliminatingAConstantKeepsTheWitness(t *testing.T) {
	f := &qbf.Formula{
		Prefix: []qbf.Block{{Vars: span(1, 3)}, {Universal: true, Vars: span(4, 1)}, {Vars: span(5, 1)}},
		Clauses: [][]int32{
			{-1, 2, 3}, {-1, 2, -3}, {-1, -2, 3}, {-1, -2, -3}, {1, 2, 3}, {1, 4, 5}, {1, -4, -5},
		},
	}
	task := race.Unlimited(1)
	p := newSkipping(task, f, subsumption)
	p.limits.resolventSize, p.limits.extraClauses = 4, 10
	if !p.eliminate(cnf.Plain(1)) {
		t.Fatal("variable 1 was not eliminated")
	}
	p.settle()
	checkResult(t, f, p)
}

func BenchmarkStandard(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 1))
	for name, f := range map[string]*qbf.Formula{
		"parities": parities(2000),
		"circuit":  engine.Normalize(brute.RandomCircuit(r, 200, 20_000, 2)).Formula,
	} {
		b.Run(name, func(b *testing.B) {
			task := race.Unlimited(1)
			for b.Loop() {
				New(task, f).Standard(task)
			}
		})
	}
}
