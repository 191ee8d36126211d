package gates

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Recovered is a formula's simplified circuit, with the way back. An answer for the circuit has the
// input nodes as its variables.
type Recovered struct {
	*aig.Formula
	source *qbf.Formula
}

// Reduce recovers and simplifies a normal formula's circuit. It returns nil for one that is too
// deep for recursive walks. Engines that change the circuit take a Clone.
func Reduce(task *race.Task, f *qbf.Formula) *Recovered {
	recovered := Recover(task, f)
	Simplify(task, recovered)
	if recovered.TooDeep() {
		recovered.Release()
		return nil
	}
	task.Logf("recovered a circuit of %d nodes in %d blocks", recovered.Nodes(), len(recovered.Match().Blocks))
	return &Recovered{recovered, f}
}

// Lift turns an answer for the circuit into one for the source.
func (r *Recovered) Lift(task *race.Task, answer engine.Answer) engine.Answer {
	lifted := engine.Answer{Verdict: answer.Verdict}
	if len(r.source.Prefix) == 0 || answer.Verdict != engine.WinFor(r.source.Prefix[0]) {
		return lifted
	}
	var move aig.Table
	for _, literal := range answer.Assignment {
		move.Set(cnf.Plain(cnf.Var(literal)), aig.Constant(literal > 0))
	}
	copied := r.Clone(task)
	defer copied.Release()
	evaluator := aig.NewRewriter(copied.Circuit, func(input aig.Lit) aig.Lit {
		value, _ := move.Get(input)
		return value
	})
	for i, v := range r.source.Prefix[0].Vars {
		if evaluator.Rewrite(r.Outputs[i]) == aig.False {
			v = -v
		}
		lifted.Assignment = append(lifted.Assignment, v)
	}
	return lifted
}
