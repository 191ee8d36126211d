package brute

import (
	"math/bits"

	"github.com/adsat-solver/adsat/qbf"
)

// MaxBits is the size of the largest graph that Graph takes.
const MaxBits = 6

// Graph decides a graph of up to MaxBits bits by following every set of assignments that the
// adversary can leave alive, clause after clause.
func Graph(g *qbf.Graph) qbf.Verdict {
	if g.Bits > MaxBits {
		panic("brute: graph too large")
	}
	points := 1 << g.Bits
	// reach[i] is the most assignments that clauses i and later can forbid.
	reach := make([]int, len(g.Clauses)+1)
	for i := len(g.Clauses) - 1; i >= 0; i-- {
		reach[i] = reach[i+1] + points>>len(g.Clauses[i])
	}
	alive := map[uint64]bool{^uint64(0) >> (64 - points): true}
	var seen uint
	for i, clause := range g.Clauses {
		var mask uint
		for _, bit := range clause {
			mask |= 1 << (bit - 1)
		}
		// Renaming a bit's values changes nothing, so its first negation is fixed.
		cubes := map[uint]uint64{}
		for point := range uint(points) {
			if point&mask&^seen == 0 {
				cubes[point&mask] |= cube(points, mask, point)
			}
		}
		seen |= mask
		next := map[uint64]bool{}
		for set := range alive {
			for _, forbidden := range cubes {
				if left := set &^ forbidden; left == 0 {
					return qbf.Unsat
				} else if bits.OnesCount64(left) <= reach[i+1] {
					next[left] = true
				}
			}
		}
		alive = next
	}
	return qbf.Sat
}

// cube returns the set of points that agree with the given one on the masked bits.
func cube(points int, mask, point uint) (set uint64) {
	for other := range uint(points) {
		if (other^point)&mask == 0 {
			set |= 1 << other
		}
	}
	return set
}
