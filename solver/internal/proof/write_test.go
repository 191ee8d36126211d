package proof

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

func recordedSteps() *Recorder {
	r := &Recorder{Spool: &Spool{}, Names: []int32{7, 2_000_000_000}}
	r.Derive(5, []cnf.Lit{cnf.Pack(-2)}, []ID{1, 2})
	r.Delete(1, []cnf.Lit{cnf.Pack(1), cnf.Pack(-2)})
	r.Delete(2, []cnf.Lit{cnf.Pack(-1), cnf.Pack(-2)})
	return r
}

func TestBothFormatsUseTheInputsNames(t *testing.T) {
	r := recordedSteps()
	r.Derive(6, nil, []ID{5, 3, 4})
	r.Delete(5, []cnf.Lit{cnf.Pack(-2)})
	var lrat, drat strings.Builder
	if err := errors.Join(WriteLRAT(&lrat, r.Spool), WriteDRAT(&drat, r.Spool)); err != nil {
		t.Fatal(err)
	}
	if want := "5 -2000000000 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"; lrat.String() != want {
		t.Errorf("got LRAT %q", lrat.String())
	}
	if want := "-2000000000 0\nd 7 -2000000000 0\nd -7 -2000000000 0\n0\n"; drat.String() != want {
		t.Errorf("got DRAT %q", drat.String())
	}
}

func TestFaultsAreReported(t *testing.T) {
	r := recordedSteps()
	if WriteLRAT(io.Discard, r.Spool) == nil {
		t.Error("wrote a proof that has no empty clause")
	}
	r.Derive(6, nil, []ID{5, 3, 4})
	closed, w := io.Pipe()
	if closed.Close(); !errors.Is(WriteDRAT(w, r.Spool), io.ErrClosedPipe) {
		t.Error("the writer's fault was lost")
	}
}

func TestSpoolOverflowsIntoAFile(t *testing.T) {
	var s Spool
	piece := bytes.Repeat([]byte("0123456"), spoolBuffer/10)
	for range 3 {
		_, _ = s.Write(piece)
	}
	r, err := s.Reader()
	if err != nil || s.file == nil {
		t.Fatalf("no file: %v", err)
	}
	if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, bytes.Repeat(piece, 3)) {
		t.Errorf("read %d of %d bytes: %v", len(got), s.Len(), err)
	}
}
