// Package arrange puts a scattered formula in an order like an encoder's: the clauses of a gate
// together, and near them the gates that read it. Every later pass then finds its data in the cache,
// and ties fall as they would have in the encoder's file. A formula that is in order is left alone.
//
// Variables are taken one by one, and a clause follows its last variable. The next variable is one
// that would complete the most clauses, and of those the latest to have been met.
package arrange

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	literalTicks = 40
	// topScore is the most completed clauses that count. Three make an AND of two.
	topScore = 3
	// A formula is in order if one in so many clauses shares a variable with the one before, and
	// as many variables first appear right after one of a nearby number.
	oneIn, nearby = 4, 64
)

// Formula returns a normal formula in good order and the way back, or f itself and nil.
func Formula(t *race.Task, f *qbf.Formula) (*qbf.Formula, engine.Reduction) {
	if len(f.Prefix) == 0 || !option.Arrange.Get(t) {
		return f, nil
	}
	vars := int32(0)
	for _, block := range f.Prefix {
		vars += int32(len(block.Vars))
	}
	clauses := f.Clauses
	order, neighbours := appearances(t, clauses, vars)
	switch {
	case oneIn*neighbours < len(clauses):
		order, clauses = walk(t, clauses, vars)
	case oneIn*steps(order) >= len(order):
		return f, nil
	}
	return renumber(t, f.Prefix, clauses, order)
}

// appearances lists the variables as they first appear, and counts the clauses that share one with
// the clause before.
func appearances(t *race.Task, clauses [][]int32, vars int32) (order []int32, neighbours int) {
	latest := make([]int32, vars+1) // by variable: one more than its latest clause
	for id, clause := range clauses {
		shares := false
		for _, literal := range clause {
			v := cnf.Var(literal)
			if latest[v] == 0 {
				order = append(order, v)
			}
			shares, latest[v] = shares || latest[v] == int32(id), int32(id+1)
		}
		if t.Tick(2 * len(clause)); shares {
			neighbours++
		}
	}
	return order, neighbours
}

// steps counts the variables that follow one of a nearby number.
func steps(order []int32) (count int) {
	for i := 1; i < len(order); i++ {
		if cnf.Var(order[i]-order[i-1]) <= nearby {
			count++
		}
	}
	return count
}

// walker holds the variables that are not yet taken, on a stack for each score. Entries that have
// gone stale are skipped.
type walker struct {
	scores []int8 // by variable; -1 once it is taken
	stacks [topScore + 1][]int32
}

func (w *walker) next() int32 {
	for score := topScore; score >= 0; score-- {
		for stack := &w.stacks[score]; len(*stack) > 0; {
			v := (*stack)[len(*stack)-1]
			if *stack = (*stack)[:len(*stack)-1]; w.scores[v] >= 0 {
				w.scores[v] = -1
				return v
			}
		}
	}
	return 0
}

// openEnd counts a clause's variables that are not yet taken, and keeps their exclusive or.
type openEnd struct{ count, sum int32 }

func walk(t *race.Task, clauses [][]int32, vars int32) (order []int32, walked [][]int32) {
	starts, ids := occurrences(t, clauses, vars)
	w, ends := walker{scores: make([]int8, vars+1)}, make([]openEnd, len(clauses))
	walked = make([][]int32, 0, len(clauses))
	for id, clause := range clauses {
		for _, literal := range clause {
			ends[id] = openEnd{ends[id].count + 1, ends[id].sum ^ cnf.Var(literal)}
		}
		if len(clause) <= 1 {
			walked = append(walked, clause)
		}
	}
	for v := vars; v > 0; v-- {
		w.stacks[0] = append(w.stacks[0], v)
	}
	for v := w.next(); v != 0; v = w.next() {
		order = append(order, v)
		for _, id := range ids[starts[v]:starts[v+1]] {
			end := &ends[id]
			switch end.count, end.sum = end.count-1, end.sum^v; {
			case end.count == 0 && len(clauses[id]) > 1:
				walked = append(walked, clauses[id])
			case end.count == 1:
				score := min(w.scores[end.sum]+1, topScore)
				w.scores[end.sum], w.stacks[score] = score, append(w.stacks[score], end.sum)
			}
		}
		t.Tick(literalTicks / 2 * int(1+starts[v+1]-starts[v]))
	}
	return order, walked
}

// occurrences lists the clauses of variable v in ids[starts[v]:starts[v+1]].
func occurrences(t *race.Task, clauses [][]int32, vars int32) (starts, ids []int32) {
	starts = make([]int32, vars+3)
	for _, clause := range clauses {
		for _, literal := range clause {
			starts[cnf.Var(literal)+2]++
		}
	}
	for v := 1; v < len(starts); v++ {
		starts[v] += starts[v-1]
	}
	ids = make([]int32, starts[vars+2])
	for id, clause := range clauses {
		for _, literal := range clause {
			free := &starts[cnf.Var(literal)+1]
			ids[*free], *free = int32(id), *free+1
		}
		t.Tick(literalTicks / 4 * len(clause))
	}
	return starts, ids
}

// renumber numbers each block's variables in the given order, and copies the clauses with their
// literals sorted by it.
func renumber(t *race.Task, prefix []qbf.Block, clauses [][]int32, order []int32) (*qbf.Formula, engine.Reduction) {
	blockOf, next := make([]int32, len(order)+1), make([]int32, len(prefix))
	for i, block := range prefix {
		next[i] = block.Vars[0]
		for _, v := range block.Vars {
			blockOf[v] = int32(i)
		}
	}
	back, numbers := engine.Renaming{Names: make([]int32, len(order)+1), Outer: prefix[0]}, make([]int32, len(order)+1)
	for _, v := range order {
		numbers[v], back.Names[next[blockOf[v]]] = next[blockOf[v]], v
		next[blockOf[v]]++
	}
	f, arena := &qbf.Formula{Prefix: prefix, Clauses: make([][]int32, len(clauses))}, make([]int32, cnf.Literals(clauses))
	for id, clause := range clauses {
		f.Clauses[id], arena = arena[:len(clause):len(clause)], arena[len(clause):]
		for i, literal := range clause {
			f.Clauses[id][i] = cnf.WithSign(numbers[cnf.Var(literal)], literal)
		}
		slices.SortFunc(f.Clauses[id], func(a, b int32) int { return int(cnf.Var(b) - cnf.Var(a)) })
		t.Tick(literalTicks / 2 * len(clause))
	}
	return f, back
}
