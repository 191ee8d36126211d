package gates

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// builder translates variables into circuit literals.
type builder struct {
	*recovery
	circuit            *aig.Circuit
	images             []aig.Lit
	negations, factors []aig.Lit
}

// build returns the circuit. In the given order, each variable precedes those that it depends on.
func (r *recovery) build(order []int32, outer qbf.Block) (*aig.Formula, *definitions) {
	b := builder{recovery: r, circuit: aig.New(r.task), images: make([]aig.Lit, len(r.levels))}
	f := &aig.Formula{Circuit: b.circuit, Levels: []int32{0}}
	names := []int32{0}
	for v := int32(1); v <= r.vars(); v++ {
		if r.definitions[v].output == 0 {
			b.images[v], f.Levels, names = b.circuit.NewInput(), append(f.Levels, r.levels[v]), append(names, v)
		}
	}
	defined := &definitions{newLegend(r.task, f, outer), names}
	record := defined.recorder(r.task, b.circuit)
	for _, v := range slices.Backward(order) {
		if d := r.definitions[v]; d.output != 0 {
			b.images[v] = b.conjunction(d.clauses, -d.output) ^ aig.Constant(d.output < 0)
			record(v, r.levels[v], b.images[v])
		}
	}
	f.Root = b.conjunction(r.constraints, 0)
	return f, defined
}

// conjunction builds the conjunction of the clauses without the omitted literal.
func (b *builder) conjunction(ids []int32, omitted int32) aig.Lit {
	b.factors = b.factors[:0]
	for _, id := range ids {
		b.negations = b.negations[:0]
		for _, literal := range b.clauses[id] {
			if literal != omitted {
				b.negations = append(b.negations, b.images[cnf.Var(literal)]^aig.Constant(literal > 0))
			}
		}
		b.factors = append(b.factors, b.circuit.And(b.negations...).Not())
		b.task.Tick(2 * literalTicks * len(b.clauses[id]))
	}
	return b.circuit.And(b.factors...)
}
