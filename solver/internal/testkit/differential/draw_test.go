package differential

import (
	"math/rand/v2"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/testkit/brute"
)

type kind struct {
	name string
	draw func(*rand.Rand) qbf.Problem
}

// kinds are the families of random problems. The large ones get past the preprocessor.
var kinds = []kind{
	{"small CNF", func(r *rand.Rand) qbf.Problem {
		return &qbf.Formula{Clauses: untidy(r, brute.RandomFormula(r, 12, 1)).Clauses}
	}},
	{"small graph", func(r *rand.Rand) qbf.Problem { return brute.RandomGraph(r, 4) }},
	{"mixed graph", func(r *rand.Rand) qbf.Problem { return brute.RandomGraph(r, 5) }},
	{"threshold graph", func(r *rand.Rand) qbf.Problem {
		bits := 7 + r.IntN(6)
		return brute.UniformGraph(r, bits, bits+3+r.IntN(8), 3)
	}},
	{"sparse graph", func(r *rand.Rand) qbf.Problem { return brute.RandomGraph(r, 12) }},
	{"encoded graph", func(r *rand.Rand) qbf.Problem { return disguise(r, encodedGraph(r)) }},
	{"near miss", func(r *rand.Rand) qbf.Problem { return disguise(r, damage(r, encodedGraph(r))) }},
	{"small formula", func(r *rand.Rand) qbf.Problem { return disguise(r, brute.RandomFormula(r, 12, 1+r.IntN(7))) }},
	{"small untidy formula", func(r *rand.Rand) qbf.Problem { return untidy(r, brute.RandomFormula(r, 10, 1+r.IntN(5))) }},
	{"small circuit", func(r *rand.Rand) qbf.Problem { return disguise(r, brute.RandomCircuit(r, 8, 7, 2+r.IntN(3))) }},
	{"large circuit", func(r *rand.Rand) qbf.Problem {
		return disguise(r, brute.RandomCircuit(r, 24, 20+r.IntN(60), 2+r.IntN(3)))
	}},
	{"large forall-exists", func(r *rand.Rand) qbf.Problem { return layered(r, 2) }},
	{"large formula", func(r *rand.Rand) qbf.Problem { return layered(r, 1+r.IntN(5)) }},
	{"small QCIR", func(r *rand.Rand) qbf.Problem { return brute.RandomQCIR(r, 10, r.IntN(2)*r.IntN(4)) }},
}

func encodedGraph(r *rand.Rand) *qbf.Formula {
	encoded, err := brute.RandomGraph(r, 4).Encode([]qbf.Encoding{qbf.Direct, qbf.Gates}[r.IntN(2)])
	if err != nil {
		panic(err)
	}
	return encoded.Formula
}

// damage makes one small change, after which an encoding is most likely no longer a graph's.
func damage(r *rand.Rand, f *qbf.Formula) *qbf.Formula {
	i, top := r.IntN(len(f.Clauses)), int32(f.MaxVar())
	clause := f.Clauses[i]
	k := r.IntN(len(clause))
	switch r.IntN(5) {
	case 0:
		f.Clauses = slices.Delete(f.Clauses, i, i+1)
	case 1:
		clause[k] *= -1
	case 2:
		f.Clauses[i] = slices.Delete(clause, k, k+1)
	case 3:
		f.Clauses = append(f.Clauses, []int32{1 + r.Int32N(top), -1 - r.Int32N(top)})
	default:
		vars := f.Prefix[r.IntN(len(f.Prefix))].Vars
		from, to := vars[r.IntN(len(vars))], vars[r.IntN(len(vars))]
		mapLiterals(f, func(v int32) int32 {
			if v == from {
				return to
			}
			return v
		})
	}
	return f
}

// disguise shuffles names, polarities and orders.
func disguise(r *rand.Rand, f *qbf.Formula) *qbf.Formula {
	names := []int32{0}
	for _, name := range r.Perm(f.MaxVar()) {
		names = append(names, int32(name+1)*sign(r))
	}
	mapLiterals(f, func(v int32) int32 { return names[v] })
	for _, block := range f.Prefix {
		for i, v := range block.Vars {
			block.Vars[i] = max(names[v], -names[v])
		}
	}
	for _, clause := range f.Clauses {
		shuffle(r, clause)
	}
	shuffle(r, f.Clauses)
	return f
}

// untidy adds what the standard forbids: free variables, any innermost block, repeated variables.
func untidy(r *rand.Rand, f *qbf.Formula) *qbf.Formula {
	for i := range f.Prefix {
		f.Prefix[i].Universal = r.IntN(2) == 0
	}
	f.Prefix = f.Prefix[r.IntN(2):]
	for i, clause := range f.Clauses {
		if r.IntN(5) == 0 {
			f.Clauses[i] = append(clause, clause[0]*sign(r))
		}
	}
	return f
}

// layered draws clauses with three literals of the innermost block and one or two of the others,
// at a density where both verdicts occur.
func layered(r *rand.Rand, blocks int) *qbf.Formula {
	f := &qbf.Formula{}
	var outer, top int32
	for depth := blocks - 1; depth >= 0; depth-- {
		outer = top
		block := qbf.Block{Universal: depth%2 == 1}
		size := 3 + r.IntN(min(10, 30/blocks))
		if depth == 0 {
			size = 15 + r.IntN(20)
		}
		for range size {
			top++
			block.Vars = append(block.Vars, top)
		}
		f.Prefix = append(f.Prefix, block)
	}
	extra := min(int(outer), 1+r.IntN(2))
	for range int(float64(top-outer) * (3 + 1.5*float64(extra) + 2*r.Float64())) {
		var clause []int32
		for range 3 {
			clause = append(clause, (outer+1+r.Int32N(top-outer))*sign(r))
		}
		for range extra {
			clause = append(clause, (1+r.Int32N(outer))*sign(r))
		}
		f.Clauses = append(f.Clauses, clause)
	}
	return f
}

func mapLiterals(f *qbf.Formula, rename func(v int32) int32) {
	for _, clause := range f.Clauses {
		for i, literal := range clause {
			if literal < 0 {
				clause[i] = -rename(-literal)
			} else {
				clause[i] = rename(literal)
			}
		}
	}
}

func sign(r *rand.Rand) int32 { return 1 - 2*r.Int32N(2) }

func shuffle[T any](r *rand.Rand, items []T) {
	r.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}
