// Package bracket searches for the threshold of one growing graph.
//
// A clause more can only help the adversary. So a proof that some clauses are SAT holds for all
// fewer, and a witness for all more. Runs cost most near the threshold, and one that fails costs the
// whole time limit. The search therefore descends in small steps from where witnesses are easy, and
// bisects only what is left. Where every size is decided, a small graph needs a single proof.
package bracket

import "fmt"

const (
	// The descent drops this fraction of the clauses at a step.
	descent = 16
	// A search from below, or for a first witness, adds this fraction of the bits or the clauses.
	ascent = 4
	// Between undecided sizes, a bound is placed to within this fraction of the bits.
	resolution = 100
)

// Bounds is the most clauses that are proved SAT, and the fewest that have a witness. Each is 0
// while there is none.
type Bounds struct{ Sat, Unsat int }

// Add takes in a verdict on a number of clauses.
func (b *Bounds) Add(clauses int, sat bool) {
	if sat {
		b.Sat = max(b.Sat, clauses)
	} else if b.Unsat == 0 || clauses < b.Unsat {
		b.Unsat = clauses
	}
}

// Contradiction returns an error, which completes a sentence about the graph, if the bounds cross.
func (b Bounds) Contradiction() error {
	if b.Unsat > 0 && b.Unsat <= b.Sat {
		return fmt.Errorf("is SAT with %d clauses and UNSAT with %d", b.Sat, b.Unsat)
	}
	return nil
}

// Search tries sizes from Least to Most, and begins with First.
type Search struct{ Bits, Least, First, Most int }

// Next returns a size that lies between the bounds and is not among the undecided ones, or false
// when the search is over.
func (s Search) Next(known Bounds, undecided []int) (clauses int, more bool) {
	low, high := max(known.Sat, s.Least-1), s.Most+1
	if known.Unsat > 0 {
		high = min(high, known.Unsat)
	}
	// The undecided sizes between the bounds reach from ceiling up to floor.
	floor, ceiling := low, high
	for _, size := range undecided {
		if low < size && size < high {
			floor, ceiling = max(floor, size), min(ceiling, size)
		}
	}
	precision := 1
	if floor > low {
		precision = max(s.Bits/resolution, 1)
	}
	switch {
	case high > s.Most && floor < s.Most:
		return min(max(floor+1+floor/ascent, s.First), s.Most), true
	case high-floor > precision:
		return max(high-max(high/descent, 1), (floor+high)/2), true
	case ceiling-low > precision && known.Sat < s.Least:
		// An engine that cannot prove even this is spared a failure at each step of the bisection.
		return s.Least, true
	case ceiling-low > precision:
		return min(low+1+s.Bits/ascent, (low+ceiling)/2), true
	default:
		return 0, false
	}
}
