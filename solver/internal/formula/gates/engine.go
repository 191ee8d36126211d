package gates

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Engine decides the normal formula f, given the circuit recovered from it, which it may change.
type Engine func(task *race.Task, f *qbf.Formula, recovered *aig.Formula) engine.Answer

// Run recovers and simplifies f's circuit, and hands it to solve. It steps aside on a circuit that
// is too deep for recursive walks.
func Run(task *race.Task, f *qbf.Formula, solve Engine) engine.Answer {
	recovered := Recover(task, f)
	Simplify(task, recovered)
	defer recovered.Release()
	if recovered.TooDeep() {
		return engine.Answer{}
	}
	task.Logf("recovered a circuit of %d nodes in %d blocks", recovered.Nodes(), len(recovered.Match().Blocks))
	return solve(task, f, recovered)
}

// Answer turns a verdict on the circuit recovered from f into an answer for f. When the outermost
// player wins, move must give True or False for each input, as in a winning move.
func Answer(f *qbf.Formula, recovered *aig.Formula, verdict qbf.Verdict, move func(input aig.Lit) aig.Lit) engine.Answer {
	answer := engine.Answer{Verdict: verdict}
	if len(f.Prefix) == 0 || verdict != engine.WinFor(f.Prefix[0]) {
		return answer
	}
	evaluator := aig.NewRewriter(recovered.Circuit, move)
	for i, v := range f.Prefix[0].Vars {
		if evaluator.Rewrite(recovered.Outputs[i]) == aig.False {
			v = -v
		}
		answer.Assignment = append(answer.Assignment, v)
	}
	return answer
}
