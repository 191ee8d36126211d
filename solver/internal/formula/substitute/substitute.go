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
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Solve decides a normal formula with any prefix.
func Solve(task *race.Task, f *qbf.Formula) engine.Answer { return gates.Run(task, f, OnCircuit) }

// OnCircuit is Solve for a circuit that has been recovered.
func OnCircuit(task *race.Task, f *qbf.Formula, recovered *aig.Formula) engine.Answer {
	match := recovered.Match()
	b := newBoard(task, recovered.Circuit)
	return gates.Answer(f, recovered, match.Verdict(b.newGame(match.Blocks, match.Goal).win()), b.value)
}
