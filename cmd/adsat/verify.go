package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/solver"
)

func newVerifyCommand() *cli.Command {
	var input inputFlags
	var timeout durationFlag
	command := &cli.Command{
		Use:   "verify FILE RESULT",
		Short: "Check that a result's witness holds",
		Long: `verify exits 0 only if RESULT has a witness and it holds for FILE. RESULT is what adsat printed,
in any form, or a file from --witness. Either may be "-" for standard input.`,
		Example: "  adsat graph.adsat | adsat verify graph.adsat -",
		Args:    cli.ExactArgs(2),
		RunE: func(_ *cli.Command, args []string) error {
			if args[0] == "-" && args[1] == "-" {
				return errors.New("FILE and RESULT cannot both be standard input")
			}
			ctx, stop := stoppable(timeout)
			defer stop(nil)
			claim, err := unlessStopped(ctx, func() (claim, error) { return readClaim(input, args[0], args[1]) })
			if err != nil {
				return err
			}
			if err := solver.Verify(ctx, claim.file.Problem, claim.result); err != nil {
				return fmt.Errorf("not verified: %w", err)
			}
			_, err = fmt.Fprintf(os.Stdout, "c verified: the witness proves %v\n", claim.result.Verdict)
			return err
		},
	}
	command.Flags().Var(&timeout, "timeout", "give up after this many seconds (10, 0.5) or this long (2m)")
	input.addTo(command)
	return command
}

// claim is a problem with a result that has yet to be checked.
type claim struct {
	file   *dimacs.File
	result solver.Result
}

func readClaim(input inputFlags, problemPath, resultPath string) (claim, error) {
	file, err := input.read(problemPath, new(console).warn)
	if err != nil {
		return claim{}, err
	}
	source, name, err := openInput(resultPath)
	if err != nil {
		return claim{}, err
	}
	defer source.Close()
	read, err := dimacs.ReadResult(source, name, file.Problem)
	return claim{file, claimed(read)}, err
}

func claimed(read dimacs.Result) solver.Result {
	return solver.Result{Verdict: read.Verdict, Negations: read.Negations, Assignment: read.Assignment}
}
