package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// patience only keeps a hung process from hanging the tests. BenchmarkStop measures the speed.
const patience = 2 * time.Minute

var buildBinary = sync.OnceValues(func() (string, error) {
	path := filepath.Join(buildDir, "adsat")
	if output, err := exec.Command("go", "build", "-tags", "faults", "-o", path, ".").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, output)
	}
	return path, nil
})

// process is a run of the real binary, with the faulty engines built in.
type process struct {
	*exec.Cmd
	t      testing.TB
	stdin  io.WriteCloser
	lines  *bufio.Reader
	stdout strings.Builder
	stderr strings.Builder
}

func prepare(t testing.TB, args ...string) *process {
	t.Helper()
	if testing.Short() {
		t.Skip("builds the binary")
	}
	binary, err := buildBinary()
	must(t, err)
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, binary, args...), t: t}
	p.Stderr = &p.stderr
	p.stdin, err = p.StdinPipe()
	must(t, err)
	return p
}

func start(t testing.TB, args ...string) *process {
	t.Helper()
	return prepare(t, args...).start()
}

func (p *process) start() *process {
	var output io.Reader = strings.NewReader("")
	if p.Stdout == nil {
		pipe, err := p.StdoutPipe()
		must(p.t, err)
		output = pipe
	}
	p.lines = bufio.NewReader(io.TeeReader(output, &p.stdout))
	must(p.t, p.Start())
	return p
}

// feed writes all of the input. The process may exit before it has read it.
func (p *process) feed(input string) *process {
	_, _ = io.WriteString(p.stdin, input)
	p.stdin.Close()
	return p
}

// await reads standard output up to a line with the given start.
func (p *process) await(prefix string) {
	p.t.Helper()
	for {
		line, err := p.lines.ReadString('\n')
		if strings.HasPrefix(line, prefix) {
			return
		}
		if err != nil {
			p.t.Fatalf("no line %q in %q", prefix, p.stdout.String())
		}
	}
}

// expect waits for the exit, and checks its code, its one status line and a part of its output.
// An empty status stands for no status line.
func (p *process) expect(code int, status, message string) {
	p.t.Helper()
	_, err := io.Copy(io.Discard, p.lines)
	must(p.t, err)
	_ = p.Wait() // the code is checked below
	var found []string
	for line := range strings.Lines(p.stdout.String()) {
		if strings.HasPrefix(line, "s ") {
			found = append(found, line)
		}
	}
	output := p.stderr.String() + p.stdout.String()
	rightStatus := status == "" && found == nil || status != "" && len(found) == 1 && strings.HasPrefix(found[0], status)
	if p.ProcessState.ExitCode() != code || !rightStatus || !strings.Contains(output, message) {
		p.t.Fatalf("%v with %q; want exit %d, %q and %q in:\n%.2000s", p.ProcessState, found, code, status, message, output)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openFile(t testing.TB, path string, flag int) *os.File {
	t.Helper()
	file, err := os.OpenFile(path, flag, 0o666)
	must(t, err)
	t.Cleanup(func() { file.Close() })
	return file
}
