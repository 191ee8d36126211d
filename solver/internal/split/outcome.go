package split

import (
	"encoding/json"
	"io"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
)

// Outcome is what a job has found. It is stored as JSON, followed at once by the findings' proofs.
type Outcome struct {
	// Decisive says that the findings settle the whole problem.
	Decisive bool
	Findings []*finding
}

// finding is the verdict on a leaf of a formula's tree, or on a job's subtrees of one component.
type finding struct {
	Piece      int // the leaf, the component, or wholeGraph
	Verdict    qbf.Verdict
	Negations  qbf.Negations `json:",omitzero"`
	Assignment []int32       `json:",omitempty"`
	Strategy   *qbf.Strategy `json:",omitempty"`
	Sizes      []int64       `json:",omitempty"` // of the proofs

	proofs []io.Reader
}

const wholeGraph = -1

type (
	place    struct{ job, piece int }
	findings map[place]*finding
)

// attach adds proofs, and skips nil ones.
func (f *finding) attach(proofs ...*proof.Spool) error {
	for _, spool := range proofs {
		if spool == nil {
			continue
		}
		r, err := spool.Reader()
		if err != nil {
			return err
		}
		f.Sizes, f.proofs = append(f.Sizes, spool.Len()), append(f.proofs, r)
	}
	return nil
}

// Write stores the outcome. That uses it up, as does a Join.
func (o *Outcome) Write(w io.Writer) error {
	head, err := json.Marshal(o)
	if err != nil {
		return err
	}
	var proofs []io.Reader
	for _, f := range o.Findings {
		proofs = append(proofs, f.proofs...)
	}
	if _, err = w.Write(head); err == nil {
		_, err = io.Copy(w, io.MultiReader(proofs...))
	}
	return err
}

// ReadOutcome undoes Write. The proofs are read only when a Join needs them.
func ReadOutcome(stored *io.SectionReader) (*Outcome, error) {
	o, head := new(Outcome), json.NewDecoder(io.NewSectionReader(stored, 0, stored.Size()))
	if err := head.Decode(o); err != nil {
		return nil, err
	}
	offset := head.InputOffset()
	for _, f := range o.Findings {
		for _, size := range f.Sizes {
			f.proofs, offset = append(f.proofs, io.NewSectionReader(stored, offset, size)), offset+size
		}
	}
	return o, nil
}
