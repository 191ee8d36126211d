package gates

import (
	"slices"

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
func (r *recovery) build(order, outputs []int32) *aig.Formula {
	b := builder{recovery: r, circuit: aig.New(r.task), images: make([]aig.Lit, len(r.levels))}
	f := &aig.Formula{Circuit: b.circuit, Levels: []int32{0}}
	for v := int32(1); v <= r.vars(); v++ {
		if r.definitions[v].output == 0 {
			b.images[v], f.Levels = b.circuit.NewInput(), append(f.Levels, r.levels[v])
		}
	}
	for _, v := range slices.Backward(order) {
		if d := r.definitions[v]; d.output != 0 {
			b.images[v] = b.conjunction(d.clauses, -d.output) ^ aig.Constant(d.output < 0)
		}
	}
	f.Root = b.conjunction(r.constraints, 0)
	for _, v := range outputs {
		f.Outputs = append(f.Outputs, b.images[v])
	}
	return f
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
