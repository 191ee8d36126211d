package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/klauspost/compress/zstd"
)

const (
	// trueGame is true: 2 copies 1.
	trueGame    = "p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n"
	testedLimit = 256 << 20
)

func startLimited(t *testing.T, args ...string) *process {
	return start(t, append(args, "--memory", fmt.Sprint(testedLimit))...)
}

func (p *process) expectWithinLimit() {
	if peak := p.ProcessState.SysUsage().(*syscall.Rusage).Maxrss << 10; peak > testedLimit*6/5 {
		p.t.Errorf("%d MB were resident under a limit of %d MB", peak>>20, testedLimit>>20)
	}
}

func TestHungriestEngineIsDroppedAndTheOthersGoOn(t *testing.T) {
	t.Parallel()
	p := startLimited(t, "--engine", "after-hoarder").feed(trueGame)
	p.expect(10, "s cnf 1", "faulty: dropped to stay within the memory limit")
	p.expectWithinLimit()
}

func TestLastEngineOutOfMemoryGivesUnknown(t *testing.T) {
	t.Parallel()
	p := startLimited(t, "--engine", "hoarder").feed(trueGame)
	p.expect(0, "s cnf -1", "c unknown: memory limit reached")
	p.expectWithinLimit()
}

// flood writes clauses until the process is gone.
func flood(p *process) {
	clauses := strings.Repeat(strings.Repeat("1 ", 1000)+"0\n", 100)
	for _, err := io.WriteString(p.stdin, "p cnf 1 1\n"); err == nil; {
		_, err = io.WriteString(p.stdin, clauses)
	}
}

func TestInputBeyondMemoryGivesUnknown(t *testing.T) {
	t.Parallel()
	p := startLimited(t)
	go flood(p)
	p.expect(0, "s UNKNOWN", "c unknown: memory limit reached")
	p.expectWithinLimit()
}

// under runs the process below a shell's ulimit.
func (p *process) under(limit string) *process {
	p.Args = append([]string{"sh", "-c", "ulimit " + limit + `; exec "$0" "$@"`}, p.Args...)
	p.Path = "/bin/sh"
	return p
}

func TestLimitsOnMappingsLeaveOneStatusLine(t *testing.T) {
	for _, limit := range []string{"-v 1048576", "-d 200000"} {
		t.Run(limit, func(t *testing.T) {
			t.Parallel()
			prepare(t, "--profile", "cpu", "--profile-dir", t.TempDir()).under(limit).start().feed(trueGame).expect(10, "s cnf 1", "")
			prepare(t, "--engine", "after-hoarder", "--memory", "9G").under(limit).start().feed(trueGame).expect(10, "s cnf 1", "dropped")
			endless := prepare(t).under(limit).start()
			go flood(endless)
			endless.expect(0, "s UNKNOWN", "c unknown: memory limit reached")
		})
	}
}

func TestAnotherCrashIsStillReportedUnderALimit(t *testing.T) {
	p := prepare(t, "-v").under("-v 1048576").start()
	p.await("c adsat")
	must(t, p.Process.Signal(syscall.SIGQUIT))
	p.expect(2, "", "SIGQUIT: quit")
}

func TestHardLimitOnProcessorTimeLeavesOneStatusLine(t *testing.T) {
	t.Parallel()
	prepare(t).under("-t 1").start().feed(hardCNF()).expect(0, "s UNKNOWN", "c unknown: limit on processor time")
}

func TestCountBeyondMemoryGivesUnknown(t *testing.T) {
	t.Parallel()
	const vars = 100_000 // few enough to read, and too many to count
	var text strings.Builder
	fmt.Fprintf(&text, "p cnf %d %d\n", vars, vars-1)
	for v := 1; v < vars; v++ {
		fmt.Fprintln(&text, v, -v-1, -(7*v%vars + 1), 0)
	}
	start(t, "count", "--memory", "32M").feed(text.String()).expect(0, "s UNKNOWN", "c unknown: memory limit reached")
}

func TestFaultyEngineDoesNotStopTheOthers(t *testing.T) {
	start(t, "--engine", "after-panic").feed(trueGame).expect(10, "s cnf 1", "faulty: internal error: on purpose")
	start(t, "--engine", "after-hasty").feed(trueGame).expect(10, "s cnf 1", "faulty: internal error: discarded a witness")
	start(t, "--engine", "hasty").feed(trueGame).expect(0, "s cnf -1", "discarded a witness")
}

func TestOversizedInputIsRefused(t *testing.T) {
	t.Parallel()
	const limit = 8 << 30
	sparse := openFile(t, filepath.Join(t.TempDir(), "sparse"), os.O_CREATE|os.O_WRONLY)
	must(t, sparse.Truncate(limit+1))
	start(t, sparse.Name()).expect(1, "", "larger than 8 GiB")

	encoder, err := zstd.NewWriter(nil)
	must(t, err)
	comment := bytes.Repeat([]byte("c"), 16<<20)
	bomb := strings.Repeat(string(encoder.EncodeAll(comment, nil)), limit/len(comment)+1)
	start(t).feed(bomb).expect(1, "", "larger than 8 GiB")
}

func TestVariablesAndBlocksPastTheLimitsAreRefused(t *testing.T) {
	start(t).feed("p cnf 1 1\n2147483648 0\n").expect(1, "", ":2: 2147483648 is beyond the highest variable")
	start(t).feed("p cnf 0 0\n"+strings.Repeat("e 0\n", 1_000_001)).expect(1, "", ":1000002: more than 1000000 quantifier blocks")
}

func TestTenThousandBlocksOverflowNothing(t *testing.T) {
	const pairs = 5000
	var prefix, matrix strings.Builder
	for u := 1; u < 2*pairs; u += 2 {
		fmt.Fprintf(&prefix, "a %d 0\ne %d 0\n", u, u+1)
		fmt.Fprintf(&matrix, "%d %d 0\n%d %d 0\n", u, -u-1, -u, u+1)
	}
	header := fmt.Sprintf("p cnf %d %d\n", 2*pairs, 2*pairs)
	p := start(t).feed(header + prefix.String() + matrix.String())
	p.expect(10, "s cnf 1", "")
	if p.stderr.Len() > 0 {
		t.Error(p.stderr.String())
	}
}
