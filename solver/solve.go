// Package solver decides clause graphs and quantified formulas: it races engines, checks the
// winner's witness against the problem as given, and on request gives a certificate.
package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/portfolio"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Result is a verdict with its evidence.
type Result struct {
	Verdict qbf.Verdict
	// Negations makes a graph unsatisfiable. It comes with every Unsat verdict on a graph.
	Negations qbf.Negations
	// Assignment has a literal for each variable of a formula's outermost block, when that
	// block's player wins.
	Assignment []int32
	// Engine names the engine that decided the problem.
	Engine string
	// Reason says why the verdict is Unknown, or why a certificate that was asked for is missing.
	Reason string
	// Annealing is set when the engine "anneal" or "improved" was asked for and has counted models.
	Annealing *Annealing

	// Strategy is the certificate of a verdict on a formula, unless that is Sat and encodes a graph.
	Strategy *qbf.Strategy
	// Proof is the certificate of a Sat graph, given as such or encoded. An Unsat formula without
	// universals has one beside its Strategy. An Unsat graph's certificate is its Negations.
	Proof *Proof
}

// Annealing holds the paper's observables for one graph.
type Annealing struct {
	// LeastComplexity is the lowest log2(models+1)/N that any negations tried have left.
	LeastComplexity float64
	// Restarts counts the runs begun. After a witness it is the paper's r_G.
	Restarts int
}

// Solve decides a problem. When ctx ends it stops its engines and returns the verdict Unknown; no
// goroutine outlives the call. An error means invalid options, an invalid problem, or a circuit that
// Prenex refuses.
//
// A witness has been checked against the problem, unless the prefix is deeper than two blocks:
// that takes Options.Check, or Verify.
func Solve(ctx context.Context, problem qbf.Problem, options Options) (Result, error) {
	problem, err := options.admit(problem)
	if err != nil {
		return Result{}, err
	}
	run := options.newRun()
	var result Result
	config := options.config()
	config.Ticks = options.Ticks
	finished, err := race.Run(ctx, config, func(t *race.Task) bool {
		options.solve(t, run, problem, &result)
		return true
	})
	if least, restarts, counted := run.Record.Read(); counted {
		result.Annealing = &Annealing{LeastComplexity: least, Restarts: restarts}
	}
	switch {
	case result.Reason != "" || result.Verdict != qbf.Unknown && (finished || result.Strategy != nil):
	case err != nil:
		result.Reason = interruption(ctx, err)
	case !finished:
		result.Reason = "internal error"
	case run.Misfit != "":
		result.Reason = fmt.Sprintf("engine %s does not apply: it needs %s", run.Engine.Name, run.Misfit)
	default:
		result.Reason = fmt.Sprintf("engine %s gave up", run.Engine.Name)
	}
	return result, nil
}

func (o Options) solve(t *race.Task, run *portfolio.Run, problem qbf.Problem, result *Result) {
	answer := run.Solve(t, problem)
	o.conclude(t, problem, run.Graph, answer, result)
}

// conclude fills in the result step by step, so that a verdict outlasts a stop during the work on
// its certificate. Under Check, the result is given only once it has been checked.
func (o Options) conclude(t *race.Task, problem qbf.Problem, graph *qbf.Graph, answer engine.Answer, result *Result) {
	if !answer.Decided() {
		return
	}
	found := result
	if o.Check {
		found = new(Result)
	}
	*found = Result{Verdict: answer.Verdict, Negations: answer.Negations, Assignment: answer.Assignment, Engine: answer.Engine}
	if t.Settings().Certify {
		found.certify(t, problem, graph, answer)
	}
	if !o.Check {
		return
	}
	if found.Reason != "" {
		result.Reason = "not checked: " + found.Reason
	} else if err := found.checkCertificates(t, problem); err != nil {
		result.Reason = "not checked: " + err.Error()
	} else {
		*result = *found
	}
}

// interruption says why a run was cut short.
func interruption(ctx context.Context, err error) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "time limit reached"
	case errors.Is(err, context.Canceled):
		return context.Cause(ctx).Error()
	default:
		return err.Error()
	}
}
