package bench

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/adsat-solver/adsat/bench/internal/instance"
	"github.com/adsat-solver/adsat/bench/internal/process"
	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/qbf"
)

const (
	// signalGrace covers a scheduler that signals a solver just before it signals this process.
	signalGrace = 50 * time.Millisecond
	// reasonBytes is how much of the end of a solver's standard error may become the reason.
	reasonBytes = 200
)

var exitVerdicts = map[int]qbf.Verdict{10: qbf.Sat, 20: qbf.Unsat}

func (s Solver) isAdsat() bool { return strings.HasPrefix(filepath.Base(s.Command[0]), "adsat") }

func (s Solver) mentions(placeholder string) bool {
	return slices.ContainsFunc(s.Command[1:], func(argument string) bool { return strings.Contains(argument, placeholder) })
}

// input returns a file in the form that the solver takes.
func (s Solver) input(file *instance.Instance) (instance.Input, error) {
	input, err := file.AsIs()
	_, isGraph := input.Problem.(*qbf.Graph)
	if err != nil || s.mentions("{graph}") || !s.mentions("{qdimacs}") && (s.isAdsat() || !isGraph) {
		return input, err
	}
	return file.AsFormula()
}

func (s Solver) arguments(path string) []string {
	arguments := slices.Clone(s.Command[1:])
	replacer := strings.NewReplacer("{}", path, "{graph}", path, "{qdimacs}", path)
	for i, argument := range arguments {
		arguments[i] = replacer.Replace(argument)
	}
	if slices.Equal(arguments, s.Command[1:]) {
		return append(arguments, path)
	}
	return arguments
}

// take runs one solver on one file.
func (c Comparison) take(ctx context.Context, t turn, scratch string) (record.Run, error) {
	run := record.Run{Entrant: c.entrant(t.solver), Source: t.Source}
	input, err := t.solver.input(t.inputs)
	if err != nil {
		return run, err
	}
	space, err := newWorkspace(scratch)
	if err != nil {
		return run, err
	}
	defer space.remove()
	command := exec.Command(t.solver.program(), t.solver.arguments(input.Path)...)
	command.Env, command.Stderr = append(os.Environ(), "TMPDIR="+space.dir), space.stderr
	if t.solver.isAdsat() {
		command.Stdout = space.stdout
	}
	certify, certificate := c.Certify && t.solver.isAdsat(), filepath.Join(space.dir, certificateName(input.Problem))
	if certify {
		command.Args = append(command.Args, "--certificate", certificate)
	}
	usage, err := process.Run(ctx, command, process.Limits{Time: c.Timeout, Memory: c.Memory})
	if err != nil {
		return run, err
	}
	run.Exit, run.CPUSeconds, run.Memory = command.ProcessState.ExitCode(), record.Seconds(usage.CPU), usage.Memory
	run.Outcome = record.Outcome{Verdict: record.Unknown, Seconds: record.Seconds(usage.Wall), Timeout: c.Timeout.Seconds()}
	if certify {
		run.Certificate = record.Missing
	}
	switch verdict := exitVerdicts[run.Exit]; {
	case usage.OverMemory:
		run.Limit = record.LimitMemory
	case usage.OverTime:
		run.Limit = record.LimitTime
	case verdict == qbf.Unknown:
		run.Reason = strings.TrimSuffix(fmt.Sprintf("%v: %s", command.ProcessState, space.lastComplaint()), ": ")
		time.Sleep(signalGrace)
	case t.solver.isAdsat():
		run.Verdict = verdict.String()
		checker := checker{problem: input.Problem, verdict: verdict, timeout: c.Timeout}
		if run.Witness, run.Reason = checker.output(ctx, fromStart(space.stdout)); certify {
			checker.certificateFile(ctx, certificate, &run.Outcome)
		}
		if run.Certificate == record.Missing {
			run.Reason = cmp.Or(run.Reason, string(space.lastComplaint()))
		}
	default:
		run.Verdict = verdict.String()
	}
	return run, context.Cause(ctx)
}

// certificateName asks for a plain CNF's refutation in LRAT, which is the quickest to check.
func certificateName(problem qbf.Problem) string {
	if f, isFormula := problem.(*qbf.Formula); isFormula && len(f.Prefix) == 0 {
		return "certificate.lrat"
	}
	return "certificate"
}

// workspace holds a run's output and whatever temporary files a killed solver leaves.
type workspace struct {
	dir            string
	stdout, stderr *os.File
}

func newWorkspace(scratch string) (*workspace, error) {
	dir, err := os.MkdirTemp(scratch, "run-")
	if err != nil {
		return nil, err
	}
	stdout, stdoutErr := os.CreateTemp(dir, "stdout-")
	stderr, stderrErr := os.CreateTemp(dir, "stderr-")
	w := &workspace{dir, stdout, stderr}
	if err := errors.Join(stdoutErr, stderrErr); err != nil {
		w.remove()
		return nil, err
	}
	return w, nil
}

func (w *workspace) remove() {
	w.stdout.Close()
	w.stderr.Close()
	os.RemoveAll(w.dir)
}

// lastComplaint returns the last line of standard error, or what can be read of it.
func (w *workspace) lastComplaint() []byte {
	size, _ := w.stderr.Seek(0, io.SeekEnd)
	tail, _ := io.ReadAll(io.NewSectionReader(w.stderr, max(0, size-reasonBytes), reasonBytes))
	tail = bytes.TrimSpace(tail)
	return tail[bytes.LastIndexByte(tail, '\n')+1:]
}

func fromStart(file *os.File) io.Reader { return io.NewSectionReader(file, 0, math.MaxInt64) }
