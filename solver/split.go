package solver

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/portfolio"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/split"
)

const mostJobs = 100_000

// Plan cuts one problem into jobs, numbered from 1, that may run in any order and on any machine. It
// travels as JSON. Its methods take the same problem as Split did, and ignore Options.Engine.
type Plan struct {
	stored struct {
		split.Plan
		Seed uint64
	}
}

// Split plans at least one job, and at most the given number. Options.Seed and Options.Certify hold
// for all of them.
func Split(ctx context.Context, problem qbf.Problem, jobs int, options Options) (*Plan, error) {
	if jobs < 1 || jobs > mostJobs {
		return nil, fmt.Errorf("the number of jobs must lie between 1 and %d", mostJobs)
	}
	p := new(Plan)
	err := options.onSplit(ctx, problem, func(t *race.Task, s split.Problem) error {
		plan, err := s.Cut(t, jobs)
		p.stored.Plan, p.stored.Seed = *plan, options.Seed
		return err
	})
	if err != nil {
		return nil, err
	}
	return p, nil
}

// Jobs returns the number of jobs.
func (p *Plan) Jobs() int { return p.stored.Jobs }

// Divides reports whether the jobs share out the work. If not, each searches a whole graph with a seed
// of its own, which speeds up only the finding of a witness.
func (p *Plan) Divides() bool { return p.stored.Tree != nil || p.stored.Crowns != nil }

// MarshalJSON stores the plan.
func (p *Plan) MarshalJSON() ([]byte, error) { return json.Marshal(p.stored) }

// UnmarshalJSON undoes MarshalJSON.
func (p *Plan) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &p.stored) }

// Outcome is what a job has found.
type Outcome struct{ found *split.Outcome }

// Decisive reports whether Join needs no other outcome.
func (o *Outcome) Decisive() bool { return o.found.Decisive }

// Write stores the outcome for Join. It may be called once.
func (o *Outcome) Write(w io.Writer) error { return o.found.Write(w) }

// Run does one job. If that reaches a limit, the error wraps ErrUndecided.
func (p *Plan) Run(ctx context.Context, problem qbf.Problem, job int, options Options) (*Outcome, error) {
	if job < 1 || job > p.Jobs() {
		return nil, fmt.Errorf("there is no job %d, only 1 to %d", job, p.Jobs())
	}
	options.Certify, options.Check, options.Seed = p.stored.Certify, false, rand.NewPCG(p.stored.Seed, uint64(job)).Uint64()
	o := new(Outcome)
	err := options.onSplit(ctx, problem, func(t *race.Task, s split.Problem) (err error) {
		if o.found, err = s.Run(t, &p.stored.Plan, job-1); err == nil && o.found == nil {
			err = fmt.Errorf("%w: the engines gave up", ErrUndecided)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return o, nil
}

// Join returns the result that the stored outcomes establish, as Solve would: Unknown if a needed
// job is not among them. It checks witnesses, but takes it on trust that each outcome is that job's.
func (p *Plan) Join(ctx context.Context, problem qbf.Problem, stored map[int]*io.SectionReader, options Options) (Result, error) {
	outcomes := map[int]*split.Outcome{}
	for job, r := range stored {
		var err error
		if outcomes[job-1], err = split.ReadOutcome(r); err != nil {
			return Result{}, fmt.Errorf("the outcome of job %d: %w", job, err)
		}
	}
	const uncertified = "the jobs were not asked to keep certificates"
	lacking := !p.stored.Certify && options.Certify
	if !p.stored.Certify && options.Check {
		return Result{Reason: "not checked: " + uncertified}, nil
	}
	options.Certify = options.Certify && p.stored.Certify
	var result Result
	err := options.onSplit(ctx, problem, func(t *race.Task, s split.Problem) error {
		answer, err := s.Join(t, &p.stored.Plan, outcomes)
		if err != nil {
			return err
		}
		if !answer.Decided() {
			result.Reason = fmt.Sprintf("only %d of %d jobs are decided", len(stored), p.Jobs())
		} else if err := portfolio.CheckWitness(t, s.Input, answer); err != nil {
			result.Reason = "a job's witness is not verified: " + err.Error()
		} else {
			options.conclude(t, s.Input, s.Graph, answer, &result)
		}
		return nil
	})
	switch {
	case errors.Is(err, ErrUndecided):
		result.Reason = err.Error()
	case err != nil:
		return Result{}, err
	case lacking:
		result.Reason = cmp.Or(result.Reason, uncertified)
	}
	return result, nil
}

// onSplit runs work on a problem that is ready to be cut. A limit makes it ErrUndecided.
func (o Options) onSplit(ctx context.Context, problem qbf.Problem, work func(*race.Task, split.Problem) error) error {
	problem, err := o.admit(problem)
	if err != nil {
		return err
	}
	var fault error
	finished, err := race.Run(ctx, o.config(), func(t *race.Task) bool {
		var s split.Problem
		if s, fault = split.Prepare(t, problem); fault == nil {
			fault = work(t, s)
		}
		return true
	})
	switch {
	case err != nil && (!finished || errors.Is(fault, ErrUndecided)):
		return fmt.Errorf("%w: %s", ErrUndecided, interruption(ctx, err))
	case !finished:
		return errors.New("internal error")
	default:
		return fault
	}
}
