package lrat

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

const bufferBytes = 64 << 10

var errCut = errors.New("it is cut short")

// Resembles reports whether a file that starts with these bytes looks like a proof. Give it a few
// thousand, if there are that many.
func Resembles(head []byte) bool {
	if bytes.HasPrefix(head, []byte("aig ")) || bytes.HasPrefix(head, []byte("adsat ")) {
		return false // the other binary certificates
	}
	line := firstLine(head)
	return isBinary(head) || len(line) > 0 && len(bytes.Trim(line, "d-0123456789 \t")) == 0
}

// isBinary tells binary DRAT, whose steps start with a or d and end with a zero byte.
func isBinary(head []byte) bool {
	if len(head) == 0 || head[0] != 'a' && head[0] != 'd' {
		return false
	}
	line, _, _ := bytes.Cut(head, []byte("\n"))
	return bytes.IndexByte(head, 0) >= 0 || bytes.ContainsFunc(line, func(c rune) bool { return c > '~' })
}

// isHinted tells LRAT from DRAT in text, by the first line: it is a numbered deletion, or it goes on
// after a 0. It reads that far.
func (r *reader) isHinted() bool {
	if id, err := r.textNumber(); err != nil || id == 0 {
		return false
	}
	if next, _ := r.skipSpace(); next == 'd' {
		return true
	}
	_ = r.UnreadByte()
	if _, err := r.list(nil, math.MaxInt64, r.textNumber); err != nil {
		return false
	}
	_ = r.UnreadByte() // the space after the 0, if the proof has one
	for spaced := false; ; spaced = true {
		if c, err := r.ReadByte(); err != nil || c == '\n' || !isSpace(c) {
			return spaced && (c == '-' || '0' <= c && c <= '9')
		}
	}
}

func firstLine(head []byte) []byte {
	for line := range bytes.Lines(head) {
		if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != 'c' {
			return line
		}
	}
	return nil
}

// reader parses steps. It returns io.EOF when no further step begins.
type reader struct {
	*bufio.Reader
	task                  *race.Task
	empty, binary, hinted bool
}

// newReader tells the proof's format. The first line may be longer than any buffer, so what it takes
// to tell is kept and read again.
func newReader(t *race.Task, proof io.Reader) *reader {
	var start bytes.Buffer
	scout := reader{Reader: bufio.NewReaderSize(io.TeeReader(proof, &start), bufferBytes), task: t}
	head, _ := scout.Peek(bufferBytes) // a fault will recur
	r := &reader{task: t, empty: len(head) == 0, binary: isBinary(head)}
	r.hinted = !r.binary && scout.isHinted()
	r.Reader = bufio.NewReaderSize(io.MultiReader(&start, proof), bufferBytes)
	return r
}

func (r *reader) step(s *step) error {
	if r.binary {
		return r.binaryStep(s)
	}
	return r.textStep(s)
}

func (r *reader) binaryStep(s *step) error {
	kind, err := r.ReadByte()
	if err != nil {
		return err
	}
	if kind != 'a' && kind != 'd' {
		return fmt.Errorf("unexpected byte %#x", kind)
	}
	s.deletes = kind == 'd'
	s.clause, err = r.list(s.clause, math.MaxInt32, r.binaryNumber)
	return err
}

func (r *reader) binaryNumber() (int64, error) {
	n, err := binary.ReadUvarint(r)
	if n%2 == 1 {
		return -int64(n / 2), err
	}
	return int64(n / 2), err
}

func (r *reader) textStep(s *step) (err error) {
	if r.hinted {
		if s.id, err = r.textNumber(); err != nil {
			return err
		}
	}
	next, err := r.skipSpace()
	if err != nil {
		return err
	}
	if s.deletes, s.clause = next == 'd', s.clause[:0]; !s.deletes {
		_ = r.UnreadByte()
	}
	if !r.hinted || !s.deletes {
		s.clause, err = r.list(s.clause, math.MaxInt32, r.textNumber)
	}
	if r.hinted && err == nil {
		s.hints, err = r.list(s.hints, math.MaxInt64, r.textNumber)
	}
	return err
}

// list overwrites numbers with those up to the next 0.
func (r *reader) list(numbers []int64, most int64, next func() (int64, error)) ([]int64, error) {
	for numbers = numbers[:0]; ; {
		r.task.Tick(numberTicks)
		switch n, err := next(); {
		case errors.Is(err, io.EOF):
			return nil, errCut
		case err != nil:
			return nil, err
		case n == 0:
			return numbers, nil
		case n > most || n < -most:
			return nil, fmt.Errorf("the literal %d is out of range", n)
		default:
			numbers = append(numbers, n)
		}
	}
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// skipSpace reads up to the next byte that is neither space nor comment, and returns it.
func (r *reader) skipSpace() (byte, error) {
	for comment := false; ; r.task.Tick(literalTicks) {
		c, err := r.ReadByte()
		if comment = c == 'c' || comment && c != '\n'; err != nil || !comment && !isSpace(c) {
			return c, err
		}
	}
}

func (r *reader) textNumber() (int64, error) {
	const mostDigits = 18
	c, err := r.skipSpace()
	n, sign, digits := int64(0), int64(1), 0
	if c == '-' {
		sign = -1
		c, err = r.ReadByte()
	}
	for ; err == nil && '0' <= c && c <= '9'; c, err = r.ReadByte() {
		if n, digits = 10*n+int64(c-'0'), digits+1; digits > mostDigits {
			return 0, errors.New("a number is too long")
		}
	}
	if err == nil && (digits == 0 || !isSpace(c)) {
		return 0, fmt.Errorf("unexpected character %q", c)
	}
	if digits > 0 && errors.Is(err, io.EOF) {
		err = nil
	}
	return sign * n, err
}
