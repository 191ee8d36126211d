package brute

import (
	"math"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/qbf"
)

// RandomGraph draws a graph of up to maxBits bits, with mixed clause sizes and about as many
// clauses as make it UNSAT half of the time.
func RandomGraph(r *rand.Rand, maxBits int) *qbf.Graph {
	g := &qbf.Graph{Bits: max(1+r.IntN(maxBits), 1+r.IntN(maxBits))}
	typical := 2 + r.IntN(2)
	for weight := 0.7 + r.Float64()*(0.6+0.07*float64(g.Bits)); weight > 0; {
		size := typical
		if r.IntN(4) == 0 {
			size = 1 + max(r.IntN(4), r.IntN(4))
		}
		clause := distinct(r, g.Bits, size)
		g.Clauses = append(g.Clauses, clause)
		weight -= math.Ldexp(1, -len(clause))
	}
	return g
}

// UniformGraph draws clauses of k bits independently, so some may repeat.
func UniformGraph(r *rand.Rand, bits, clauses, k int) *qbf.Graph {
	g := &qbf.Graph{Bits: bits}
	for range clauses {
		g.Clauses = append(g.Clauses, distinct(r, bits, k))
	}
	return g
}

// RandomFormula draws a formula of up to maxVars variables in the given number of alternating
// blocks, the innermost existential. Some blocks may be empty.
func RandomFormula(r *rand.Rand, maxVars, blocks int) *qbf.Formula {
	vars := max(1+r.IntN(maxVars), 1+r.IntN(maxVars))
	f := &qbf.Formula{Prefix: make([]qbf.Block, blocks)}
	for i := range f.Prefix {
		f.Prefix[i].Universal = (blocks-i)%2 == 0
	}
	for v := range int32(vars) {
		block := &f.Prefix[min(r.IntN(blocks+1), blocks-1)]
		block.Vars = append(block.Vars, v+1)
	}
	shortest := 2 + r.IntN(3)
	for range 1 + r.IntN(shortest*vars) {
		size := shortest + r.IntN(2)
		if r.IntN(30) == 0 {
			size = 1 + r.IntN(2)
		}
		f.Clauses = append(f.Clauses, withRandomSigns(r, distinct(r, vars, size)))
	}
	return f
}

// RandomCircuit draws a formula like RandomFormula's on the inputs, whose innermost block also
// holds AND, XOR, ITE and equivalence gates. A few gates lack some clauses of their definition.
func RandomCircuit(r *rand.Rand, inputs, gates, blocks int) *qbf.Formula {
	f := RandomFormula(r, inputs, blocks)
	f.Clauses = f.Clauses[:r.IntN(1+len(f.Clauses)/3)]
	inner := &f.Prefix[blocks-1]
	top := int32(f.MaxVar())
	pick := func() int32 { return (1 + r.Int32N(top)) * (1 - 2*r.Int32N(2)) }
	for range gates {
		out, a, b, c := (top+1)*(1-2*r.Int32N(2)), pick(), pick(), pick()
		definitions := [][][]int32{
			{{-out, a}, {-out, b}, {out, -a, -b}},
			{{out, -a, -b, -c}, {-out, a}, {-out, b}, {-out, c}},
			{{-out, a, b}, {-out, -a, -b}, {out, -a, b}, {out, a, -b}},
			{{-out, -a, b}, {-out, a, c}, {out, -a, -b}, {out, a, -c}},
			{{-out, a}, {out, -a}},
		}
		definition := definitions[r.IntN(len(definitions))]
		if r.IntN(6) == 0 {
			definition = definition[:1+r.IntN(len(definition))]
		}
		f.Clauses = append(f.Clauses, definition...)
		top++
		inner.Vars = append(inner.Vars, top)
	}
	for range 1 + r.IntN(3) {
		f.Clauses = append(f.Clauses, []int32{pick(), pick(), pick()}[:1+r.IntN(3)])
	}
	r.Shuffle(len(f.Clauses), func(i, j int) { f.Clauses[i], f.Clauses[j] = f.Clauses[j], f.Clauses[i] })
	return f
}

func distinct(r *rand.Rand, vars, size int) []int32 {
	picked := make([]int32, min(size, vars))
	for i, v := range r.Perm(vars)[:len(picked)] {
		picked[i] = int32(v + 1)
	}
	return picked
}

func withRandomSigns(r *rand.Rand, clause []int32) []int32 {
	for i := range clause {
		clause[i] *= 1 - 2*r.Int32N(2)
	}
	return clause
}
