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
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Solve decides a circuit with any prefix, which it changes.
func Solve(task *race.Task, f *aig.Formula) engine.Answer {
	match := f.Match()
	b := newBoard(task, f.Circuit)
	verdict := match.Verdict(b.newGame(match.Blocks, match.Goal).win())
	return engine.Answer{Verdict: verdict, Assignment: f.Move(func(input aig.Lit) bool { return b.value(input) == aig.True })}
}
