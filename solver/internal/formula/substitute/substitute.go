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
func Solve(task *race.Task, f *qbf.Formula) engine.Answer {
	return solve(task, f, func() backend { return sat.New(task) })
}

// SolveLean is Solve on the solver whose calls cost least.
func SolveLean(task *race.Task, f *qbf.Formula) engine.Answer {
	return solve(task, f, func() backend { return cdcl.New(task) })
}

func solve(task *race.Task, f *qbf.Formula, newBackend func() backend) engine.Answer {
	recovered := gates.Recover(task, f)
	gates.Simplify(task, recovered)
	if recovered.TooDeep() {
		recovered.Release()
		return engine.Answer{}
	}
	match := recovered.Match()
	task.Logf("circuit of %d nodes, with blocks of %v inputs", recovered.Nodes(), sizes(match.Blocks))
	b := newBoard(task, recovered.Circuit, newBackend)
	return gates.Answer(f, recovered, match.Verdict(b.newGame(match.Blocks, match.Goal).win()), b.value)
}

func sizes(blocks [][]circuit.Lit) []int {
	const mostShown = 8
	var list []int
	for _, block := range blocks[:min(len(blocks), mostShown)] {
		list = append(list, len(block))
	}
	return list
}
