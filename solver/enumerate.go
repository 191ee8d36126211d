package solver

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
)

// Enumerate decides a problem and yields each witness once, as it is found: the models of a CNF,
// the winning moves of an outermost block, or the negations that make a graph Unsat. It stops when
// yield returns false. The slices that yield gets are valid only during the call.
//
// Unless over is nil, an assignment has only those variables, in ascending order, and is yielded
// if it extends to a witness. None may belong to an inner block. One that the problem does not
// have takes both values.
//
// The result holds the verdict, and the reason if ctx or a limit has left the list incomplete. A
// verdict that has witnesses comes with at least one.
func Enumerate(ctx context.Context, problem qbf.Problem, over []int32, options Options, yield func(Result) bool) (Result, error) {
	problem, err := options.admit(problem)
	if err != nil {
		return Result{}, err
	}
	switch p := problem.(type) {
	case *qbf.Graph:
		return enumerateGraph(ctx, p, over, options, yield)
	case *qbf.Circuit:
		f, err := p.Formula()
		if err != nil {
			return Result{}, err
		}
		return enumerateFormula(ctx, p, f, over, options, yield)
	default:
		return enumerateFormula(ctx, p, p.(*qbf.Formula), over, options, yield)
	}
}

func outermost(prefix []qbf.Block) qbf.Block {
	if len(prefix) == 0 {
		return qbf.Block{}
	}
	return prefix[0]
}

// enumerateFormula lists the moves of f, which has the same as the problem, but may have variables
// for its gates too.
func enumerateFormula(ctx context.Context, problem qbf.Problem, f *qbf.Formula, over []int32, options Options, yield func(Result) bool) (Result, error) {
	prefix := prefixOf(problem)
	if over == nil {
		over = outermost(prefix).Vars
	}
	shown := slices.Compact(slices.Sorted(slices.Values(over)))
	if err := checkShown(prefix, shown); err != nil {
		return Result{}, err
	}
	first, err := Solve(ctx, problem, options)
	if err != nil || first.Verdict != engine.WinFor(outermost(prefix)) {
		return Result{Verdict: first.Verdict, Engine: first.Engine, Reason: first.Reason}, err
	}

	// Only the variables of the clauses are searched. The others are counted through.
	occurring := cnf.NewIndex(nil, f.Clauses).Occurring()
	if c, isCircuit := problem.(*qbf.Circuit); isCircuit {
		occurring = slices.DeleteFunc(occurring, func(v int32) bool { return int(v) > c.Vars })
	}
	var searched []int32
	var searchedAt, idleAt []int
	for i, v := range shown {
		if _, occurs := slices.BinarySearch(occurring, v); occurs {
			searched, searchedAt = append(searched, v), append(searchedAt, i)
		} else {
			idleAt = append(idleAt, i)
		}
	}
	witness := Result{Verdict: first.Verdict, Engine: first.Engine, Assignment: append([]int32{}, shown...)}
	result := Result{Verdict: first.Verdict, Engine: first.Engine}
	result.Reason = listMoves(ctx, &qbf.Formula{Prefix: engine.ClosedPrefix(f), Clauses: f.Clauses}, searched, first.Assignment, options, func(move []int32) bool {
		for k, i := range searchedAt {
			witness.Assignment[i] = move[k]
		}
		return everyFlip(len(idleAt), func(k int) { witness.Assignment[idleAt[k]] *= -1 }, func() bool { return yield(witness) && ctx.Err() == nil })
	})
	return result, nil
}

func checkShown(prefix []qbf.Block, shown []int32) error {
	if len(shown) > 0 && shown[0] <= 0 {
		return fmt.Errorf("cannot list values of %d, which is not a variable", shown[0])
	}
	for _, block := range prefix[min(1, len(prefix)):] {
		for _, v := range block.Vars {
			if _, isShown := slices.BinarySearch(shown, v); isShown {
				return fmt.Errorf("cannot list values of variable %d, which is not in the outermost block", v)
			}
		}
	}
	return nil
}

// enumerateGraph lists the moves of an encoding that fixes each bit's first negation. Inverting a
// bit everywhere then gives the other witnesses.
func enumerateGraph(ctx context.Context, g *qbf.Graph, over []int32, options Options, yield func(Result) bool) (Result, error) {
	if over != nil {
		return Result{}, errors.New("a graph's negations cannot be projected")
	}
	encoded, err := g.Encode(qbf.Gates)
	if err != nil {
		return Result{}, err
	}
	first, err := Solve(ctx, g, options)
	result := Result{Verdict: first.Verdict, Engine: first.Engine, Reason: first.Reason}
	if err != nil || first.Verdict != qbf.Unsat {
		return result, err
	}
	f := &qbf.Formula{Prefix: engine.ClosedPrefix(encoded.Formula), Clauses: encoded.Formula.Clauses}
	var universals []int32
	if block := outermost(f.Prefix); block.Universal {
		universals = slices.Sorted(slices.Values(block.Vars))
	}
	used := cnf.NewIndex(nil, g.Clauses).Occurring()
	result.Reason = listMoves(ctx, f, universals, encoded.Assignment(first.Negations), options, func(move []int32) bool {
		witness := Result{Verdict: qbf.Unsat, Engine: first.Engine, Negations: encoded.Negations(move)}
		return everyFlip(len(used), func(k int) { invert(witness.Negations, used[k]) }, func() bool { return yield(witness) && ctx.Err() == nil })
	})
	return result, nil
}

func invert(negations qbf.Negations, bit int32) {
	for _, clause := range negations {
		for i, literal := range clause {
			if cnf.Var(literal) == bit {
				clause[i] = -literal
			}
		}
	}
}

// everyFlip visits each setting of n switches, one flip apart, until visit returns false.
func everyFlip(n int, flip func(k int), visit func() bool) bool {
	for step := uint64(1); visit(); step++ {
		k := bits.TrailingZeros64(step)
		if k >= n {
			return true
		}
		flip(k)
	}
	return false
}
