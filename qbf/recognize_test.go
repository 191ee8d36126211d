package qbf_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
)

// encodeLoosely encodes g with the first negation of only some bits fixed. It gives the others a
// unit clause in front, and drops that from the formula.
func encodeLoosely(t *rapid.T, r *rand.Rand, g *qbf.Graph) *qbf.Formula {
	var units [][]int32
	for _, bit := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(g.Clauses...)))) {
		if r.IntN(2) == 0 {
			units = append(units, []int32{bit})
		}
	}
	padded := qbf.Graph{Bits: g.Bits, Clauses: slices.Concat(units, g.Clauses)}
	e, err := padded.Encode(rapid.SampledFrom(encodings).Draw(t, "encoding"))
	if err != nil {
		t.Fatal(err)
	}
	if len(e.Formula.Prefix) < 2 {
		t.Skip("no universal")
	}
	return &qbf.Formula{Prefix: e.Formula.Prefix, Clauses: e.Formula.Clauses[len(units):]}
}

// disguise changes names, polarities and orders in place.
func disguise(r *rand.Rand, f *qbf.Formula) {
	names, stride := r.Perm(f.MaxVar()+1), 1+r.IntN(2)*10_000_000
	rename := func(v int32) int32 { return int32(1 + names[v]*stride) }
	flipped := r.Uint64()
	for _, block := range f.Prefix {
		for i, v := range block.Vars {
			block.Vars[i] = rename(v)
		}
		slices.Sort(block.Vars)
	}
	for _, clause := range f.Clauses {
		for i, literal := range clause {
			v := max(literal, -literal)
			clause[i] = rename(v) * (literal / v) * int32(1-2*int(flipped>>v&1))
		}
		r.Shuffle(len(clause), func(i, j int) { clause[i], clause[j] = clause[j], clause[i] })
	}
	r.Shuffle(len(f.Clauses), func(i, j int) { f.Clauses[i], f.Clauses[j] = f.Clauses[j], f.Clauses[i] })
}

// damage makes one small change in place.
func damage(r *rand.Rand, f *qbf.Formula) {
	pick := func() int32 { return (1 + r.Int32N(int32(f.MaxVar()))) * (1 - 2*r.Int32N(2)) }
	i := r.IntN(len(f.Clauses))
	clause := f.Clauses[i]
	switch change := r.IntN(7); {
	case change == 0:
		f.Clauses[i] = slices.Clone(f.Clauses[r.IntN(len(f.Clauses))])
	case change == 1 && len(f.Clauses) > 1:
		f.Clauses = slices.Delete(f.Clauses, i, i+1)
	case change == 2:
		f.Clauses = append(f.Clauses, []int32{pick()})
	case change == 3 && len(clause) > 0:
		clause[r.IntN(len(clause))] *= -1
	case change == 4 && len(clause) > 0:
		f.Clauses[i] = clause[1:]
	case change == 5:
		f.Clauses[i] = append(slices.Clone(clause), pick())
	default:
		from, to := pick(), pick()
		for _, clause := range f.Clauses {
			for j, literal := range clause {
				if literal == from || literal == -from {
					clause[j] = literal / from * to
				}
			}
		}
	}
}

func TestRecognizeSeesThroughDisguises(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRand(t)
		g := smallGraph(r)
		f := encodeLoosely(t, r, g)
		disguise(r, f)
		e, ok := qbf.Recognize(f)
		if !ok || len(e.Graph.Clauses) != len(g.Clauses) {
			t.Fatalf("%v encodes %v, got %v", f, g, e)
		}
		checkWitnessMaps(t, e)
	})
}

func TestRecognizeIsExactOnNearMisses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawRand(t)
		for range 10 {
			f := encodeLoosely(t, r, smallGraph(r))
			for range 1 + r.IntN(2) {
				damage(r, f)
			}
			disguise(r, f)
			if e, ok := qbf.Recognize(f); ok {
				checkWitnessMaps(t, e)
			}
		}
	})
}

func TestRecognizeRejects(t *testing.T) {
	forall, exists := qbf.Block{Universal: true, Vars: []int32{1}}, qbf.Block{Vars: []int32{2, 3}}
	usual := []qbf.Block{forall, exists}
	for name, f := range map[string]qbf.Formula{
		"shared negation":     {Prefix: usual, Clauses: [][]int32{{1, 2}, {-1, -2}, {1, 3}, {-1, -3}}},
		"two bits, one sign":  {Prefix: usual, Clauses: [][]int32{{1, 2, 3}, {-1, -2, -3}}},
		"bit fixed twice":     {Prefix: usual, Clauses: [][]int32{{1, 2}, {-1, -2}, {2, 3}, {2}}},
		"missing clause":      {Prefix: usual, Clauses: [][]int32{{1, 2}}},
		"bit twice by a gate": {Prefix: usual, Clauses: [][]int32{{-3, 2, 1}, {-3, -2, -1}, {3, -2, 1}, {3, 2, -1}, {2, 3}}},
		"bits outermost":      {Prefix: []qbf.Block{exists, forall}, Clauses: [][]int32{{1, 2}, {-1, -2}}},
		"free bit":            {Prefix: usual, Clauses: [][]int32{{1, 4}, {-1, -4}}},
		"idle universal":      {Prefix: usual, Clauses: [][]int32{{2, 3}}},
		"no prefix":           {Clauses: [][]int32{{1, 2}}},
	} {
		if e, ok := qbf.Recognize(&f); ok {
			t.Errorf("%s: recognized %v", name, e.Graph)
		}
	}
}
