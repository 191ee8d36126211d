package solver

import (
	"context"
	"errors"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/incremental"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Session decides a formula that changes between calls, and reuses what earlier calls have learnt.
// Make one with NewSession, and use it from one goroutine at a time. It needs no closing. A method
// that returns an error leaves the formula as it was, and none keeps the caller's slices.
//
// The formula is read as a qbf.Formula is: variables that no block binds are outermost
// existentials, empty blocks do not count, and neighbours with the same quantifier count as one.
type Session struct {
	config race.Config
	state  *incremental.Session
}

// NewSession returns a session on the empty formula. A call that its kept solvers do not settle at
// once also goes to the options' engine, from scratch. Sessions make no certificates: for one,
// pass Formula to Solve.
func NewSession(options Options) (*Session, error) {
	if options.Certify || options.Check {
		return nil, errors.New("a session makes no certificates: pass its Formula to Solve")
	}
	if err := options.Validate(); err != nil {
		return nil, err
	}
	scratch := func(t *race.Task, f *qbf.Formula) engine.Answer { return options.newRun().Solve(t, f) }
	return &Session{options.config(), incremental.New(scratch)}, nil
}

// AddBlock adds an innermost block. Its variables must be new to the session.
func (s *Session) AddBlock(block qbf.Block) error { return s.InsertBlock(s.state.Blocks(), block) }

// InsertBlock adds a block in front of the one that has the index, counted from 0 among those added.
// If that puts more alternations in front of any variable, the session forgets what it has learnt.
func (s *Session) InsertBlock(index int, block qbf.Block) error {
	return s.state.InsertBlock(index, block)
}

// AddVars adds new variables to the block that has the index.
func (s *Session) AddVars(index int, vars ...int32) error { return s.state.AddVars(index, vars) }

// AddClause adds a clause, which stays until the latest open Push is popped. Variables that are new
// to the session become free, and cannot be bound later.
func (s *Session) AddClause(literals ...int32) error { return s.state.AddClause(literals) }

// Push opens a frame for clauses.
func (s *Session) Push() { s.state.Push() }

// Pop removes the clauses added since the latest open Push. Blocks and variables stay.
func (s *Session) Pop() error { return s.state.Pop() }

// Formula returns a copy of the present formula. Free variables, if any, have a first block of their own.
func (s *Session) Formula() *qbf.Formula { return s.state.Snapshot() }

// Solve decides the formula with some variables of its outermost block fixed, for this call only.
// If that block's player wins, Result.Assignment is a winning move that has all the assumptions;
// if not, Failed tells which are to blame. When ctx ends the verdict is Unknown, and a later call
// goes on from what this one has learnt. An error means invalid assumptions.
//
// Result.Engine is "incremental" for the kept solvers and "recall" for an earlier result that still
// holds. Their witnesses get no second check, which Verify can make.
func (s *Session) Solve(ctx context.Context, assumptions ...int32) (Result, error) {
	if err := s.state.Assume(assumptions); err != nil {
		return Result{}, err
	}
	var answer engine.Answer
	err := s.run(ctx, func(t *race.Task) { answer = s.state.Solve(t) })
	switch {
	case answer.Decided():
		return Result{Verdict: answer.Verdict, Assignment: answer.Assignment, Engine: answer.Engine}, nil
	case err != nil:
		return Result{Reason: interruption(ctx, err)}, nil
	default:
		return Result{Reason: "internal error"}, nil
	}
}

// Failed returns assumptions of the last Solve that are enough for the outermost block's player to
// lose: for Unsat if the block is existential, and for Sat if it is universal. They need not be the
// fewest. If an engine won that call, finding them takes a bounded number of further calls; when ctx
// cuts those short, more assumptions are left in. It is an error if the player did not lose, or if
// the formula has changed since.
func (s *Session) Failed(ctx context.Context) ([]int32, error) {
	if s.state.CanNarrow() {
		_ = s.run(ctx, s.state.Narrow) // whatever stops it, what it leaves is enough
	}
	return s.state.Failed()
}

func (s *Session) run(ctx context.Context, work func(*race.Task)) error {
	_, err := race.Run(ctx, s.config, func(t *race.Task) bool {
		work(t)
		return true
	})
	if errors.Is(err, race.ErrMemory) {
		s.state.DropSearch()
	}
	return err
}
