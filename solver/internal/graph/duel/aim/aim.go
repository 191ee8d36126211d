// Package aim holds the adversary's position as the witness searches see it: every clause is
// aimed at the one pattern of its bits that it forbids.
package aim

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
)

// MaxSize is the size of the largest clause that takes part. It would take billions of larger
// ones to matter.
const MaxSize = 32

// Pattern gives a value to each bit of a clause: that of the j-th bit is in place j.
type Pattern uint32

// Formula is a graph with a pattern for each clause. Only Patterns may be changed.
type Formula struct {
	Bits     int       // every bit from 0 to Bits-1 occurs, in falling order of degree
	Clauses  [][]int32 // of 1 to MaxSize bits
	Patterns []Pattern
	Holders  [][]int32 // for each bit, the clauses that hold it
	Literals int       // the total size of the clauses
	// Weight is the sum of the clauses' shares, and TypicalShare their mean, weighted by themselves.
	Weight, TypicalShare float64

	source *qbf.Graph
}

// Search hands g to a search that reports whether it has left the formula without solutions. It
// answers by itself when g has an empty clause, or too few clauses to forbid every assignment.
func Search(g *qbf.Graph, search func(*Formula) bool) engine.Answer {
	f := New(g)
	hasEmpty := slices.ContainsFunc(g.Clauses, func(clause []int32) bool { return len(clause) == 0 })
	if hasEmpty || f.Weight >= 1 && search(f) {
		return engine.Answer{Verdict: qbf.Unsat, Negations: f.Negations()}
	}
	return engine.Answer{}
}

// New returns the clauses of g that take part, each aimed at all zeros.
func New(g *qbf.Graph) *Formula {
	f := &Formula{source: g}
	f.Clauses = cnf.CloneClauses(slices.DeleteFunc(slices.Clone(g.Clauses), sitsOut))
	f.Patterns = make([]Pattern, len(f.Clauses))
	numbers := f.number(g.Bits)
	f.Holders = make([][]int32, f.Bits)
	for a, clause := range f.Clauses {
		for j, bit := range clause {
			clause[j] = numbers[bit]
			f.Holders[clause[j]] = append(f.Holders[clause[j]], int32(a))
		}
		f.Literals += len(clause)
		f.Weight += f.Share(a)
		f.TypicalShare += f.Share(a) * f.Share(a)
	}
	f.TypicalShare /= max(f.Weight, math.SmallestNonzeroFloat64)
	return f
}

// number counts the bits that occur, and returns the new number of each.
func (f *Formula) number(top int) []int32 {
	numbers := make([]int32, top+1) // degrees at first
	var bits []int32
	for _, clause := range f.Clauses {
		for _, bit := range clause {
			if numbers[bit]++; numbers[bit] == 1 {
				bits = append(bits, bit)
			}
		}
	}
	slices.SortFunc(bits, func(x, y int32) int { return cmp.Or(cmp.Compare(numbers[y], numbers[x]), cmp.Compare(x, y)) })
	for number, bit := range bits {
		numbers[bit] = int32(number)
	}
	f.Bits = len(bits)
	return numbers
}

func sitsOut(clause []int32) bool { return len(clause) == 0 || len(clause) > MaxSize }

// Share returns the part of all assignments that clause a forbids.
func (f *Formula) Share(a int) float64 { return 1 / float64(uint64(1)<<len(f.Clauses[a])) }

// Ones returns the pattern in which every bit of clause a is 1.
func (f *Formula) Ones(a int) Pattern { return 1<<len(f.Clauses[a]) - 1 }

// Scatter aims every clause at random.
func (f *Formula) Scatter(random *rand.Rand) {
	for a := range f.Patterns {
		f.Patterns[a] = Pattern(random.Uint32()) & f.Ones(a)
	}
}

// Negations returns the source's clauses with the signs that forbid the patterns.
func (f *Formula) Negations() qbf.Negations {
	signed := cnf.CloneClauses(f.source.Clauses)
	patterns := f.Patterns
	for _, clause := range signed {
		if sitsOut(clause) {
			continue
		}
		for j := range clause {
			clause[j] *= 1 - 2*int32(patterns[0]>>j&1)
		}
		patterns = patterns[1:]
	}
	return signed
}
