package bench

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// TestSeedsKeepTheirGraphs guards a promise: stored results name their graphs only by seed.
func TestSeedsKeepTheirGraphs(t *testing.T) {
	for e, last := range map[Ensemble]string{
		{Bits: 100, Clauses: 270}:    "[25 52 90]",
		{Bits: 54, Degree: 7}:        "[3 5 37]",
		{Bits: 30, Degree: 40, K: 4}: "[2 16 24 26]",
	} {
		graph, err := e.Draw(1)
		check(t, err)
		check(t, graph.Validate())
		if got := fmt.Sprint(graph.Clauses[len(graph.Clauses)-1]); got != last {
			t.Errorf("%+v ends with %s, want %s", e, got, last)
		}
	}
	if got := (Sweep{Seed: 3}).GraphSeed(Ensemble{Bits: 10, Clauses: 16}, 7); got != 3362741687422860 {
		t.Errorf("a sweep's graph has the seed %d", got)
	}
}

func TestImpossibleEnsembles(t *testing.T) {
	for e, want := range map[Ensemble]string{
		{}:                                "number of bits",
		{Bits: 2, Clauses: 1}:             "3 distinct bits cannot be drawn from 2",
		{Bits: 5, K: -1}:                  "k must lie",
		{Bits: 5, Clauses: -1}:            "negative",
		{Bits: 6, Clauses: 4, Degree: 2}:  "not both",
		{Bits: 5, Clauses: 11}:            "only 10 distinct clauses",
		{Bits: 10, Degree: 7}:             "multiple of k=3",
		{Bits: 6, Degree: 11}:             "at most 10 distinct clauses",
		{Bits: 1e6, Clauses: math.MaxInt}: "too large",
		{Bits: 1e6, Degree: math.MaxInt}:  "too large",
	} {
		if _, err := e.Draw(0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", e, err, want)
		}
	}
}
