package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"sync"

	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/internal/memory"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

// allFlag is the most witnesses to list, or 0 when --all was not given.
type allFlag int64

const everyWitness = "0"

func (a *allFlag) Set(text string) error {
	most, err := strconv.ParseUint(text, 10, 63)
	if err != nil {
		return errors.New("want the most to list, or 0 for no bound")
	}
	if *a = allFlag(most); most == 0 {
		*a = math.MaxInt64
	}
	return nil
}

func (*allFlag) String() string { return "" }

func (*allFlag) Type() string { return "N" }

// lister prints witnesses until it is closed. The search may outlive that by a moment.
type lister struct {
	*solveCommand
	listing *dimacs.Listing

	mu      sync.Mutex
	verdict qbf.Verdict
	count   int64
	closed  bool
	err     error
}

// listAll is --all. Once a witness is out the verdict stands, however the list ends.
func (s *solveCommand) listAll(ctx context.Context, file *dimacs.File) error {
	over, err := file.Listed()
	if err != nil {
		return err
	}
	l := &lister{solveCommand: s}
	if l.listing, err = dimacs.NewListing(os.Stdout, file, s.output.style()); err != nil {
		return err
	}
	result, err := s.unlessStopped(ctx, func() (solver.Result, error) { return solver.Enumerate(ctx, file.Problem, over, s.options, l.add) })
	l.mu.Lock()
	l.closed = true
	l.mu.Unlock()
	switch {
	case err != nil:
		return err
	case l.err != nil:
		return fmt.Errorf("cannot write the result: %w", l.err)
	case l.count == 0:
		return s.conclude(ctx, file, result)
	}
	s.summarize(result)
	s.console.close()
	stdout, stderr := l.ending(result.Reason)
	_, _ = os.Stderr.WriteString(stderr)
	if _, err := os.Stdout.WriteString(stdout); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	return s.output.code(l.verdict)
}

func (l *lister) add(witness solver.Result) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		return false
	}
	if l.count++; l.count == 1 {
		l.verdict = witness.Verdict
		l.console.quiet()
		ifMemoryIsRefused(func() memory.Farewell {
			stdout, stderr := l.ending(memory.ErrLimit.Error())
			return memory.Farewell{Stdout: stdout, Stderr: stderr, Code: int(l.output.code(l.verdict))}
		})
	}
	l.err = l.listing.Add(printable(witness))
	return l.err == nil && l.count < int64(l.all)
}

// ending returns the lines that tell a whole list from a part of one.
func (l *lister) ending(reason string) (stdout, stderr string) {
	switch {
	case reason != "":
		stdout, stderr = "c incomplete: "+reason+"\n", "adsat: warning: the list is incomplete: "+reason+"\n"
	case l.count == int64(l.all):
		stdout = fmt.Sprintf("c listed the first %d\n", l.count)
	default:
		stdout = fmt.Sprintf("c listed all %d\n", l.count)
	}
	if l.output.form == "json" {
		stdout = ""
	}
	return stdout, stderr
}
