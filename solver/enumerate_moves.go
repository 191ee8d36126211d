package solver

import (
	"context"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// Each move that is found is excluded from the next search. Alone, that would slow down with every
// move, so after a batch the region is cut in two: where the batch's moves agree, and the rest. In
// the rest, one short exclusion stands for the whole batch.
//
// Invariant: the regions that wait are disjoint, and each knows all its moves that were yielded.

const (
	modelBatch = 256
	// gameBatch is small, because a game is solved afresh with its whole batch.
	gameBatch           = 16
	mostBatchedLiterals = 1 << 22
)

// region is the moves that extend a cube, and extend none of the excluded cubes.
type region struct {
	cube     []int32
	excluded [][]int32
}

// moveLister works on a formula whose variables are slots.
type moveLister struct {
	formula *qbf.Formula
	slots   int32
	shown   []int32
	batch   int
	// search calls found with moves of the region, none twice, until there are no more or found
	// returns false.
	search func(r region, found func(move []int32) bool)
	yield  func(move []int32) bool
	ended  bool
	reason string
}

// listMoves yields the values of the shown variables in each winning move of a formula with a
// closed prefix, beginning with a known one. It returns why the list is incomplete, or "".
func listMoves(ctx context.Context, f *qbf.Formula, shown, known []int32, options Options, yield func(move []int32) bool) string {
	index := cnf.NewIndex(f.Prefix, f.Clauses)
	slotsOf := func(literals []int32) []int32 { return index.Compact([][]int32{literals})[0] }
	l := &moveLister{formula: &qbf.Formula{Clauses: index.Compact(f.Clauses)}, slots: int32(index.Slots()), shown: slotsOf(shown)}
	for _, block := range f.Prefix {
		l.formula.Prefix = append(l.formula.Prefix, qbf.Block{Universal: block.Universal, Vars: slotsOf(block.Vars)})
	}
	named, declined := slices.Clone(shown), false
	l.yield = func(move []int32) bool {
		for k, v := range shown {
			named[k] = cnf.WithSign(v, move[k])
		}
		declined = !yield(named)
		return !declined
	}
	first := l.project(slotsOf(known))
	switch {
	case !l.yield(first) || len(shown) == 0:
	case len(f.Prefix) > 1 || f.Prefix[0].Universal || options.Check:
		l.batch, l.search = gameBatch, func(r region, found func([]int32) bool) { l.searchGame(ctx, options, r, found) }
		l.list(region{}, [][]int32{first})
	default:
		finished, err := race.Run(ctx, options.config(), func(t *race.Task) bool {
			l.batch, l.search = modelBatch, func(r region, found func([]int32) bool) { l.searchModels(t, r, found) }
			l.list(region{}, [][]int32{first})
			return true
		})
		if !finished && err != nil {
			return interruption(ctx, err)
		} else if !finished {
			return "internal error"
		}
	}
	if declined && ctx.Err() != nil {
		return interruption(ctx, ctx.Err())
	}
	return l.reason
}

// project returns an assignment's literal for each shown variable. One that it leaves out is false.
func (l *moveLister) project(assignment []int32) []int32 {
	isTrue := make([]bool, l.slots)
	for _, literal := range assignment {
		if literal > 0 && literal < l.slots {
			isTrue[literal] = true
		}
	}
	move := slices.Clone(l.shown)
	for k, v := range move {
		if !isTrue[v] {
			move[k] = -v
		}
	}
	return move
}

// list yields the moves of a region, but for those that have been seen.
func (l *moveLister) list(r region, seen [][]int32) {
	batch := min(max(mostBatchedLiterals/len(l.shown), 2), l.batch)
	for !l.ended {
		if len(seen) < batch {
			l.search(region{r.cube, slices.Concat(r.excluded, seen)}, func(move []int32) bool {
				seen, l.ended = append(seen, move), !l.yield(move)
				return !l.ended && len(seen) < batch
			})
		}
		if len(seen) < batch {
			return
		}
		cut, inside, outside := l.cut(r.cube, seen)
		l.list(region{slices.Concat(r.cube, cut), r.excluded}, inside)
		r.excluded, seen = append(slices.Clip(r.excluded), cut), outside
	}
}

// cut returns the literals beyond the cube on which several moves agree, or else the one that
// divides them most evenly, with the moves that have those literals and the moves that do not.
func (l *moveLister) cut(cube []int32, moves [][]int32) (cut []int32, inside, outside [][]int32) {
	fixed := make([]bool, l.slots)
	for _, literal := range cube {
		fixed[cnf.Var(literal)] = true
	}
	best, bestMinority := 0, 0
	for k, literal := range moves[0] {
		agreeing := 0
		for _, move := range moves {
			if move[k] == literal {
				agreeing++
			}
		}
		if minority := min(agreeing, len(moves)-agreeing); minority > bestMinority {
			best, bestMinority = k, minority
		} else if minority == 0 && !fixed[cnf.Var(literal)] {
			cut = append(cut, literal)
		}
	}
	if cut != nil {
		return cut, moves, nil
	}
	for _, move := range moves {
		if move[best] == moves[0][best] {
			inside = append(inside, move)
		} else {
			outside = append(outside, move)
		}
	}
	return []int32{moves[0][best]}, inside, outside
}

// clauses returns the clauses that hold in the region.
func (r region) clauses() (clauses [][]int32) {
	for i := range r.cube {
		clauses = append(clauses, r.cube[i:i+1])
	}
	for _, cube := range r.excluded {
		clauses = append(clauses, cnf.Negations(cube))
	}
	return clauses
}

// searchModels searches a plain CNF with one incremental solver, and checks each model.
func (l *moveLister) searchModels(t *race.Task, r region, found func([]int32) bool) {
	solver := sat.New(t)
	defer solver.Release()
	solver.Reserve(int(l.slots))
	for _, clauses := range [][][]int32{r.clauses(), l.formula.Clauses} {
		for _, clause := range clauses {
			solver.Add(clause...)
		}
	}
	for solver.Solve() {
		if slices.ContainsFunc(l.formula.Clauses, func(clause []int32) bool { return !slices.ContainsFunc(clause, solver.Value) }) {
			l.ended, l.reason = true, "internal error: a model fails its check"
			return
		}
		t.Tick(len(l.formula.Clauses))
		move := solver.Model(l.shown)
		if !found(move) {
			return
		}
		solver.Add(cnf.Negations(move)...)
	}
}

// searchGame solves afresh for each move.
func (l *moveLister) searchGame(ctx context.Context, options Options, r region, found func([]int32) bool) {
	for {
		result, err := Solve(ctx, l.confinedTo(r), options)
		if err != nil {
			result.Reason = err.Error()
		}
		if result.Verdict == qbf.Unknown {
			l.ended, l.reason = true, result.Reason
		}
		if result.Verdict != engine.WinFor(l.formula.Prefix[0]) {
			return
		}
		move := l.project(result.Assignment)
		if !found(move) {
			return
		}
		r.excluded = append(r.excluded, move)
	}
}

// confinedTo returns the formula in which the first player loses by any move outside the region.
// For a universal player, the opponent then gets an escape that satisfies every clause.
func (l *moveLister) confinedTo(r region) *qbf.Formula {
	f := l.formula
	if !f.Prefix[0].Universal {
		return &qbf.Formula{Prefix: f.Prefix, Clauses: slices.Concat(f.Clauses, r.clauses())}
	}
	escape := l.slots
	added, grounds := qbf.Block{Vars: []int32{escape}}, append(cnf.Negations(r.cube), -escape)
	var clauses [][]int32
	for _, clause := range f.Clauses {
		clauses = append(clauses, append(slices.Clip(clause), escape))
	}
	for i, cube := range r.excluded {
		played := escape + 1 + int32(i)
		added.Vars, grounds = append(added.Vars, played), append(grounds, played)
		for _, literal := range cube {
			clauses = append(clauses, []int32{-played, literal})
		}
	}
	return &qbf.Formula{Prefix: slices.Insert(slices.Clone(f.Prefix), 1, added), Clauses: append(clauses, grounds)}
}
