// Package qbf defines the problems that adsat decides, quantified formulas, circuits and clause
// graphs, and the translations between them.
//
// Variables and bits are numbered from 1 and literals are signed, as in DIMACS.
package qbf

// Problem is a *Formula, a *Circuit or a *Graph.
type Problem interface {
	// Validate returns the first breach of the type's rules, or nil.
	Validate() error
	sealed()
}

// Verdict is the answer to a Problem.
type Verdict int8

const (
	// Unknown means that the problem was not decided.
	Unknown Verdict = iota
	// Sat means a true formula, or a graph that is satisfiable under every choice of negations.
	Sat
	// Unsat means a false formula, or a graph that some choice of negations makes unsatisfiable.
	Unsat
)

// String returns "SAT", "UNSAT" or "UNKNOWN".
func (v Verdict) String() string {
	switch v {
	case Sat:
		return "SAT"
	case Unsat:
		return "UNSAT"
	default:
		return "UNKNOWN"
	}
}

func variable(literal int32) int32 { return max(literal, -literal) }
