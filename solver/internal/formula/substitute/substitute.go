// Package substitute decides a formula by expansion on its circuit, with functions as moves.
//
// The loop is that of Janota, Klieber, Marques-Silva and Clarke (2012): a player proposes a move
// that beats all the replies seen so far, and the opponent looks for a new reply. Here the matrix
// is the recovered circuit, so a gate follows its inputs instead of keeping its value, and each
// reply is widened into a function of the moves before it, so that it refutes many at once.
//
// Invariant: every refinement is the matrix under a strategy that the opponent may legally play.
// So a player who cannot beat all refinements has lost, however the strategies were guessed.
package substitute

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cdcl"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/circuit"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// Solve decides a normal formula with any prefix, on gini.
func Solve(task *race.Task, f *qbf.Formula) engine.Answer { return gates.Run(task, f, OnCircuit) }

// OnCircuit is Solve for a circuit that has been recovered.
func OnCircuit(task *race.Task, f *qbf.Formula, recovered *circuit.Formula) engine.Answer {
	return solve(task, f, recovered, func() backend { return sat.New(task) })
}

// LeanOnCircuit is OnCircuit on the solver whose calls cost least.
func LeanOnCircuit(task *race.Task, f *qbf.Formula, recovered *circuit.Formula) engine.Answer {
	return solve(task, f, recovered, func() backend { return cdcl.New(task) })
}

func solve(task *race.Task, f *qbf.Formula, recovered *circuit.Formula, newBackend func() backend) engine.Answer {
	match := recovered.Match()
	b := newBoard(task, recovered.Circuit, newBackend)
	return gates.Answer(f, recovered, match.Verdict(b.newGame(match.Blocks, match.Goal).win()), b.value)
}
