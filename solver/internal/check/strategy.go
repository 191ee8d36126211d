package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Strategy returns the verdict that a strategy proves.
//
// The functions must be one player's, read only earlier variables of the other, and win every
// play. The last is a SAT problem: the functions' gates, with the matrix lost.
func Strategy(t *race.Task, problem qbf.Problem, s *qbf.Strategy) (qbf.Verdict, error) {
	if s == nil {
		return qbf.Unknown, errors.New("no strategy given")
	}
	if err := s.Validate(); err != nil {
		return qbf.Unknown, err
	}
	switch p := problem.(type) {
	case *qbf.Formula:
		return newGame(engine.ClosedPrefix(p)).check(t, s, func(plays *plays) []int32 { return plays.ofClauses(p.Clauses) })
	case *qbf.Circuit:
		return newGame(p.Prefix).check(t, s, func(plays *plays) []int32 { return plays.ofCircuit(p) })
	}
	return qbf.Unknown, errors.New("a strategy is no certificate for a clause graph")
}

// StrategyOfRefuted is Strategy for clauses that are known to have no model. Every play is then lost,
// so the SAT problem, which would be those clauses again, is left out.
func StrategyOfRefuted(f *qbf.Formula, s *qbf.Strategy) error {
	if err := s.Validate(); err != nil {
		return err
	}
	return newGame(engine.ClosedPrefix(f)).legal(s, qbf.Unsat)
}

// check is Strategy, for a matrix that gives its conjuncts' values in all plays.
func (g *game) check(t *race.Task, s *qbf.Strategy, matrix func(*plays) []int32) (qbf.Verdict, error) {
	verdict := g.claim(s)
	if len(g.prefix) == 0 { // the matrix is a constant
		if slices.Contains(matrix(newPlays(t, g, s, verdict)), -always) {
			return qbf.Unsat, nil
		}
		return qbf.Sat, nil
	}
	if err := g.legal(s, verdict); err != nil {
		return qbf.Unknown, err
	}
	p := newPlays(t, g, s, verdict)
	if err := p.alwaysWon(matrix(p)); err != nil {
		return qbf.Unknown, err
	}
	return verdict, nil
}

// game tells who sets each variable, and when.
type game struct {
	prefix []qbf.Block
	index  *cnf.Index
	depths []int32 // by slot: one more than the block's index, or 0 for a variable that is not bound
}

func newGame(prefix []qbf.Block) *game {
	g := &game{prefix: prefix, index: cnf.NewIndex(prefix, nil)}
	g.depths = make([]int32, g.index.Slots())
	for i, block := range prefix {
		for _, v := range block.Vars {
			g.depths[g.index.Slot(v)] = int32(i + 1)
		}
	}
	return g
}

func (g *game) depth(v int32) int32 { return g.depths[g.index.Slot(v)] }

// goal returns the verdict that v's player is after, or Unknown for a variable that is not bound.
func (g *game) goal(v int32) qbf.Verdict {
	if g.depth(v) == 0 {
		return qbf.Unknown
	}
	return engine.WinFor(g.prefix[g.depth(v)-1])
}

// claim returns the verdict that the strategy is meant for, or Unknown if nothing is bound.
func (g *game) claim(s *qbf.Strategy) qbf.Verdict {
	for _, output := range s.Outputs {
		if goal := g.goal(output.Var); goal != qbf.Unknown {
			return goal
		}
	}
	// A player who sets nothing is the opponent of whoever does.
	for _, v := range s.Inputs {
		if goal := g.goal(v); goal != qbf.Unknown {
			return opposite(goal)
		}
	}
	if len(g.prefix) > 0 {
		return opposite(engine.WinFor(g.prefix[0]))
	}
	return qbf.Unknown
}

func opposite(verdict qbf.Verdict) qbf.Verdict { return qbf.Sat + qbf.Unsat - verdict }

// legal returns an error unless the winner could play the strategy.
func (g *game) legal(s *qbf.Strategy, verdict qbf.Verdict) error {
	latest := append(make([]int32, 1, 1+len(s.Inputs)+len(s.Gates)), s.Inputs...) // by node: its deepest input
	for _, v := range s.Inputs {
		if g.goal(v) == verdict {
			return fmt.Errorf("variable %d is an input, but the winner sets it", v)
		}
	}
	for _, gate := range s.Gates {
		left, right := latest[gate[0]/2], latest[gate[1]/2]
		if g.depth(right) > g.depth(left) {
			left = right
		}
		latest = append(latest, left)
	}
	for _, output := range s.Outputs {
		switch read := latest[output.Literal/2]; {
		case g.goal(output.Var) == opposite(verdict):
			return fmt.Errorf("variable %d is an output, but the loser sets it", output.Var)
		case g.goal(output.Var) == verdict && g.depth(read) > g.depth(output.Var):
			return fmt.Errorf("the function of variable %d reads variable %d, which is bound later", output.Var, read)
		}
	}
	return nil
}
