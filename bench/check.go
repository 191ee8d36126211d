package bench

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

const (
	// leastCheckTime is what a check may take under a shorter time limit.
	leastCheckTime = 10 * time.Second
	// certificateHead is how much of a certificate tells its kind.
	certificateHead = 4096
)

// checker judges the evidence for one verdict.
type checker struct {
	problem qbf.Problem
	verdict qbf.Verdict
	timeout time.Duration // that of the search
	options solver.Options
}

// judge runs a check under the time limit, and returns its status and what went wrong.
func (c checker) judge(ctx context.Context, check func(context.Context) error) (status, reason string) {
	if c.timeout > 0 {
		c.timeout = max(c.timeout, leastCheckTime)
	}
	ctx, cancel := withTimeout(ctx, c.timeout)
	defer cancel()
	switch err := check(ctx); {
	case err == nil:
		return record.Valid, ""
	case errors.Is(err, solver.ErrUndecided):
		return record.Unchecked, ""
	default:
		return record.Invalid, err.Error()
	}
}

// certificate notes in an outcome how the check of a certificate went.
func (c checker) certificate(ctx context.Context, outcome *record.Outcome, check func(context.Context) error) {
	start := time.Now()
	status, reason := c.judge(ctx, check)
	outcome.Certificate, outcome.Reason, outcome.CheckSeconds = status, cmp.Or(outcome.Reason, reason), record.Seconds(time.Since(start))
}

// output judges the witness in adsat's output. The status is empty when there is no witness.
func (c checker) output(ctx context.Context, output io.Reader) (status, reason string) {
	result, err := dimacs.ReadResult(output, "output", c.problem)
	_, isGraph := c.problem.(*qbf.Graph)
	switch {
	case err != nil:
		return record.Invalid, err.Error()
	case result.Verdict != c.verdict:
		return record.Invalid, fmt.Sprintf("the exit code says %v and the output says %v", c.verdict, result.Verdict)
	case isGraph && c.verdict == qbf.Sat, !isGraph && len(result.Assignment) == 0:
		return "", ""
	}
	return c.judge(ctx, func(ctx context.Context) error { return c.witness(ctx, result) })
}

func (c checker) witness(ctx context.Context, result dimacs.Result) error {
	return c.options.Verify(ctx, c.problem, solver.Result{Verdict: result.Verdict, Negations: result.Negations, Assignment: result.Assignment})
}

// certificateFile judges what adsat has written for --certificate, if anything.
func (c checker) certificateFile(ctx context.Context, path string, outcome *record.Outcome) {
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close()
	c.certificate(ctx, outcome, func(ctx context.Context) error {
		proved, err := c.provedBy(ctx, bufio.NewReaderSize(file, certificateHead))
		if err == nil && proved != c.verdict {
			return fmt.Errorf("the certificate proves %v", proved)
		}
		return err
	})
}

func (c checker) provedBy(ctx context.Context, certificate *bufio.Reader) (qbf.Verdict, error) {
	switch head, _ := certificate.Peek(certificateHead); { // each reader reports an error itself
	case dimacs.IsAIGER(head):
		strategy, err := dimacs.ReadAIGER(certificate, "certificate", c.problem)
		if err != nil {
			return qbf.Unknown, err
		}
		return c.options.VerifyStrategy(ctx, c.problem, strategy)
	case solver.IsProof(head):
		return c.options.VerifyProof(ctx, c.problem, certificate)
	default:
		result, err := dimacs.ReadResult(certificate, "certificate", c.problem)
		if err != nil {
			return qbf.Unknown, err
		}
		return result.Verdict, c.witness(ctx, result)
	}
}

// withTimeout is context.WithTimeout, where 0 means no limit.
func withTimeout(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, timeout)
}
