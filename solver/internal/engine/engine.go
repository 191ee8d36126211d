// Package engine holds what all engines share: the shape of their input and of their answer.
//
// An engine is a function of a race.Task and a problem, which it must not modify. One that does
// not apply, or gives up, returns the zero Answer.
//
// Graph engines get a valid graph whose Bits is small enough to size arrays by. Formula engines
// get a formula in the form that Normalize returns.
package engine

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/proof"
)

// Answer is an engine's verdict with its witness.
type Answer struct {
	Verdict qbf.Verdict
	// Negations comes with every Unsat verdict on a graph.
	Negations qbf.Negations
	// Assignment holds literals of a formula's outermost block when that block's player wins.
	// Variables that it leaves out count as false.
	Assignment []int32
	// Strategy holds the winner's functions. It comes with every verdict on a quantified formula
	// when the task's settings say Certify.
	Strategy *aig.Strategy
	// Proof refutes a CNF, or shows that a graph is Sat, when the settings say Certify.
	Proof *proof.Spool
	// Engine names the winner. The portfolio sets it.
	Engine string
}

// Decided reports whether the answer is Sat or Unsat.
func (a Answer) Decided() bool { return a.Verdict != qbf.Unknown }

// WinFor returns the verdict that a block's player is after.
func WinFor(block qbf.Block) qbf.Verdict {
	if block.Universal {
		return qbf.Unsat
	}
	return qbf.Sat
}
