package count

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// table holds, for every assignment, the number of clauses that it violates.
//
// The numbers are bit-sliced in blocks of stride rows. A block's first row has their lowest bits,
// its second marks the numbers above 1, and the rest have the higher bits. So a Try reads two rows
// of a block, and only Accept touches them all.
type table struct {
	task    *race.Task
	account race.Account
	vars    int
	place   []int // of each variable in an assignment's index
	rows    []row
	stride  int
	clauses [][]int32
	cubes   []cube
	models  int // counted over at least rowVars variables

	tried struct {
		clause, position, models int
		cube                     cube
	}
}

func newTable(t *race.Task, vars int) *table {
	return &table{task: t, account: t.NewAccount(), vars: vars, place: make([]int, vars+1)}
}

func (t *table) Load(clauses [][]int32) Number {
	t.clauses = clauses
	t.placeVariables()
	t.stride = 1 + max(bits.Len(uint(len(clauses))), 2)
	size := blockCount(t.vars) * t.stride
	if size > cap(t.rows) {
		t.account.Set(int64(size) * rowBytes)
		t.rows = make([]row, size)
	}
	t.rows = t.rows[:size]
	clear(t.rows)
	t.cubes = slices.Grow(t.cubes[:0], len(clauses))[:len(clauses)]
	for i, clause := range clauses {
		t.aim(&t.cubes[i], clause)
		t.adjust(&t.cubes[i], increment)
	}
	t.aim(&t.tried.cube, nil)
	t.models = t.tally(&t.tried.cube, violatingNone)
	return t.number(t.models)
}

// placeVariables gives the rows to the rarest variables, so that most cubes skip most blocks.
func (t *table) placeVariables() {
	var degree, order [maxTableVars + 1]int
	for _, clause := range t.clauses {
		for _, literal := range clause {
			degree[cnf.Var(literal)]++
		}
	}
	for v := range order {
		order[v] = v
	}
	byDegree := order[1 : t.vars+1]
	slices.SortStableFunc(byDegree, func(a, b int) int { return cmp.Compare(degree[a], degree[b]) })
	for place, v := range byDegree {
		t.place[v] = place
	}
}

// aim sets c to the assignments that a clause forbids.
func (t *table) aim(c *cube, clause []int32) {
	c.fill(t.vars)
	for _, literal := range clause {
		c.falsify(t.place[cnf.Var(literal)], cnf.Pack(literal).Sign())
	}
}

func (t *table) Try(clause, position int) Number {
	literals, tried := t.clauses[clause], &t.tried
	literals[position] *= -1
	t.aim(&tried.cube, literals)
	literals[position] *= -1
	tried.clause, tried.position = clause, position
	tried.models = t.models + t.tally(&t.cubes[clause], violatingOne) - t.tally(&tried.cube, violatingNone)
	return t.number(tried.models)
}

func (t *table) Accept() {
	tried := &t.tried
	t.adjust(&t.cubes[tried.clause], decrement)
	t.adjust(&tried.cube, increment)
	t.cubes[tried.clause], t.models = tried.cube, tried.models
	t.clauses[tried.clause][tried.position] *= -1
	if invariant.On {
		var all cube
		all.fill(t.vars)
		invariant.Check(tally(t.rows, t.stride, &all, violatingNone) == t.models, "the followed count is not the table's")
	}
}

func (t *table) number(models int) Number {
	return Number{word: uint64(models) >> max(rowVars-t.vars, 0)}
}

func (t *table) tally(c *cube, which uint64) int {
	t.task.Tick(cubeTicks + 3*c.blocks()/2)
	return tally(t.rows, t.stride, c, which)
}

func (t *table) adjust(c *cube, direction uint64) {
	t.task.Tick(cubeTicks + t.stride*c.blocks())
	adjust(t.rows, t.stride, c, direction)
}
