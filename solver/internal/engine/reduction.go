package engine

import "github.com/adsat-solver/adsat/solver/internal/race"

// Reduction is a step from a problem to a smaller one.
type Reduction interface {
	// Lift turns a decided answer for the smaller problem into one for the larger, evidence
	// included. It may change the answer's strategy, but not the reduction: calls may overlap. It
	// returns the zero Answer when the answer does not settle the larger problem.
	Lift(t *race.Task, answer Answer) Answer
}

// Stack lists the reductions that led to a problem, the first taken first. It is a Reduction itself.
type Stack []Reduction

// Push returns a stack with one more reduction. The receiver is unchanged, so branches may share it.
func (s Stack) Push(r Reduction) Stack { return append(s[:len(s):len(s)], r) }

// Lift takes an answer back through all the reductions, and keeps the name of its engine.
func (s Stack) Lift(t *race.Task, answer Answer) Answer {
	name := answer.Engine
	for i := len(s) - 1; i >= 0 && answer.Decided(); i-- {
		answer = s[i].Lift(t, answer)
	}
	answer.Engine = name
	return answer
}
