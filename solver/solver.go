// Package solver decides clause graphs and quantified formulas: it chooses engines, races them,
// and checks the winner's witness against the problem as given.
package solver

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/paper"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Options configures Solve. The zero value races the fitting engines on all cores.
type Options struct {
	// Engine is the name of one of Engines. Empty means "auto".
	Engine string
	// Threads is the number of cores to use; 0 means all that the process may use.
	Threads int
	// Memory bounds the resident size of the whole process, in bytes; 0 means no bound.
	Memory int64
	// Seed drives the stochastic engines. With one thread, a seed always gives the same result.
	Seed uint64

	// Iterations, Restarts and Chunks are the paper's I, R and ΔM, for the engines "anneal" and
	// "improved". Zero picks the default, which for Restarts is to go on until the context ends.
	Iterations, Restarts, Chunks int

	// Log receives lines of progress, and Warn receives faults that the run survives. Either may
	// be nil. Their calls never overlap, and none is made after Solve returns.
	Log, Warn func(line string)
}

// Result is a verdict with its witness.
type Result struct {
	Verdict qbf.Verdict
	// Negations makes a graph unsatisfiable. It comes with every Unsat verdict on a graph.
	Negations qbf.Negations
	// Assignment has a literal for each variable of a formula's outermost block, when that
	// block's player wins.
	Assignment []int32
	// Engine names the engine that decided the problem.
	Engine string
	// Reason says why the verdict is Unknown.
	Reason string
	// Annealing is set when the engine "anneal" or "improved" was asked for and has counted models.
	Annealing *Annealing
}

// Annealing holds the paper's observables for one graph.
type Annealing struct {
	// LeastComplexity is the lowest log2(models+1)/N that any negations tried have left.
	LeastComplexity float64
	// Restarts counts the runs begun. After a witness it is the paper's r_G.
	Restarts int
}

// Solve decides a problem. It returns as soon as ctx ends, with the verdict Unknown. An error
// means an invalid problem or invalid options.
//
// A witness has been checked against the problem, unless the prefix is deeper than two blocks:
// there the check is a second solve, which Verify makes.
func Solve(ctx context.Context, problem qbf.Problem, options Options) (Result, error) {
	chosen, err := options.validate(problem)
	if err != nil {
		return Result{}, err
	}
	s := &search{options: options}
	answer, err := race.Run(ctx, options.config(), func(t *race.Task) engine.Answer {
		if g, isGraph := problem.(*qbf.Graph); isGraph {
			return s.solveGraph(t, chosen, g)
		}
		return s.solveFormula(t, chosen, problem.(*qbf.Formula))
	})
	result := Result{Verdict: answer.Verdict, Negations: answer.Negations, Assignment: answer.Assignment}
	if least, restarts, counted := s.annealing.Read(); counted {
		result.Annealing = &Annealing{LeastComplexity: least, Restarts: restarts}
	}
	switch {
	case answer.Decided():
		result.Engine = answer.Engine
	case errors.Is(err, context.DeadlineExceeded):
		result.Reason = "time limit reached"
	case errors.Is(err, context.Canceled):
		result.Reason = context.Cause(ctx).Error()
	case err != nil:
		result.Reason = err.Error()
	default:
		result.Reason = fmt.Sprintf("engine %s gave up or does not apply", chosen.name)
	}
	return result, nil
}

// search is the state of one call of Solve.
type search struct {
	options   Options
	annealing paper.Record
}

func (o Options) validate(problem qbf.Problem) (*engineRow, error) {
	if min(int64(o.Threads), o.Memory, int64(o.Iterations), int64(o.Restarts), int64(o.Chunks)) < 0 {
		return nil, errors.New("threads, memory, iterations, restarts and chunks must not be negative")
	}
	chosen, err := findEngine(o.Engine)
	if err != nil {
		return nil, err
	}
	return chosen, validate(problem)
}

func validate(problem qbf.Problem) error {
	if problem == nil || problem == (*qbf.Graph)(nil) || problem == (*qbf.Formula)(nil) {
		return errors.New("no problem given")
	}
	return problem.Validate()
}

func (o Options) config() race.Config {
	config := race.Config{Threads: o.Threads, Memory: o.Memory, Seed: o.Seed, Log: o.Log, Warn: o.Warn}
	if config.Threads == 0 {
		config.Threads = runtime.GOMAXPROCS(0)
	}
	return config
}
