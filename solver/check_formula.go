package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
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
	index := cnf.NewIndex(prefix, nil)
	value, err := playedValues(prefix, index, assignment)
	if err != nil {
		return nil, err
	}
	valueOf := func(literal int32) int32 { return value[index.Slot(cnf.Var(literal))] }
	unset := slices.DeleteFunc(slices.Clone(prefix[0].Vars), func(v int32) bool { return valueOf(v) != 0 })
	rest := &qbf.Formula{Prefix: append([]qbf.Block{{Universal: !prefix[0].Universal, Vars: unset}}, prefix[1:]...)}
	var arena []int32
	for _, clause := range clauses {
		if slices.ContainsFunc(clause, func(literal int32) bool { return valueOf(literal) == literal }) {
			continue
		}
		start := len(arena)
		for _, literal := range clause {
			if valueOf(literal) == 0 {
				arena = append(arena, literal)
			}
		}
		rest.Clauses = append(rest.Clauses, slices.Clip(arena[start:]))
	}
	return rest, nil
}

// playedValues returns the assignment's literal for each slot, or 0. Variables that are not in the
// formula may have any value.
func playedValues(prefix []qbf.Block, index *cnf.Index, assignment []int32) ([]int32, error) {
	value := make([]int32, index.Slots())
	for _, literal := range assignment {
		if slot := index.Slot(cnf.Var(literal)); slot != 0 {
			if value[slot] == -literal {
				return nil, fmt.Errorf("the assignment gives variable %d both values", cnf.Var(literal))
			}
			value[slot] = literal
		}
	}
	for _, block := range prefix[1:] {
		for _, v := range block.Vars {
			if value[index.Slot(v)] != 0 {
				return nil, fmt.Errorf("the assignment sets variable %d, which is not in the outermost block", v)
			}
		}
	}
	return value, nil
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
