package paper

import (
	"math/bits"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	wordVars  = 6 // a word is a truth table of this many bits
	wordBits  = 1 << wordVars
	edgeTicks = 12
)

// level is one edge in the tree of configurations. Its tables hold one bit for each assignment.
type level struct {
	edge
	ones  []uint64 // the assignments in which the edge's bit is 1
	table []uint64 // what the level passes on to the next
	last  bool     // of its clause
	reach int      // the most assignments that the later clauses can forbid
}

// tree shares truth tables among the configurations that begin alike. When the other clauses
// cannot forbid the assignments that survive such a beginning, all of them are satisfiable.
type tree struct {
	task   *race.Task
	levels []level
	tail   *tail
}

func refuteByTables(t *race.Task, vars int, clauses [][]int32, edges []edge) bool {
	vars = max(vars, wordVars)
	points, words := 1<<vars, 1<<(vars-wordVars)
	ones := make([][]uint64, vars)
	for i := range ones {
		ones[i] = truthTable(t, points, 1<<i, 1<<i)
	}
	all := truthTable(t, points, 0, 0)
	t.Hold(int64(8 * words * len(edges)))
	s := tree{task: t, levels: make([]level, len(edges)), tail: newTail(t, points, clauses)}
	for i, reach := len(edges)-1, 0; i >= 0; i-- {
		e := edges[i]
		last := i == len(edges)-1 || edges[i+1].clause != e.clause
		s.levels[i] = level{e, ones[*e.literal-1], make([]uint64, words), last, reach}
		if last {
			reach += points >> len(clauses[e.clause])
		}
	}
	return len(edges) > 0 && s.refute(0, all, all, points)
}

// refute tries the negations from one edge on. The earlier clauses leave the given number of
// assignments alive, and doomed has those that falsify this clause's earlier literals too.
func (s *tree) refute(depth int, alive, doomed []uint64, survivors int) bool {
	l := &s.levels[depth]
	table := l.table
	ones, alive, doomed := l.ones[:len(table)], alive[:len(table)], doomed[:len(table)]
	s.task.Tick(edgeTicks + 2*len(table))
	for plain := ^uint64(0); ; plain = 0 {
		var refuted bool
		if l.last {
			left := survivors
			for w := range table {
				forbidden := doomed[w] & (ones[w] ^ plain)
				table[w] = alive[w] ^ forbidden
				left -= bits.OnesCount64(forbidden)
			}
			refuted = left == 0 || left <= l.reach && s.tail.mayForbid(l.clause+1, table) &&
				s.refute(depth+1, table, table, left)
		} else {
			for w := range table {
				table[w] = doomed[w] & (ones[w] ^ plain)
			}
			refuted = s.refute(depth+1, alive, table, survivors)
		}
		if refuted && plain == 0 {
			*l.literal *= -1
		}
		if refuted || l.fixed || plain == 0 {
			return refuted
		}
	}
}
