package gates

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Both reductions replace a variable by a function that is, in every play, at least as good for its
// player as any other value. So the winner's strategy gains the functions of its own variables, and
// needs no change for the loser's: a loser who departs from them only does worse.

// legend keeps such functions in a circuit of its own, with the inputs of the formula.
type legend struct {
	circuit *aig.Circuit
	levels  []int32 // by input
	outer   qbf.Block
	entries [2][]entry // of the existentials, and of the universals
}

type entry struct {
	variable int32
	function aig.Lit
}

func newLegend(task *race.Task, f *aig.Formula, outer qbf.Block) legend {
	l := legend{circuit: aig.New(task), levels: slices.Clone(f.Levels), outer: outer}
	for range f.Levels[1:] {
		l.circuit.NewInput()
	}
	return l
}

// recorder returns a function that enters a variable's function in the given circuit. Only a
// certificate needs those of inner variables. The outer block must start at variable 1.
func (l *legend) recorder(task *race.Task, from *aig.Circuit) func(v, level int32, function aig.Lit) {
	copier := aig.NewCopier(from, l.circuit, func(input aig.Lit) aig.Lit { return input })
	return func(v, level int32, function aig.Lit) {
		if int(v) <= len(l.outer.Vars) || task.Settings().Certify {
			l.entries[level%2] = append(l.entries[level%2], entry{v, copier.Copy(function)})
		}
	}
}

// copierTo returns a copier into a strategy, in which input node n is the variable name(n).
func (l *legend) copierTo(s *aig.Strategy, player int32, name func(node int32) int32) *aig.Copier {
	return aig.NewCopier(l.circuit, s.Circuit, func(input aig.Lit) aig.Lit {
		if l.levels[input.Var()]%2 == player {
			return s.Functions[name(input.Var())]
		}
		return s.Input(name(input.Var()))
	})
}

// definitions leads from a formula to its circuit, whose inputs are the undefined variables.
type definitions struct {
	legend
	names []int32 // by input
}

func (d *definitions) Lift(task *race.Task, answer engine.Answer) engine.Answer {
	player := engine.Winner(answer.Verdict)
	return engine.Extend(task, answer, d.outer, func(s *aig.Strategy) {
		s.Rename(d.names)
		copier := d.copierTo(s, player, func(node int32) int32 { return d.names[node] })
		for _, e := range d.entries[player] {
			s.Functions[e.variable] = copier.Copy(e.function)
		}
	})
}

// substitutions leads from a circuit to one in which some inputs no longer occur. A function may
// read inputs that were replaced with it or later.
type substitutions struct{ legend }

func newSubstitutions(task *race.Task, f *aig.Formula) *substitutions {
	return &substitutions{newLegend(task, f, outerBlock(f))}
}

// outerBlock returns a circuit's first block, with nodes as variables.
func outerBlock(f *aig.Formula) (outer qbf.Block) {
	for node := int32(1); int(node) < len(f.Levels) && f.Universal(node) == f.Universal(1); node++ {
		outer = qbf.Block{Universal: f.Universal(node), Vars: append(outer.Vars, node)}
	}
	return outer
}

func (r *substitutions) record(task *race.Task, f *aig.Formula, replacements *aig.Table) {
	record := r.recorder(task, f.Circuit)
	for input, level := range f.Levels {
		if function, found := replacements.Get(cnf.Plain(int32(input))); found {
			record(int32(input), level, function)
		}
	}
}

func (r *substitutions) Lift(task *race.Task, answer engine.Answer) engine.Answer {
	player := engine.Winner(answer.Verdict)
	return engine.Extend(task, answer, r.outer, func(s *aig.Strategy) {
		copier := r.copierTo(s, player, func(node int32) int32 { return node })
		for _, e := range r.entries[player] {
			copier.Alias(cnf.Plain(e.variable), e.function)
		}
		for _, e := range r.entries[player] {
			s.Functions[e.variable] = copier.Copy(e.function)
		}
	})
}
