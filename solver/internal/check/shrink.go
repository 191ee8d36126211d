package check

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A witness for a large graph is mostly clauses that it does not use, and chains of two literals.
// Both go here in linear time. What is left follows from the clauses, and has a model only if they do.

const literalTicks = 10

// census counts each literal's occurrences, in a byte so that it fits the cache. A count that has
// reached many stays there.
type census []uint8

const many = math.MaxUint8

func newCensus(clauses [][]int32, slots int) census {
	c := make(census, 2*slots)
	for _, clause := range clauses {
		for _, literal := range clause {
			c[cnf.Pack(literal)] = min(c[cnf.Pack(literal)], many-1) + 1
		}
	}
	return c
}

func (c census) isPure(literal int32) bool { return c[cnf.Pack(-literal)] == 0 }

// isLink reports whether a literal and its opposite each occur once.
func (c census) isLink(l cnf.Lit) bool { return c[l] == 1 && c[l.Not()] == 1 }

// shrunk takes and returns clauses in which no variable stands twice.
func shrunk(t *race.Task, clauses [][]int32, slots int) [][]int32 {
	c := newCensus(clauses, slots)
	return c.withoutChains(t, c.withoutPureLiterals(t, slices.Clone(clauses)))
}

// withoutPureLiterals drops clauses with a literal whose opposite occurs nowhere. It sweeps while
// that pays.
func (c census) withoutPureLiterals(t *race.Task, clauses [][]int32) [][]int32 {
	const worthwhile = 16 // a sweep pays when it drops one clause in this many
	for {
		before := len(clauses)
		clauses = slices.DeleteFunc(clauses, func(clause []int32) bool {
			if t.Tick(literalTicks * len(clause)); !slices.ContainsFunc(clause, c.isPure) {
				return false
			}
			for _, literal := range clause {
				if count := &c[cnf.Pack(literal)]; *count < many {
					*count--
				}
			}
			return true
		})
		if before-len(clauses) <= before/worthwhile {
			return clauses
		}
	}
}

// withoutChains resolves away each link whose two clauses have two literals. It leaves the census
// out of date.
func (c census) withoutChains(t *race.Task, clauses [][]int32) [][]int32 {
	// Such a clause moves here: each of its links has the other literal. Other entries mean nothing.
	partners := make([]cnf.Lit, len(c))
	pair := func(a, b cnf.Lit) (moved bool) {
		partners[a], partners[b] = b, a
		return c.isLink(a) || c.isLink(b)
	}
	clauses = slices.DeleteFunc(clauses, func(clause []int32) bool {
		t.Tick(literalTicks)
		return len(clause) == 2 && pair(cnf.Pack(clause[0]), cnf.Pack(clause[1]))
	})
	for l := cnf.Plain(1); int(l) < len(c); l += 2 {
		t.Tick(literalTicks)
		a, b := partners[l], partners[l.Not()]
		if a == 0 || b == 0 || !c.isLink(l) {
			continue
		}
		partners[l], partners[l.Not()] = 0, 0
		if a == b.Not() { // the resolvent is always true
			partners[a], partners[b] = 0, 0
		} else if !pair(a, b) {
			clauses = append(clauses, slices.Compact([]int32{a.Signed(), b.Signed()}))
		}
	}
	for l := cnf.Plain(1); int(l) < len(c); l++ {
		if other := partners[l]; other != 0 && c.isLink(l) && (l < other || !c.isLink(other)) {
			clauses = append(clauses, []int32{l.Signed(), other.Signed()})
		}
	}
	return clauses
}
