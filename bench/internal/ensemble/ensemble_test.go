package ensemble

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// repaired is Regular without its exact first phase.
func repaired(n, degree, k int, seed uint64) [][]int32 {
	t := newDeck(n, degree, k, seed)
	t.dealAndRepair(degree)
	return t.clauses()
}

// degrees fails unless the clauses are m distinct sets of k bits, and counts each bit's clauses.
func degrees(t rapid.TB, clauses [][]int32, n, m, k int) []int {
	count, seen := make([]int, n), map[string]bool{}
	for _, clause := range clauses {
		if !slices.IsSorted(clause) || len(slices.Compact(slices.Clone(clause))) != k {
			t.Fatalf("clause %v is not a set of %d bits", clause, k)
		}
		seen[fmt.Sprint(clause)] = true
		for _, bit := range clause {
			count[bit-1]++
		}
	}
	if len(clauses) != m || len(seen) != m {
		t.Fatalf("%d clauses, %d distinct, want %d", len(clauses), len(seen), m)
	}
	return count
}

func TestUniformReachesEveryDensity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 10).Draw(t, "n")
		k := rapid.IntRange(1, n).Draw(t, "k")
		m := rapid.IntRange(0, Choose(n, k, 1000)).Draw(t, "m")
		degrees(t, Uniform(n, m, k, rapid.Uint64().Draw(t, "seed")), n, m, k)
	})
}

func TestEveryFeasibleDegreeIsReached(t *testing.T) {
	for n := 1; n <= 8; n++ {
		for k := 1; k <= n; k++ {
			for degree := 1; degree <= Choose(n-1, k-1, 1000); degree++ {
				if n*degree%k != 0 {
					continue
				}
				count := degrees(t, repaired(n, degree, k, uint64(degree)), n, n*degree/k, k)
				if slices.Min(count) != degree || slices.Max(count) != degree {
					t.Errorf("n=%d k=%d: degrees %v, want %d", n, k, count, degree)
				}
			}
		}
	}
}

// countGraphs counts by brute force the sets of m triples out of n bits that accept takes.
func countGraphs(n, m int, accept func(degrees []int) bool) int {
	var triples [][3]int
	for c := range n {
		for b := range c {
			for a := range b {
				triples = append(triples, [3]int{a, b, c})
			}
		}
	}
	degrees, total := make([]int, n), 0
	var extend func(from, left int)
	extend = func(from, left int) {
		if left == 0 && accept(degrees) {
			total++
		}
		for i := from; left > 0 && i < len(triples); i++ {
			for _, bit := range triples[i] {
				degrees[bit]++
			}
			extend(i+1, left-1)
			for _, bit := range triples[i] {
				degrees[bit]--
			}
		}
	}
	extend(0, m)
	return total
}

func TestGraphsAreEquallyLikely(t *testing.T) {
	regular := countGraphs(6, 4, func(d []int) bool { return slices.Max(d) == 2 })
	for name, c := range map[string]struct {
		graphs int
		draw   func(seed uint64) [][]int32
	}{
		"uniform":  {countGraphs(5, 3, func([]int) bool { return true }), func(s uint64) [][]int32 { return Uniform(5, 3, 3, s) }},
		"exact":    {regular, func(s uint64) [][]int32 { return Regular(6, 2, 3, s) }},
		"repaired": {regular, func(s uint64) [][]int32 { return repaired(6, 2, 3, s) }},
	} {
		const expected = 60
		seen := map[string]int{}
		for seed := range expected * c.graphs {
			clauses := c.draw(uint64(seed))
			slices.SortFunc(clauses, slices.Compare)
			seen[fmt.Sprint(clauses)]++
		}
		chiSquare, freedom := 0.0, float64(c.graphs-1)
		for _, count := range seen {
			chiSquare += float64((count-expected)*(count-expected)) / expected
		}
		if len(seen) != c.graphs || chiSquare > freedom+4*math.Sqrt(2*freedom) {
			t.Errorf("%s: saw %d of %d graphs, with chi-square %.0f", name, len(seen), c.graphs, chiSquare)
		}
	}
}

func TestChoose(t *testing.T) {
	for _, c := range [][4]int{{5, 3, 100, 10}, {7, 7, 100, 1}, {7, 0, 100, 1}, {30, 15, 1 << 30, 155117520}, {math.MaxInt32, 1000, 1 << 30, 1 << 30}} {
		if got := Choose(c[0], c[1], c[2]); got != c[3] {
			t.Errorf("Choose(%d, %d, %d) = %d, want %d", c[0], c[1], c[2], got, c[3])
		}
	}
}

func BenchmarkDraw(b *testing.B) {
	for name, draw := range map[string]func(seed uint64){
		"uniform-n15-m24": func(s uint64) { Uniform(15, 24, 3, s) },
		"uniform-m3e6":    func(s uint64) { Uniform(1e6, 3e6, 3, s) },
		"regular-n54-l7":  func(s uint64) { Regular(54, 7, 3, s) },
		"regular-n99-l30": func(s uint64) { Regular(99, 30, 3, s) },
		"regular-m3e6":    func(s uint64) { Regular(1e6, 9, 3, s) },
	} {
		b.Run(name, func(b *testing.B) {
			for seed := uint64(0); b.Loop(); seed++ {
				draw(seed)
			}
		})
	}
}
