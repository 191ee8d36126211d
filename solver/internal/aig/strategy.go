package aig

import "github.com/adsat-solver/adsat/solver/internal/race"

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

// MoveTo makes the circuit's further work and its memory count against another task. A task calls
// it before it works on a strategy that another one has built.
func (c *Circuit) MoveTo(task *race.Task) {
	c.Release()
	c.task = task
	c.account()
}
