package duel

import (
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/aim"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel/lanes"
)

// view is a set of chains on some of the formula's clauses.
type view struct {
	*lanes.Chains
	formula   *aim.Formula
	places    []int32 // for each clause of the whole formula, its number here or absent; nil in the whole
	weight    float64
	tolerance float64
}

const absent = -1

func (v *view) holds(a int) bool { return v.places == nil || v.places[a] != absent }

func (v *view) place(a int) int {
	if v.places == nil {
		return a
	}
	return int(v.places[a])
}

// reset scatters the chains, and catches up with the whole formula's patterns.
func (v *view) reset(patterns []aim.Pattern) {
	for a, place := range v.places {
		if place != absent {
			v.formula.Patterns[place] = patterns[a]
		}
	}
	v.Reset()
}

// follows reports whether the view's clauses have the whole formula's patterns.
func (v *view) follows(patterns []aim.Pattern) bool {
	for a, pattern := range patterns {
		if v.holds(a) && v.formula.Patterns[v.place(a)] != pattern {
			return false
		}
	}
	return true
}
