package portfolio

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// givenCircuit is an input in prenex form, with the judge of answers for it.
type givenCircuit struct {
	*qbf.Circuit
	judge judge
}

// load returns the circuit as the engines take it, with its judge.
func (c *givenCircuit) load(t *race.Task) (*aig.Formula, judge) {
	f := &aig.Formula{Circuit: aig.New(t), Levels: []int32{0}}
	inputs := engine.Renaming{Names: []int32{0}, Outer: c.Prefix[0]}
	images := make([]aig.Lit, 1+c.Vars, 1+c.Vars+len(c.Gates))
	for level, block := range c.Prefix {
		if c.Prefix[0].Universal {
			level++
		}
		for _, v := range block.Vars {
			images[v], f.Levels, inputs.Names = f.NewInput(), append(f.Levels, int32(level)), append(inputs.Names, v)
		}
	}
	image := func(literal int32) aig.Lit { return images[cnf.Var(literal)] ^ aig.Constant(literal < 0) }
	var fanins []aig.Lit
	for _, gate := range c.Gates {
		// A disjunction is the negated conjunction of its inputs' negations.
		sign := aig.Constant(gate.Op == qbf.Or)
		fanins = fanins[:0]
		for _, literal := range gate.Inputs {
			fanins = append(fanins, image(literal)^sign)
		}
		kind := [...]aig.Kind{qbf.And: aig.And, qbf.Or: aig.And, qbf.Xor: aig.Xor, qbf.Ite: aig.Ite}[gate.Op]
		images = append(images, f.Gate(kind, fanins)^sign)
	}
	f.Root = image(c.Output)
	return f, c.judge.below(inputs)
}

// translation is the reduction of a prenex circuit to clauses, which have variables for its gates.
type translation struct{ *qbf.Circuit }

func (c translation) Lift(_ *race.Task, answer engine.Answer) engine.Answer {
	answer.Assignment = slices.DeleteFunc(answer.Assignment, func(literal int32) bool { return int(cnf.Var(literal)) > c.Vars })
	if len(answer.Assignment) == 0 {
		answer.Assignment = nil
	}
	return answer
}
