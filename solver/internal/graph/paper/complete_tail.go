package paper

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
	mask  int        // its bits, as in an assignment's index
	reach int        // the number of assignments that it forbids
	cubes [][]uint64 // those assignments for each value of its bits, built on demand
}

func newTail(t *race.Task, points int, clauses [][]int32) *tail {
	s := &tail{task: t, first: max(len(clauses)-tailClauses, 0)}
	for _, clause := range clauses[s.first:] {
		c := tailClause{reach: points >> len(clause), cubes: make([][]uint64, points)}
		for _, bit := range clause {
			c.mask |= 1 << (bit - 1)
		}
		s.clauses, s.tables = append(s.clauses, c), append(s.tables, make([]uint64, points/wordBits))
	}
	return s
}

// truthTable returns the set of assignments whose masked bits have the given value.
func truthTable(t *race.Task, points, mask, value int) []uint64 {
	table := make([]uint64, points/wordBits)
	for point := range points {
		if point&mask == value {
			table[point/wordBits] |= 1 << (point % wordBits)
		}
	}
	t.Tick(points)
	return table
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
	survivor := word*wordBits + bits.TrailingZeros64(alive[word])
	s.task.Tick((edgeTicks + 2*len(table)) * bits.OnesCount(unused))
	for rest := unused; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros(rest)
		c, left := &s.clauses[i], 0
		value := survivor & c.mask
		if c.cubes[value] == nil {
			c.cubes[value] = truthTable(s.task, len(c.cubes), c.mask, value)
		}
		for w, forbidden := range c.cubes[value][:len(table)] {
			table[w] = alive[w] &^ forbidden
			left += bits.OnesCount64(table[w])
		}
		if left == 0 || left <= reach-c.reach && s.forbid(unused&^(1<<i), reach-c.reach, table) {
			return true
		}
	}
	return false
}
