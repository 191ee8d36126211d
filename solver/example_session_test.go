package solver_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// pile is a game: two players in turn take one token or two, and who takes the last one wins.
type pile int32

// takesTwo is the move of a turn, counted from 0.
func (p pile) takesTwo(turn int32) int32 { return 1 + turn*int32(p+1) }

// left must hold if that many tokens are left after the turn.
func (p pile) left(turn, tokens int32) int32 { return p.takesTwo(turn) + tokens }

// addTurn adds a move, and the position that follows from it. The odd turns are the opponent's.
func (p pile) addTurn(s *solver.Session, turn int32) error {
	opponent := turn%2 == 1
	var position qbf.Block
	for tokens := range int32(p) {
		position.Vars = append(position.Vars, p.left(turn, tokens+1))
	}
	err := errors.Join(s.AddBlock(qbf.Block{Universal: opponent, Vars: []int32{p.takesTwo(turn)}}), s.AddBlock(position))
	for tokens := int32(p); tokens > 0 && (turn > 0 || tokens == int32(p)); tokens-- {
		for more, otherMove := range []int32{p.takesTwo(turn), -p.takesTwo(turn)} {
			clause := []int32{otherMove}
			if turn > 0 {
				clause = append(clause, -p.left(turn-1, tokens))
			}
			if rest := tokens - 1 - int32(more); rest > 0 {
				err = errors.Join(err, s.AddClause(append(clause, p.left(turn, rest))...))
			} else if opponent {
				err = errors.Join(err, s.AddClause(clause...))
			}
		}
	}
	return err
}

// deepen adds turns until the first player can end the game within them, and returns their number.
func (p pile) deepen(s *solver.Session, solve func() (solver.Result, error)) (int32, solver.Result, error) {
	for turn := int32(0); ; turn++ {
		err := p.addTurn(s, turn)
		s.Push() // the goal holds for this depth only
		for tokens := range int32(p) {
			err = errors.Join(err, s.AddClause(-p.left(turn, tokens+1)))
		}
		result, solveErr := solve()
		if err = errors.Join(err, solveErr, s.Pop()); err != nil || result.Verdict != qbf.Unsat {
			return turn + 1, result, err
		}
	}
}

func ExampleSession() {
	s, err := solver.NewSession(solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	turns, result, err := pile(11).deepen(s, func() (solver.Result, error) { return s.Solve(context.Background()) })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, "in", turns, "turns; begin by taking two:", result.Assignment[0] > 0)
	// Output: SAT in 7 turns; begin by taking two: true
}

func ExampleSession_Failed() {
	ctx := context.Background()
	s, err := solver.NewSession(solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	// With 1 true and 3 false, the universal 4 has a value that leaves 5 none.
	err = errors.Join(
		s.AddBlock(qbf.Block{Vars: []int32{1, 2, 3}}),
		s.AddBlock(qbf.Block{Universal: true, Vars: []int32{4}}),
		s.AddBlock(qbf.Block{Vars: []int32{5}}),
		s.AddClause(-1, 4, 5),
		s.AddClause(3, 4, -5),
	)
	result, solveErr := s.Solve(ctx, 1, 2, -3)
	failed, failedErr := s.Failed(ctx)
	fmt.Println(result.Verdict, failed, errors.Join(err, solveErr, failedErr))
	// Output: UNSAT [1 -3] <nil>
}
