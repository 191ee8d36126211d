package witness

import "cmp"

// Shape sums up some signed clauses. Without any, its shares are NaN.
type Shape struct {
	Bits, Clauses int
	// Balanced is the share of the bits that are negated as often as not, give or take one.
	Balanced float64
	// Imbalance is the sum over the bits of (plain - negated)², divided by the number of literals.
	// Random signs give 1 on average, whatever the degrees.
	Imbalance float64
}

// ShapeOf measures signed clauses, over the bits that occur in them.
func ShapeOf(signed [][]int32) Shape {
	uses := tally(signed)
	var balanced, squares, literals float64
	for _, u := range uses {
		if -1 <= u.surplus && u.surplus <= 1 {
			balanced++
		}
		squares += float64(u.surplus) * float64(u.surplus)
		literals += float64(u.degree)
	}
	return Shape{Bits: len(uses), Clauses: len(signed), Balanced: balanced / float64(len(uses)), Imbalance: squares / literals}
}

// use counts a bit's occurrences, and how many more of them are plain than negated.
type use struct{ degree, surplus int }

func tally(signed [][]int32) map[int32]use {
	uses := map[int32]use{}
	for _, clause := range signed {
		for _, literal := range clause {
			u := uses[bitOf(literal)]
			uses[bitOf(literal)] = use{u.degree + 1, u.surplus + cmp.Compare(literal, 0)}
		}
	}
	return uses
}

func bitOf(literal int32) int32 { return max(literal, -literal) }
