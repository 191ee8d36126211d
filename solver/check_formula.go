package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// checkAssignment returns an error if the answer's assignment does not win f. It passes what it
// would take a second quantified solve to check.
func checkAssignment(t *race.Task, f *qbf.Formula, answer engine.Answer) error {
	if answer.Assignment == nil {
		return nil
	}
	rest, err := afterMove(engine.ClosedPrefix(f), f.Clauses, answer.Assignment)
	if err != nil {
		return err
	}
	normal := engine.Normalize(rest)
	if len(normal.Prefix) > 1 {
		return nil
	}
	return expect(answer.Verdict, solveOneBlock(t, normal.Formula))
}

// afterMove returns the formula that is left when the outermost block's player has played an
// assignment. Variables of that block that it leaves out go to the opponent.
func afterMove(prefix []qbf.Block, clauses [][]int32, assignment []int32) (*qbf.Formula, error) {
	outer := prefix[0]
	value := make(map[int32]int32, len(outer.Vars))
	for _, v := range outer.Vars {
		value[v] = 0
	}
	for _, literal := range assignment {
		v := engine.Var(literal)
		earlier, isOuter := value[v]
		if earlier == -literal {
			return nil, fmt.Errorf("the assignment gives variable %d both values", v)
		}
		if isOuter {
			value[v] = literal
		} else if slices.ContainsFunc(prefix[1:], func(b qbf.Block) bool { return slices.Contains(b.Vars, v) }) {
			return nil, fmt.Errorf("the assignment sets variable %d, which is not in the outermost block", v)
		}
	}
	unset := slices.DeleteFunc(slices.Clone(outer.Vars), func(v int32) bool { return value[v] != 0 })
	rest := &qbf.Formula{Prefix: append([]qbf.Block{{Universal: !outer.Universal, Vars: unset}}, prefix[1:]...)}
	var arena []int32
	for _, clause := range clauses {
		if slices.ContainsFunc(clause, func(literal int32) bool { return value[engine.Var(literal)] == literal }) {
			continue
		}
		start := len(arena)
		for _, literal := range clause {
			if value[engine.Var(literal)] == 0 {
				arena = append(arena, literal)
			}
		}
		rest.Clauses = append(rest.Clauses, slices.Clip(arena[start:]))
	}
	return rest, nil
}

func expect(claimed qbf.Verdict, rest engine.Answer) error {
	switch rest.Verdict {
	case claimed:
		return nil
	case qbf.Unknown:
		return errors.New("the formula that the assignment leaves was not decided")
	default:
		return fmt.Errorf("the assignment leaves a formula that is %v", rest.Verdict)
	}
}

// solveOneBlock decides a normal formula with at most one quantifier block.
func solveOneBlock(t *race.Task, f *qbf.Formula) engine.Answer {
	if len(f.Clauses) == 0 {
		return engine.Answer{Verdict: qbf.Sat}
	}
	if len(f.Prefix) == 0 || f.Prefix[0].Universal {
		falsifying := slices.Clone(f.Clauses[0])
		for i := range falsifying {
			falsifying[i] *= -1
		}
		return engine.Answer{Verdict: qbf.Unsat, Assignment: falsifying}
	}
	solver := sat.New(t)
	defer solver.Release()
	for _, clause := range f.Clauses {
		solver.Add(clause...)
	}
	if !solver.Solve() {
		return engine.Answer{Verdict: qbf.Unsat}
	}
	return engine.Answer{Verdict: qbf.Sat, Assignment: solver.Model(f.Prefix[0].Vars)}
}
