package reduce

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

func TestIncidenceAcrossRanges(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, bits := range []int32{2, 1<<rangeBits - 2, 1<<rangeBits - 1, 1 << rangeBits, 1<<rangeBits + 1, 3 << rangeBits} {
		g, want := &qbf.Graph{Bits: int(bits)}, make([][]int32, bits+1)
		for c := range 2 * bits {
			clause := []int32{1 + r.Int32N(bits-1), bits}[:r.IntN(3)]
			for _, bit := range clause {
				want[bit] = append(want[bit], c)
			}
			g.Clauses = append(g.Clauses, clause)
		}
		incidence := NewIncidence(race.Unlimited(1), g)
		for bit, clauses := range want {
			if got := incidence.Of(int32(bit)); !slices.Equal(got, clauses) {
				t.Fatalf("bit %d of %d: got %v, want %v", bit, bits, got, clauses)
			}
		}
	}
}
