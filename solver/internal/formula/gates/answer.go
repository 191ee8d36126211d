package gates

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/circuit"
)

// Answer turns a verdict on the circuit recovered from f into an answer for f. When the outermost
// player wins, move must give True or False for each input, as in a winning move.
func Answer(f *qbf.Formula, recovered *circuit.Formula, verdict qbf.Verdict, move func(input circuit.Lit) circuit.Lit) engine.Answer {
	answer := engine.Answer{Verdict: verdict}
	if len(f.Prefix) == 0 || verdict != engine.WinFor(f.Prefix[0]) {
		return answer
	}
	evaluator := circuit.NewRewriter(recovered.Circuit, move)
	for i, v := range f.Prefix[0].Vars {
		if evaluator.Rewrite(recovered.Outputs[i]) == circuit.False {
			v = -v
		}
		answer.Assignment = append(answer.Assignment, v)
	}
	return answer
}
