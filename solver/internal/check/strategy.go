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
	f, isFormula := problem.(*qbf.Formula)
	if !isFormula || s == nil {
		return qbf.Unknown, errors.New("it takes a formula and its strategy; a graph has none")
	}
	if err := s.Validate(); err != nil {
		return qbf.Unknown, err
	}
	g := newGame(engine.ClosedPrefix(f))
	verdict := g.claim(s)
	if verdict == qbf.Unknown {
		// No variable tells the side, so neither player has one, and the matrix is a constant.
		verdict = qbf.Sat
		if slices.ContainsFunc(f.Clauses, func(clause []int32) bool { return len(clause) == 0 }) {
			verdict = qbf.Unsat
		}
	}
	if err := g.legal(s, verdict); err != nil {
		return qbf.Unknown, err
	}
	p := newPlays(t, g, s, verdict)
	clauses := make([]int32, 0, len(f.Clauses))
	for _, clause := range f.Clauses {
		clauses = append(clauses, p.or(p.values(clause)))
	}
	if err := p.alwaysWon(clauses); err != nil {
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
