// Package dimacs reads and writes adsat's files: DIMACS CNF, QDIMACS, QCIR, clause graphs and results.
package dimacs

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/adsat-solver/adsat/qbf"
)

// Limits on input. Read refuses what lies beyond them.
const (
	maxBytes    = 8 << 30 // after decompression
	maxVariable = math.MaxInt32
	maxBlocks   = 1_000_000
)

// Options configures Read.
type Options struct {
	// Name is the file's name in errors and warnings.
	Name string
	// AsGraph reads a plain CNF as a clause graph, ignoring its signs.
	AsGraph bool
	// Strict turns warnings into errors.
	Strict bool
	// Warn receives faults that leave the meaning clear, such as wrong header counts. It may be nil.
	Warn func(error)
	// Memory is the most bytes that a decompressor's window may take, or 0 for no bound.
	Memory int64
}

// File is a problem with the counts that its header gave. A circuit's are its variables and gates.
type File struct {
	Problem       qbf.Problem
	Vars, Clauses int

	counting *counting // nil unless comments speak of it
}

// Error is a fault at one line of a file.
type Error struct {
	Name  string
	Line  int
	Cause error
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d: %v", cmp.Or(e.Name, "input"), e.Line, e.Cause)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// Read parses a clause graph ("p adsat" or "p edge"), or a QCIR, QDIMACS or DIMACS file, which may
// be compressed with gzip, bzip2, xz, lzma or zstd. Its errors are of type *Error.
func Read(r io.Reader, options Options) (*File, error) {
	s, err := newScannerWithin(r, options.Name, options.Memory)
	if err != nil {
		return nil, err
	}
	defer s.close()
	return parse(s, options)
}
