package cube

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/proof"
)

// Formula is a formula or a circuit that is to be cut.
type Formula struct {
	clauses *qbf.Formula
	circuit *qbf.Circuit // in prenex form; nil for a formula
	prefix  []qbf.Block  // closed, and without the circuit's gates
	index   *cnf.Index
	blocks  []int32 // by slot
}

// NewFormula takes a valid formula, or a circuit in prenex form.
func NewFormula(problem qbf.Problem) (f *Formula, err error) {
	f = new(Formula)
	if c, isCircuit := problem.(*qbf.Circuit); isCircuit {
		f.circuit, f.prefix = c, c.Prefix
		f.clauses, err = c.Formula()
	} else {
		f.clauses = problem.(*qbf.Formula)
		f.prefix = engine.ClosedPrefix(f.clauses)
	}
	f.index = cnf.NewIndex(f.prefix, nil)
	f.blocks = make([]int32, f.index.Slots())
	for i, block := range f.prefix {
		for _, v := range block.Vars {
			f.blocks[f.index.Slot(v)] = int32(i)
		}
	}
	return f, err
}

// Prefix returns the closed prefix, which the formulas under the cubes keep.
func (f *Formula) Prefix() []qbf.Block { return f.prefix }

// Plain reports whether the formula is clauses without universals, which a proof refutes.
func (f *Formula) Plain() bool {
	return f.circuit == nil && !slices.ContainsFunc(f.prefix, func(b qbf.Block) bool { return b.Universal })
}

func (f *Formula) block(v int32) int32 { return f.blocks[f.index.Slot(v)] }

// goal returns the verdict that a variable's player is after.
func (f *Formula) goal(v int32) qbf.Verdict { return engine.WinFor(f.prefix[f.block(v)]) }

// valuation returns a function that gives 1 for a cube's literals, -1 for their opposites, and
// otherwise 0. It takes the variables of the prefix.
func (f *Formula) valuation(cube []int32) func(literal int32) int32 {
	values := make([]int32, f.index.Slots())
	for _, literal := range cube {
		values[f.index.Slot(cnf.Var(literal))] = cnf.WithSign(1, literal)
	}
	return func(literal int32) int32 { return values[f.index.Slot(cnf.Var(literal))] * cnf.WithSign(1, literal) }
}

// Under returns the problem that a cube leaves. The cube's variables are bound there, but not read.
func (f *Formula) Under(cube []int32) qbf.Problem {
	if f.circuit != nil {
		return f.circuitUnder(cube)
	}
	value, kept := f.valuation(cube), f.unsatisfied(cube)
	clauses := make([][]int32, len(kept))
	for i, id := range kept {
		clauses[i] = f.clauses.Clauses[id-1]
	}
	clauses = cnf.CloneClauses(clauses)
	for i, clause := range clauses {
		clauses[i] = slices.DeleteFunc(clause, func(literal int32) bool { return value(literal) < 0 })
	}
	return &qbf.Formula{Prefix: f.prefix, Clauses: clauses}
}

// unsatisfied lists the clauses that a cube leaves, counted from 1.
func (f *Formula) unsatisfied(cube []int32) (ids []proof.ID) {
	value := f.valuation(cube)
	for i, clause := range f.clauses.Clauses {
		if !slices.ContainsFunc(clause, func(literal int32) bool { return value(literal) > 0 }) {
			ids = append(ids, proof.ID(i+1))
		}
	}
	return ids
}

// circuitUnder puts a gate that is true before the others, and has that read instead of the cube.
func (f *Formula) circuitUnder(cube []int32) *qbf.Circuit {
	under, value := *f.circuit, f.valuation(cube)
	truth := int32(under.Vars + 1)
	replaced := func(literal int32) int32 {
		switch {
		case cnf.Var(literal) >= truth:
			return literal + cnf.WithSign(1, literal)
		case value(literal) != 0:
			return value(literal) * truth
		default:
			return literal
		}
	}
	under.Gates, under.Output = []qbf.Gate{{Op: qbf.And}}, replaced(under.Output)
	for _, gate := range f.circuit.Gates {
		gate.Inputs = slices.Clone(gate.Inputs)
		for i, literal := range gate.Inputs {
			gate.Inputs[i] = replaced(literal)
		}
		under.Gates = append(under.Gates, gate)
	}
	return &under
}
