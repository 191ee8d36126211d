// Package brute decides tiny problems by exhaustion, and draws random ones. It is the reference
// that tests compare the engines with, so it shares no logic with them.
package brute

import (
	"errors"
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
)

// Satisfiable decides a CNF by splitting.
func Satisfiable(clauses [][]int32) bool {
	if len(clauses) == 0 {
		return true
	}
	shortest := slices.MinFunc(clauses, func(a, b []int32) int { return len(a) - len(b) })
	if len(shortest) == 0 {
		return false
	}
	return Satisfiable(assign(clauses, shortest[0])) || Satisfiable(assign(clauses, -shortest[0]))
}

// Formula decides a quantified formula of up to about twenty variables.
func Formula(f *qbf.Formula) qbf.Verdict { return verdict(play(closed(f), f.Clauses)) }

// CheckFormula returns an error unless the verdict is right and, where the outermost block's
// player wins, the assignment wins for them. Variables that it leaves out count as false.
func CheckFormula(f *qbf.Formula, got qbf.Verdict, assignment []int32) error {
	if want := Formula(f); got != want {
		return fmt.Errorf("verdict %v, want %v for %v", got, want, f)
	}
	order := closed(f)
	if len(order) == 0 || order[0].universal != (got == qbf.Unsat) {
		return nil
	}
	clauses, universal := f.Clauses, order[0].universal
	for ; len(order) > 0 && order[0].universal == universal; order = order[1:] {
		literal := order[0].variable
		if !slices.Contains(assignment, literal) {
			literal = -literal
		}
		clauses = assign(clauses, literal)
	}
	if verdict(play(order, clauses)) != got {
		return fmt.Errorf("assignment %v does not win %v", assignment, f)
	}
	return nil
}

// CheckNegations returns an error unless the negations fit the graph and make it unsatisfiable.
func CheckNegations(g *qbf.Graph, negations qbf.Negations) error {
	if err := negations.Fits(g); err != nil {
		return err
	}
	if Satisfiable(negations) {
		return errors.New("the witness is satisfiable")
	}
	return nil
}

// CheckGraph returns an error unless the verdict is right and an Unsat one has a witness. Only a
// verdict other than Unsat costs an exhaustive search.
func CheckGraph(g *qbf.Graph, got qbf.Verdict, negations qbf.Negations) error {
	if got == qbf.Unsat {
		if err := CheckNegations(g, negations); err != nil {
			return fmt.Errorf("%w: graph %v, witness %v", err, g, negations)
		}
	} else if want := Graph(g); got != want {
		return fmt.Errorf("verdict %v, want %v for %v", got, want, g)
	}
	return nil
}

type binding struct {
	variable  int32
	universal bool
}

// closed lists f's variables in prefix order, free ones first.
func closed(f *qbf.Formula) []binding {
	var free, bound []binding
	seen := map[int32]bool{}
	for _, block := range f.Prefix {
		for _, v := range block.Vars {
			seen[v] = true
			bound = append(bound, binding{v, block.Universal})
		}
	}
	for _, literal := range slices.Concat(f.Clauses...) {
		if v := max(literal, -literal); !seen[v] {
			seen[v] = true
			free = append(free, binding{variable: v})
		}
	}
	return append(free, bound...)
}

func play(order []binding, clauses [][]int32) bool {
	if !slices.ContainsFunc(order, func(b binding) bool { return b.universal }) {
		return Satisfiable(clauses)
	}
	if len(clauses) == 0 || slices.ContainsFunc(clauses, func(c []int32) bool { return len(c) == 0 }) {
		return len(clauses) == 0
	}
	next := order[0]
	if first := play(order[1:], assign(clauses, next.variable)); first != next.universal {
		return first
	}
	return play(order[1:], assign(clauses, -next.variable))
}

func assign(clauses [][]int32, literal int32) [][]int32 {
	rest := make([][]int32, 0, len(clauses))
	for _, clause := range clauses {
		if slices.Contains(clause, literal) {
			continue
		}
		if slices.Contains(clause, -literal) {
			clause = slices.DeleteFunc(slices.Clone(clause), func(l int32) bool { return l == -literal })
		}
		rest = append(rest, clause)
	}
	return rest
}

func verdict(holds bool) qbf.Verdict {
	if holds {
		return qbf.Sat
	}
	return qbf.Unsat
}
