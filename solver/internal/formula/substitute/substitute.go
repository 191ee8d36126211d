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
	"github.com/adsat-solver/adsat/solver/internal/formula/playbook"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Solve decides a circuit with any prefix, which it changes.
func Solve(task *race.Task, f *aig.Formula) engine.Answer {
	match := f.Match()
	b := newBoard(task, f.Circuit)
	g := b.newGame(match.Blocks, match.Goal)
	won := g.win()
	answer := engine.Answer{Verdict: match.Verdict(won), Assignment: f.Move(b.isSet)}
	if task.Settings().Certify {
		book := playbook.New(task, f, answer.Verdict)
		book.Follow(g.refutation(match.Blocks, won))
		answer.Strategy = book.Strategy()
	}
	return answer
}
