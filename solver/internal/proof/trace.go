package proof

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// ID names a clause. It is not 0, and a derived clause's is higher than its hints'.
type ID uint32

// Tracer listens to a solver's steps. A solver whose Tracer is nil works out no hints. The slices
// are the solver's, and last only for the call.
type Tracer interface {
	// Input names a clause as it was given, repeated literals and all.
	Input(id ID, clause []int32)
	// Derive adds a clause. With its literals false, each hint in turn is a unit, and the last is false.
	Derive(id ID, clause []cnf.Lit, hints []ID)
	// Delete says that no later step uses a clause.
	Delete(id ID, clause []cnf.Lit)
}

// Recorder is a Tracer that keeps the steps in a spool, for WriteLRAT and WriteDRAT.
//
// A step is a series of varints: its id, the size of its clause, the literals, the number of hints,
// and each hint's distance below the id. A step without hints is a deletion.
type Recorder struct {
	Spool *Spool
	// Names, unless it is nil, holds the input's names for the solver's variables 1, 2 and so on.
	Names []int32

	encoded []byte
}

// Input records nothing: a checker reads the input itself.
func (*Recorder) Input(ID, []int32) {}

// Derive records an addition.
func (r *Recorder) Derive(id ID, clause []cnf.Lit, hints []ID) {
	b := binary.AppendUvarint(r.encoded[:0], uint64(id))
	b = binary.AppendUvarint(b, uint64(len(clause)))
	for _, l := range clause {
		if r.Names != nil {
			l = cnf.Plain(r.Names[l.Var()-1]) | l.Sign()
		}
		b = binary.AppendUvarint(b, uint64(l))
	}
	b = binary.AppendUvarint(b, uint64(len(hints)))
	for _, hint := range hints {
		b = binary.AppendUvarint(b, uint64(id-hint))
	}
	r.encoded = b
	_, _ = r.Spool.Write(b) // never fails
}

// Delete records a deletion.
func (r *Recorder) Delete(id ID, clause []cnf.Lit) { r.Derive(id, clause, nil) }

// step is one that a Recorder has kept.
type step struct {
	id     ID
	clause []cnf.Lit
	hints  []ID
}

func (s *step) deletes() bool { return len(s.hints) == 0 }

// stepReader undoes a Recorder's encoding. After a fault it reads zeros.
type stepReader struct {
	source *bufio.Reader
	err    error
}

func (r *stepReader) number() (n uint64) {
	if r.err == nil {
		n, r.err = binary.ReadUvarint(r.source)
	}
	return n
}

// read overwrites a step with the next one.
func (r *stepReader) read(s *step) error {
	s.id, s.clause, s.hints = ID(r.number()), s.clause[:0], s.hints[:0]
	for n := r.number(); n > 0 && r.err == nil; n-- {
		s.clause = append(s.clause, cnf.Lit(r.number()))
	}
	for n := r.number(); n > 0 && r.err == nil; n-- {
		s.hints = append(s.hints, s.id-ID(r.number()))
	}
	if errors.Is(r.err, io.EOF) {
		return errors.New("the recorded proof ends before the empty clause")
	}
	return r.err
}
