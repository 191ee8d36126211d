package paper

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// balance draws negations uniformly among those that leave each bit's first occurrence plain and
// negate half of its occurrences, rounded either way.
func balance(t *race.Task, clauses [][]int32, bits int) {
	type quota struct {
		left, negated int
		begun         bool
	}
	quotas := make([]quota, bits+1)
	for _, clause := range clauses {
		for _, literal := range clause {
			quotas[cnf.Var(literal)].left++
		}
	}
	random := t.Rand()
	for _, clause := range clauses {
		for i, literal := range clause {
			bit := cnf.Var(literal)
			q := &quotas[bit]
			clause[i] = bit
			switch {
			case !q.begun:
				q.begun, q.negated = true, q.left/2
				// With the first one plain, the larger half is negated (left/2)/left of the time.
				if q.left%2 == 1 && random.IntN(q.left) < q.left/2 {
					q.negated++
				}
			case random.IntN(q.left) < q.negated:
				clause[i] = -bit
				q.negated--
			}
			q.left--
		}
		t.Tick(literalTicks * (1 + len(clause)))
	}
}

// alternate negates every second occurrence of each bit, so that the balance survives the loss of
// the last clauses.
func alternate(t *race.Task, clauses [][]int32, bits int) {
	negate := make([]bool, bits+1)
	for _, clause := range clauses {
		for i, literal := range clause {
			bit := cnf.Var(literal)
			clause[i] = bit
			if negate[bit] {
				clause[i] = -bit
			}
			negate[bit] = !negate[bit]
		}
		t.Tick(1 + len(clause))
	}
}

const (
	// drawLimit bounds the search for a new clause, since a small graph may have none left.
	drawLimit   = 100
	clauseBytes = 64
)

// expander adds random clauses to a graph. Each is as long as a random clause of the graph.
type expander struct {
	task    *race.Task
	graph   *qbf.Graph
	bits    []int32 // all of them, in any order
	taken   []bool
	account race.Account
}

func newExpander(t *race.Task, g *qbf.Graph) *expander {
	e := &expander{task: t, account: t.NewAccount(), graph: g, bits: make([]int32, g.Bits), taken: make([]bool, g.Bits+1)}
	for i := range e.bits {
		e.bits[i] = int32(i + 1)
	}
	return e
}

// expand returns the clauses, which it shares, followed by extra new ones.
func (e *expander) expand(clauses [][]int32, extra int) [][]int32 {
	clauses = slices.Clip(clauses)
	for added := range extra {
		clause := e.draw()
		for draws := 1; draws < drawLimit && e.repeats(clause, clauses); draws++ {
			clause = e.draw()
		}
		clauses = append(clauses, slices.Clone(clause))
		e.account.Set(clauseBytes * int64(added+1))
	}
	return clauses
}

func (e *expander) draw() []int32 {
	random := e.task.Rand()
	size := len(e.graph.Clauses[random.IntN(len(e.graph.Clauses))])
	for i := range size {
		j := i + random.IntN(len(e.bits)-i)
		e.bits[i], e.bits[j] = e.bits[j], e.bits[i]
	}
	return e.bits[:size]
}

// repeats reports whether one of the clauses has exactly the given bits.
func (e *expander) repeats(bits []int32, clauses [][]int32) bool {
	e.task.Tick(literalTicks*len(bits) + len(clauses)*(1+len(bits)))
	clear(e.taken)
	for _, bit := range bits {
		e.taken[bit] = true
	}
	isOther := func(literal int32) bool { return !e.taken[cnf.Var(literal)] }
	return slices.ContainsFunc(clauses, func(clause []int32) bool {
		return len(clause) == len(bits) && !slices.ContainsFunc(clause, isOther)
	})
}
