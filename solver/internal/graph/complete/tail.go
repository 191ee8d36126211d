package complete

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

// tailClauses is about where the orders of the last clauses come to outnumber their negations.
const tailClauses = 6

// tail settles all negations of the last few clauses at once. One of them has to forbid any given
// survivor, and only one choice of its negations does so.
type tail struct {
	task    *race.Task
	first   int          // the index of its first clause
	clauses []tailClause // in the graph's order
	tables  [][]uint64   // scratch, by the number of clauses left
}

type tailClause struct {
	ones  [][]uint64 // for each of its bits, the assignments in which that is 1
	reach int        // the assignments that it forbids
}

func newTail(t *race.Task, ones [][]uint64, clauses [][]int32) *tail {
	s := &tail{task: t, first: max(len(clauses)-tailClauses, 0)}
	words := len(ones[0])
	for _, clause := range clauses[s.first:] {
		c := tailClause{reach: 64 * words >> len(clause)}
		for _, bit := range clause {
			c.ones = append(c.ones, ones[bit])
		}
		s.clauses, s.tables = append(s.clauses, c), append(s.tables, make([]uint64, words))
	}
	return s
}

// mayForbid reports false only if no negations of the clauses from next on forbid all that is alive.
func (s *tail) mayForbid(next int, alive []uint64) bool {
	if next < s.first {
		return true
	}
	var unused uint
	reach := 0
	for i := next - s.first; i < len(s.clauses); i++ {
		unused, reach = unused|1<<i, reach+s.clauses[i].reach
	}
	return s.forbid(unused, reach, alive)
}

func (s *tail) forbid(unused uint, reach int, alive []uint64) bool {
	table := s.tables[bits.OnesCount(unused)-1][:len(alive)]
	word := 0
	for alive[word] == 0 {
		word++
	}
	shift := bits.TrailingZeros64(alive[word])
	for rest := unused; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros(rest)
		c, left := &s.clauses[i], 0
		clear(table)
		for _, ones := range c.ones {
			value := -(ones[word] >> shift & 1)
			for w, one := range ones[:len(table)] {
				table[w] |= one ^ value
			}
		}
		for w := range table {
			table[w] &= alive[w]
			left += bits.OnesCount64(table[w])
		}
		s.task.Tick(edgeTicks + (1+len(c.ones))*len(table))
		if left == 0 || left <= reach-c.reach && s.forbid(unused&^(1<<i), reach-c.reach, table) {
			return true
		}
	}
	return false
}
