package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// expectOnly checks that a folder holds one file, with the given content.
func expectOnly(t *testing.T, path, content string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if text, err := os.ReadFile(path); err != nil || string(text) != content || len(entries) != 1 {
		t.Errorf("%s holds %.40q, %v, among %v", path, text, err, entries)
	}
}

func TestFileIsReplacedOnlyByAWholeOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof")
	link := filepath.Join(t.TempDir(), "link")
	must(t, errors.Join(os.WriteFile(path, []byte("old"), 0o666), os.Symlink(path, link)))
	for _, name := range []string{path, link} {
		ctx, stop := context.WithCancelCause(context.Background())
		returned := make(chan struct{})
		err := target{"certificate", name}.save(ctx, func(w io.Writer) error {
			_, err := io.WriteString(w, "a part")
			stop(errTimeLimit)
			<-returned
			return err
		})
		if close(returned); !errors.Is(err, errTimeLimit) {
			t.Errorf("a stop gave %v", err)
		}
		expectOnly(t, path, "old")
	}
	must(t, target{"certificate", link}.save(context.Background(), func(w io.Writer) error {
		_, err := io.WriteString(w, "new")
		return err
	}))
	expectOnly(t, path, "new")
}

func TestVerdictOutlastsALimitOnFileSize(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "proof.lrat")
	must(t, os.WriteFile(path, []byte("old"), 0o666))
	prepare(t, "--certificate", path).under("-f 1").start().feed(pigeonholeCNF(6)).expect(20, "s UNSAT", "file too large; the file is left")
	expectOnly(t, path, "old")
}

func TestVerdictOutlastsAPipeThatNobodyReads(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "fifo")
	must(t, syscall.Mkfifo(path, 0o666))
	p := start(t, "-v", "--certificate", path).feed(pigeonholeCNF(2))
	p.await("c writing the certificate")
	must(t, p.Process.Signal(syscall.SIGTERM))
	p.expect(20, "s UNSAT", "cannot write the certificate to "+path+": stopped by signal")
}

func TestVerifyIsUndecidedAtALimit(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "result")
	must(t, os.WriteFile(path, []byte("s cnf 0\nV -1 0\n"), 0o666))
	start(t, "verify", "--timeout", "0.1", "-", path).feed(hardToCheck()).expect(1, "", "adsat: undecided: time limit reached")
	endless := start(t, "verify", "--memory", "32M", "-", path)
	go flood(endless)
	endless.expect(1, "", "adsat: undecided: memory limit reached")
}

func TestStoppedListKeepsItsVerdictAndWholeLines(t *testing.T) {
	t.Parallel()
	p := start(t, "--all").feed("p cnf 99 1\n" + count(60) + " 0\n")
	p.await("v ")
	must(t, p.Process.Signal(syscall.SIGINT))
	p.expect(10, "s SATISFIABLE", "\nc incomplete: stopped by signal")
	for line := range strings.Lines(p.stdout.String()) {
		if line[0] == 'v' && len(strings.Fields(line)) != 101 {
			t.Fatalf("a model is %q", line)
		}
	}
}
