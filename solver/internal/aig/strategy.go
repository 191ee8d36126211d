package aig

import (
	"maps"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Strategy gives the variables of a formula's winner as functions of the loser's: Skolem functions
// for a true formula, Herbrand functions for a false one. A function may read only variables that
// are bound before its own. A winner's variable without a function is false.
type Strategy struct {
	*Circuit
	// Inputs holds the input of each variable of the loser that is read, and Functions the function
	// of each variable of the winner. Range over their sorted keys, so that runs repeat.
	Inputs, Functions map[int32]Lit
}

// NewStrategy returns the strategy that sets every variable false.
func NewStrategy(task *race.Task) *Strategy {
	return &Strategy{Circuit: New(task), Inputs: map[int32]Lit{}, Functions: map[int32]Lit{}}
}

// ConstantStrategy returns the strategy that makes one move, whatever the loser does.
func ConstantStrategy(task *race.Task, move []int32) *Strategy {
	s := NewStrategy(task)
	for _, literal := range move {
		if literal > 0 {
			s.Functions[literal] = True
		}
	}
	return s
}

// Input returns the input of a variable of the loser, and adds it at its first use.
func (s *Strategy) Input(v int32) Lit {
	input, found := s.Inputs[v]
	if !found {
		input = s.NewInput()
		s.Inputs[v] = input
	}
	return input
}

// Rename gives every variable v the name names[v].
func (s *Strategy) Rename(names []int32) {
	renamed := func(table map[int32]Lit) map[int32]Lit {
		fresh := make(map[int32]Lit, len(table))
		for v, l := range table {
			fresh[names[v]] = l
		}
		return fresh
	}
	s.Inputs, s.Functions = renamed(s.Inputs), renamed(s.Functions)
}

// CopierTo returns a copier from the strategy's circuit to another, in which value gives the image
// of each variable that is read.
func (s *Strategy) CopierTo(to *Circuit, value func(v int32) Lit) *Copier {
	variables := make(map[Lit]int32, len(s.Inputs))
	for v, input := range s.Inputs {
		variables[input] = v
	}
	return NewCopier(s.Circuit, to, func(input Lit) Lit { return value(variables[input]) })
}

// Merge adds the functions of another strategy, which it only reads.
func (s *Strategy) Merge(other *Strategy) {
	s.copyFunctions(other, other.CopierTo(s.Circuit, s.Input))
}

// Resolve composes the functions, so that they may be written in terms of each other, without a
// cycle: where a variable has both an input and a function, the function replaces the input. It
// then drops unused gates and inputs, which leaves literals held elsewhere void.
func (s *Strategy) Resolve() {
	fresh := NewStrategy(s.task)
	copier := s.CopierTo(fresh.Circuit, fresh.Input)
	for v, input := range s.Inputs {
		if function, found := s.Functions[v]; found {
			copier.Alias(input, function)
		}
	}
	fresh.copyFunctions(s, copier)
	s.Release()
	*s = *fresh
}

func (s *Strategy) copyFunctions(other *Strategy, copier *Copier) {
	for _, v := range slices.Sorted(maps.Keys(other.Functions)) {
		s.Functions[v] = copier.Copy(other.Functions[v])
	}
}

// MoveTo makes the circuit's further work and its memory count against another task. A task calls
// it before it works on a strategy that another one has built.
func (c *Circuit) MoveTo(task *race.Task) {
	c.Release()
	c.task, c.memory = task, task.NewAccount()
	c.account()
}
