package bracket

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// run plays a search against a graph that is proved SAT up to one size, and has witnesses from another.
func run(t *testing.T, s Search, truth Bounds) (known Bounds, undecided []int, proofs int) {
	tried := map[int]bool{}
	for clauses, more := s.Next(known, nil); more; clauses, more = s.Next(known, undecided) {
		if tried[clauses] || clauses < s.Least || clauses > s.Most {
			t.Fatalf("%+v on %+v tries %d again, or out of range", s, truth, clauses)
		}
		if tried[clauses] = true; truth.Sat < clauses && clauses < truth.Unsat {
			undecided = append(undecided, clauses)
			continue
		}
		if known.Add(clauses, clauses <= truth.Sat); clauses <= truth.Sat {
			proofs++
		}
	}
	return known, undecided, proofs
}

func TestSearchReachesBothBounds(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		s := Search{Bits: 1 + r.IntN(400)}
		s.Least = 1 + r.IntN(2)*r.IntN(2*s.Bits)
		s.First = s.Least + r.IntN(4*s.Bits)
		s.Most = s.First + r.IntN(2)*r.IntN(4*s.Bits)
		truth := Bounds{Sat: r.IntN(3 * s.Bits)}
		truth.Unsat = truth.Sat + 1 + r.IntN(2)*r.IntN(3*s.Bits)
		known, undecided, _ := run(t, s, truth)
		slack := 0
		if len(undecided) > 0 {
			slack = max(s.Bits/resolution-1, 0)
		}
		if want := min(truth.Sat, s.Most); want >= s.Least+slack && known.Sat < want-slack {
			t.Fatalf("%+v on %+v proves only %d", s, truth, known.Sat)
		}
		if want := max(truth.Unsat, s.Least); want <= s.Most && (known.Unsat == 0 || known.Unsat > want+slack) {
			t.Fatalf("%+v on %+v has a witness only for %d", s, truth, known.Unsat)
		}
	}
}

func TestSearchSparesTheCostlyRuns(t *testing.T) {
	for threshold := 20; threshold < 40; threshold++ {
		if _, _, proofs := run(t, Search{20, 1, 80, 160}, Bounds{threshold, threshold + 1}); proofs > 2 {
			t.Errorf("%d proofs for the threshold %d", proofs, threshold)
		}
	}
	if _, undecided, _ := run(t, Search{300, 1, 1200, 2400}, Bounds{310, 850}); len(undecided) > 10 {
		t.Errorf("failed at %v", undecided)
	}
	if _, undecided, _ := run(t, Search{300, 1, 1200, 2400}, Bounds{0, 850}); slices.ContainsFunc(undecided, func(size int) bool { return 1 < size && size < 750 }) {
		t.Errorf("an engine without proofs failed at %v", undecided)
	}
}
