// Package playbook turns what an engine has found into the winner's strategy.
//
// A book lists, for each of the winner's blocks, cases: a condition on the play so far, and the move
// to make when it holds. The first case that holds is played. Engines that learn cubes have their
// cases at hand. Those that expand have a tree of replies, and Follow finds each one's condition.
package playbook

import (
	"maps"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const choiceTicks = 40

// Choice gives an input a value: a constant, or a function of earlier inputs.
type Choice struct{ Input, Value aig.Lit }

// Move sets inputs of one block. Those that it leaves out do not matter.
type Move []Choice

// Constants returns the move that gives each input the value that holds reports.
func Constants(inputs []aig.Lit, holds func(input aig.Lit) bool) Move {
	move := make(Move, len(inputs))
	for i, input := range inputs {
		move[i] = Choice{input, aig.Constant(holds(input))}
	}
	return move
}

// Book collects the winner's cases. It builds their gates in the formula's circuit.
type Book struct {
	task      *race.Task
	formula   *aig.Formula
	universal bool            // the winner
	covered   map[int]aig.Lit // by block: some case so far holds
	options   map[aig.Lit][]option
}

// option is a value of an input, with the condition that its case is the first to hold.
type option struct{ value, when aig.Lit }

// New returns an empty book for the winner that a verdict names.
func New(task *race.Task, f *aig.Formula, verdict qbf.Verdict) *Book {
	return &Book{task: task, formula: f, universal: verdict == qbf.Unsat, covered: map[int]aig.Lit{}, options: map[aig.Lit][]option{}}
}

// Add appends a case to a block's. The condition may read both players' earlier inputs.
func (b *Book) Add(block int, when aig.Lit, move Move) {
	first := b.formula.And(when, b.covered[block].Not())
	if first == aig.False {
		return
	}
	b.covered[block] = b.formula.Or(b.covered[block], when)
	for _, choice := range move {
		b.options[choice.Input] = append(b.options[choice.Input], option{choice.Value, first})
	}
	b.task.Tick(choiceTicks * len(move))
}

// Strategy returns the functions, with input nodes as their variables.
func (b *Book) Strategy() *aig.Strategy {
	s := aig.NewStrategy(b.task)
	copier := aig.NewCopier(b.formula.Circuit, s.Circuit, func(input aig.Lit) aig.Lit {
		if b.formula.Universal(input.Var()) == b.universal {
			return aig.False
		}
		return s.Input(input.Var())
	})
	inputs := slices.Sorted(maps.Keys(b.options))
	for _, input := range inputs {
		copier.Alias(input, b.function(b.options[input]))
	}
	for _, input := range inputs {
		s.Functions[input.Var()] = copier.Copy(input)
	}
	return s
}

// function joins options that exclude each other. The commonest value needs no condition.
func (b *Book) function(options []option) aig.Lit {
	unless := map[aig.Lit][]aig.Lit{} // by value, the negated conditions
	common := options[0].value
	for _, o := range options {
		if unless[o.value] = append(unless[o.value], o.when.Not()); len(unless[o.value]) > len(unless[common]) {
			common = o.value
		}
	}
	b.task.Tick(choiceTicks * len(options))
	function := common
	for _, value := range slices.Sorted(maps.Keys(unless)) {
		if value != common {
			function = b.formula.Ite(b.formula.And(unless[value]...), function, value)
		}
	}
	return function
}
