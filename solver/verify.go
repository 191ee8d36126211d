package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// ErrUndecided is wrapped by the error of a check that ran out of time or memory. Any other error
// of a check means that the evidence does not hold.
var ErrUndecided = check.ErrUndecided

// Verify is Options.Verify with the default options.
func Verify(ctx context.Context, problem qbf.Problem, result Result) error {
	return Options{}.Verify(ctx, problem, result)
}

// Verify returns nil only if the result has a witness or a certificate, and all that it has holds
// for the problem. An assignment that leaves variables out must win whatever their values are.
//
// No engine is taken at its word: where the game after an assignment needs a second solve, that
// solve's certificate is checked.
func (o Options) Verify(ctx context.Context, problem qbf.Problem, result Result) error {
	_, err := o.runCheck(ctx, problem, func(t *race.Task, problem qbf.Problem) (qbf.Verdict, error) {
		if result.Verdict == qbf.Unknown {
			return qbf.Unknown, errors.New("the verdict is UNKNOWN")
		}
		certified, witnessed := result.Strategy != nil || result.Proof != nil, result.Assignment != nil || result.Negations != nil
		if err := result.checkCertificates(t, problem); err != nil || certified && !witnessed {
			return result.Verdict, err
		}
		return result.Verdict, checkWitness(t, problem, result)
	})
	return err
}

// VerifyStrategy returns the verdict that a strategy proves for a formula.
func (o Options) VerifyStrategy(ctx context.Context, problem qbf.Problem, strategy *qbf.Strategy) (qbf.Verdict, error) {
	return o.runCheck(ctx, problem, func(t *race.Task, problem qbf.Problem) (qbf.Verdict, error) {
		return check.Strategy(t, problem, strategy)
	})
}

// VerifyProof returns the verdict that a written proof establishes: Unsat for DRAT or LRAT, and Sat
// for the proof of a graph, which a formula may encode. The format is told by the content.
func (o Options) VerifyProof(ctx context.Context, problem qbf.Problem, proof io.Reader) (qbf.Verdict, error) {
	return o.runCheck(ctx, problem, func(t *race.Task, problem qbf.Problem) (qbf.Verdict, error) {
		return check.Proof(t, problem, proof)
	})
}

// IsProof reports whether the first few kilobytes of a file look like a proof for VerifyProof.
func IsProof(head []byte) bool { return check.IsProof(head) }

func (o Options) runCheck(ctx context.Context, problem qbf.Problem, run func(*race.Task, qbf.Problem) (qbf.Verdict, error)) (qbf.Verdict, error) {
	problem, err := o.admit(problem)
	if err != nil {
		return qbf.Unknown, err
	}
	var verdict qbf.Verdict
	var fault error
	o.Certify = true
	finished, err := race.Run(ctx, o.config(), func(t *race.Task) bool {
		verdict, fault = run(t, problem)
		return true
	})
	switch {
	case finished && fault == nil:
		return verdict, nil
	case finished:
		return qbf.Unknown, fault
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	case err == nil:
		err = errors.New("internal error in the check")
	}
	return qbf.Unknown, fmt.Errorf("%w: %w", ErrUndecided, err)
}

func checkWitness(t *race.Task, problem qbf.Problem, result Result) error {
	switch g, isGraph := problem.(*qbf.Graph); {
	case isGraph && result.Assignment != nil || !isGraph && result.Negations != nil:
		return errors.New("a graph's witness is negations, and a formula's is an assignment")
	case isGraph && result.Verdict == qbf.Sat:
		return errors.New("a SAT verdict on a graph has no witness")
	case isGraph:
		return check.Negations(t, g, result.Negations)
	}
	move, err := check.Play(problem, result.Verdict, result.Assignment)
	if err != nil {
		return err
	}
	if !move.Deep() {
		return move.Check(t)
	}
	var rest Result
	checked := Options{Check: true}
	if checked.solve(t, checked.newRun(), move.Rest, &rest); rest.Verdict == qbf.Unknown {
		return fmt.Errorf("%w: %s", ErrUndecided, cmp.Or(rest.Reason, "no engine decides the formula that the assignment leaves"))
	}
	return move.Expect(rest.Verdict)
}
