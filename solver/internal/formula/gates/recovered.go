package gates

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Recovered is a formula's simplified circuit, with the way back. An answer for the circuit has the
// input nodes as its variables.
type Recovered struct {
	*aig.Formula
	engine.Stack
}

// Reduce recovers and simplifies a normal formula's circuit. It returns nil for one that is too
// deep for recursive walks. Engines that change the circuit take a Clone.
func Reduce(task *race.Task, f *qbf.Formula) *Recovered {
	circuit, defined := Recover(task, f)
	replaced := Simplify(task, circuit)
	if circuit.TooDeep() {
		circuit.Release()
		return nil
	}
	task.Logf("recovered a circuit of %d nodes in %d blocks", circuit.Nodes(), len(circuit.Match().Blocks))
	return &Recovered{circuit, engine.Stack{defined, replaced}}
}
