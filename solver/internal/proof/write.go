package proof

import (
	"bufio"
	"io"
	"strconv"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

const chunkBytes = 64 << 10

// WriteLRAT writes a Recorder's refutation as textual LRAT.
func WriteLRAT(w io.Writer, recorded *Spool) error {
	var latest ID
	deleting := false // a line of deletions is open
	return write(w, recorded, func(text []byte, s *step) []byte {
		latest = max(latest, s.id)
		if s.deletes() {
			if !deleting {
				text = append(appendNumber(text, int64(latest)), "d "...)
			}
			deleting = true
			return appendNumber(text, int64(s.id))
		}
		if deleting {
			text, deleting = append(text, "0\n"...), false
		}
		text = append(appendLiterals(appendNumber(text, int64(s.id)), s.clause), "0 "...)
		for _, hint := range s.hints {
			text = appendNumber(text, int64(hint))
		}
		return append(text, "0\n"...)
	})
}

// WriteDRAT writes a Recorder's refutation as textual DRAT.
func WriteDRAT(w io.Writer, recorded *Spool) error {
	return write(w, recorded, func(text []byte, s *step) []byte {
		if s.deletes() {
			text = append(text, "d "...)
		}
		return append(appendLiterals(text, s.clause), "0\n"...)
	})
}

// write formats the steps up to the empty clause.
func write(w io.Writer, recorded *Spool, format func(text []byte, s *step) []byte) error {
	source, err := recorded.Reader()
	if err != nil {
		return err
	}
	steps := stepReader{source: bufio.NewReaderSize(source, chunkBytes)}
	var s step
	var text []byte
	for last := false; !last; {
		if err := steps.read(&s); err != nil {
			return err
		}
		text, last = format(text, &s), len(s.clause) == 0 && !s.deletes()
		if last || len(text) >= chunkBytes {
			if _, err := w.Write(text); err != nil {
				return err
			}
			text = text[:0]
		}
	}
	return nil
}

func appendNumber(text []byte, n int64) []byte { return append(strconv.AppendInt(text, n, 10), ' ') }

func appendLiterals(text []byte, clause []cnf.Lit) []byte {
	for _, l := range clause {
		text = appendNumber(text, int64(l.Signed()))
	}
	return text
}
