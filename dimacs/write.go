package dimacs

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/adsat-solver/adsat/qbf"
)

// Write writes a graph in the "p adsat" format, a circuit as QCIR-G14, and a formula as QDIMACS, or
// as DIMACS when it has no prefix.
func Write(w io.Writer, problem qbf.Problem) error {
	out := newWriter(w)
	switch p := problem.(type) {
	case *qbf.Graph:
		fmt.Fprintf(out, "p adsat %d %d\n", p.Bits, len(p.Clauses))
		out.lists("", p.Clauses)
	case *qbf.Circuit:
		if err := p.Validate(); err != nil {
			return err
		}
		out.circuit(p)
	case *qbf.Formula:
		fmt.Fprintf(out, "p cnf %d %d\n", p.MaxVar(), len(p.Clauses))
		for _, block := range p.Prefix {
			quantifier := "e "
			if block.Universal {
				quantifier = "a "
			}
			out.list(quantifier, block.Vars)
		}
		out.lists("", p.Clauses)
	}
	return out.Flush()
}

// writer leaves errors to Flush, which returns the first.
type writer struct{ *bufio.Writer }

func newWriter(w io.Writer) writer { return writer{bufio.NewWriterSize(w, bufferSize)} }

// list writes one zero-terminated line.
func (w writer) list(opening string, literals []int32) {
	_, _ = w.Write(append(w.begin(opening, literals), "0\n"...))
}

func (w writer) lists(opening string, lists [][]int32) {
	for _, literals := range lists {
		w.list(opening, literals)
	}
}

// begin returns the start of a line, with a blank after each literal.
func (w writer) begin(opening string, literals []int32) []byte {
	line := append(w.AvailableBuffer(), opening...)
	for _, literal := range literals {
		line = append(strconv.AppendInt(line, int64(literal), 10), ' ')
	}
	return line
}
