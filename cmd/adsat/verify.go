package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/internal/memory"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// evidenceHead is how much of the evidence tells its kind.
const evidenceHead = 4096

type verifyCommand struct {
	input   inputFlags
	options solver.Options
	limits  limits
}

func newVerifyCommand() *cli.Command {
	v := new(verifyCommand)
	command := &cli.Command{
		Use:   "verify FILE EVIDENCE",
		Short: "Check a result, a witness or a certificate",
		Long: `verify exits 0 only if EVIDENCE holds for FILE. It is a result with a witness, as adsat or another
solver printed it, or a file from --witness or --certificate; its content tells which. Either file
may be "-" for standard input. Evidence that fails is "not verified". At a limit it is "undecided".`,
		Example: `  adsat graph.adsat | adsat verify graph.adsat -
  adsat game.qdimacs --certificate game.aag; adsat verify game.qdimacs game.aag`,
		Args: cli.ExactArgs(2),
		RunE: func(_ *cli.Command, args []string) error { return v.run(args[0], args[1]) },
	}
	v.limits.addTo(command, "give up")
	v.input.addTo(command)
	return command
}

func (v *verifyCommand) run(problemPath, evidencePath string) error {
	if problemPath == "-" && evidencePath == "-" {
		return errors.New("FILE and EVIDENCE cannot both be standard input")
	}
	ctx, stop := v.limits.enforce(0, &v.options)
	defer stop(nil)
	v.input.memory, v.options.Warn = v.options.Memory, new(console).warn
	ifMemoryIsRefused(errorFarewell(fmt.Errorf("%w: %w", solver.ErrUndecided, memory.ErrLimit)))
	if err := v.options.Validate(); err != nil {
		return err
	}
	finding, err := unlessStopped(ctx, func() (string, error) { return v.verify(ctx, problemPath, evidencePath) })
	if wasStopped(ctx, err) {
		return fmt.Errorf("%w: %w", solver.ErrUndecided, context.Cause(ctx))
	}
	if err == nil {
		_, err = fmt.Println("c verified:", finding)
	}
	return err
}

// verify returns what the evidence proves.
func (v *verifyCommand) verify(ctx context.Context, problemPath, evidencePath string) (string, error) {
	file, err := v.input.readToSolve(problemPath, v.options.Warn)
	if err != nil {
		return "", err
	}
	source, name, err := openInput(evidencePath)
	if err != nil {
		return "", err
	}
	defer source.Close()
	evidence := bufio.NewReaderSize(source, evidenceHead)
	head, err := evidence.Peek(evidenceHead)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	kind, verdict := "certificate", qbf.Unknown
	switch {
	case dimacs.IsAIGER(head):
		var strategy *qbf.Strategy
		if strategy, err = dimacs.ReadAIGER(evidence, name, file.Problem); err == nil {
			verdict, err = v.options.VerifyStrategy(ctx, file.Problem, strategy)
		}
	case solver.IsProof(head):
		verdict, err = v.options.VerifyProof(ctx, file.Problem, evidence)
	default:
		var read dimacs.Result
		if read, err = dimacs.ReadResult(evidence, name, file.Problem); err == nil {
			kind, verdict = "witness", read.Verdict
			err = v.options.Verify(ctx, file.Problem, claimed(read))
		}
	}
	if err != nil && !errors.Is(err, solver.ErrUndecided) {
		err = fmt.Errorf("not verified: %w", err)
	}
	return fmt.Sprintf("the %s proves %v", kind, verdict), err
}

func claimed(read dimacs.Result) solver.Result {
	return solver.Result{Verdict: read.Verdict, Negations: read.Negations, Assignment: read.Assignment}
}
