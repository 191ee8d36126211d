package bench

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/bench/internal/record"
)

// releasedSweep copies the results that the first release stored for a sweep, and returns that sweep.
func releasedSweep(t *testing.T) (sweep Sweep, dir string) {
	sweep, dir = smallSweep(), t.TempDir()
	sweep.Graphs = 2
	check(t, os.CopyFS(dir, os.DirFS("testdata/format1/sweep")))
	return sweep, dir
}

// lastColumn reports on a folder, and returns the last column of its summary.
func lastColumn(t *testing.T, dir string) string {
	t.Helper()
	check(t, Report{Dirs: []string{dir}}.Write(io.Discard))
	summary, err := os.ReadFile(filepath.Join(dir, "summary.csv"))
	check(t, err)
	var column []string
	for line := range strings.Lines(string(summary)) {
		column = append(column, strings.TrimSpace(line[strings.LastIndexByte(line, ',')+1:]))
	}
	return strings.Join(column, ",")
}

func TestAReleasedSweepResumesAndIsCertified(t *testing.T) {
	sweep, dir := releasedSweep(t)
	for _, step := range []struct {
		graphs    int
		certify   bool
		lines     int
		certified string
	}{
		{2, false, 4, "certified,,"}, {3, false, 6, "certified,,"}, {2, true, 10, "certified,2,2"},
		{4, true, 14, "certified,4,4"}, {4, true, 14, "certified,4,4"}, {4, false, 14, "certified,4,4"},
	} {
		sweep.Graphs, sweep.Certify = step.graphs, step.certify
		check(t, sweep.Run(t.Context(), Options{Dir: dir}))
		if lines, certified := len(stored(t, dir)), lastColumn(t, dir); lines != step.lines || certified != step.certified {
			t.Fatalf("%d lines and %q after %+v", lines, certified, step)
		}
	}
}

func TestCertifyFindsAFalseStoredWitness(t *testing.T) {
	sweep, dir := releasedSweep(t)
	files, _ := filepath.Glob(filepath.Join(dir, "*.jsonl"))
	text, err := os.ReadFile(files[0])
	check(t, err)
	check(t, os.WriteFile(files[0], bytes.ReplaceAll(text, []byte("-"), nil), 0o666))

	sweep.Certify = true
	if err := sweep.Run(t.Context(), Options{Dir: dir}); err == nil || !strings.Contains(err.Error(), "2 of the certificates are invalid") {
		t.Errorf("got error %v", err)
	}
	for _, g := range stored(t, dir) {
		if g.Certificate == record.Invalid && g.Decided() {
			t.Errorf("graph %+v kept its verdict", g.GraphID)
		}
	}
	if err := (Report{Dirs: []string{dir}}).Write(io.Discard); err == nil || !strings.Contains(err.Error(), "is invalid") {
		t.Errorf("the report gave error %v", err)
	}
}
