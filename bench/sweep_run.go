package bench

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// sweepRun is a sweep at work in a folder.
type sweepRun struct {
	Sweep
	*runner
	past    map[record.GraphID]*pastGraph // as the folder held it at the start
	invalid atomic.Int64                  // certificates
}

// pastGraph sums up the attempts at one graph.
type pastGraph struct {
	record.Tries
	verdict string // empty if undecided
	// witnessed is an attempt whose witness is yet to be certified.
	witnessed *record.Graph
}

func (s *sweepRun) recall(g record.Graph) error {
	if s.past[g.GraphID] == nil {
		s.past[g.GraphID] = new(pastGraph)
	}
	s.note(s.past[g.GraphID], g)
	return s.settings().Conflict(g.Settings)
}

func (s *sweepRun) note(past *pastGraph, g record.Graph) {
	timeout := s.Timeout.Seconds()
	past.Add(g.Outcome, g.Settles(timeout, s.Solver.Restarts, s.Solver.Ticks), timeout)
	if g.Decided() {
		past.verdict = g.Verdict
	}
	if s.Certify && g.Witness != nil && g.Verdict == record.Unsat && g.Certificate != record.Valid {
		past.witnessed = &g
	}
}

// grid decides the graphs of every ensemble.
func (s *sweepRun) grid(ctx context.Context) error {
	settled := func(g sweepGraph) bool { return s.past[g.id()] != nil && s.past[g.id()].Settle(s.Certify) }
	return runAll(ctx, s.runner, s.graphs(s.runner, s.Ensembles), settled, func(ctx context.Context, g sweepGraph) error {
		result, err := s.attempt(ctx, g, s.GraphSeed(g.Ensemble, g.index))
		if err != nil {
			return err
		}
		return s.store(result)
	})
}

// attempt decides a graph, unless its witness is stored, and certifies the verdict if asked to.
func (s *sweepRun) attempt(ctx context.Context, g sweepGraph, seed uint64) (stored record.Graph, err error) {
	graph, err := g.Draw(seed)
	if err != nil {
		return stored, err
	}
	options := s.Solver
	options.Threads, options.Seed, options.Log, options.Certify = 1, seed, nil, s.Certify
	options.Warn = func(line string) {
		s.warn(fmt.Sprintf("graph %d with %d bits and %d clauses: %s", g.index, g.Bits, len(graph.Clauses), line))
	}
	var result solver.Result
	if past := s.past[g.id()]; past != nil && past.witnessed != nil {
		stored, result = *past.witnessed, solver.Result{Verdict: qbf.Unsat, Negations: past.witnessed.Witness}
		stored.Timeout = s.Timeout.Seconds()
	} else {
		stored = record.Graph{Header: s.header, Settings: s.settings(), GraphID: g.id(), Seed: seed}
		stored.MaxRestarts, stored.MaxTicks = s.Solver.Restarts, s.Solver.Ticks
		if result, err = s.decide(ctx, graph, options, &stored); err != nil {
			return stored, err
		}
	}
	if !s.Certify {
		return stored, nil
	}
	if stored.Certificate = record.Missing; result.Proof != nil || result.Verdict == qbf.Unsat {
		checker{timeout: s.Timeout}.certificate(ctx, &stored.Outcome, func(ctx context.Context) error { return options.Verify(ctx, graph, result) })
	}
	if stored.Certificate == record.Invalid {
		s.invalid.Add(1)
		options.Warn(fmt.Sprintf("the certificate for %s is invalid: %s", stored.Verdict, stored.Reason))
		stored.Verdict, stored.Witness = record.Unknown, nil
	}
	if stored.Certificate != record.Valid {
		err = context.Cause(ctx) // an interrupted attempt is no result
	}
	return stored, err
}

func (s *sweepRun) decide(ctx context.Context, graph *qbf.Graph, options solver.Options, stored *record.Graph) (solver.Result, error) {
	limited, cancel := withTimeout(ctx, s.Timeout)
	defer cancel()
	start := time.Now()
	result, err := solver.Solve(limited, graph, options)
	if err != nil {
		return result, err
	}
	stored.Outcome = record.Outcome{
		Verdict: result.Verdict.String(), Seconds: record.Seconds(time.Since(start)),
		Timeout: s.Timeout.Seconds(), Reason: result.Reason,
	}
	stored.DecidedBy, stored.Witness = result.Engine, result.Negations
	if annealing := result.Annealing; annealing != nil {
		stored.Restarts, stored.LeastComplexity = annealing.Restarts, &annealing.LeastComplexity
	}
	switch {
	case stored.Decided():
	case ctx.Err() != nil:
		return result, context.Cause(ctx) // an interrupted attempt is no result
	case limited.Err() != nil:
		stored.Limit = record.LimitTime
	case stored.MaxRestarts > 0 && stored.Restarts >= stored.MaxRestarts:
		stored.Limit = record.LimitRestarts
	case stored.MaxTicks > 0:
		stored.Limit = record.LimitTicks
	}
	return result, nil
}
