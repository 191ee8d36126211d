package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

const (
	bufferSize = 64 << 10
	// longestToken is the lookahead that the scanner keeps. Longer tokens are never valid.
	longestToken = 64
	// saturated is the value of numbers too large to matter.
	saturated = 1 << 59
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	wordToken
)

var errTooLarge = fmt.Errorf("the input is larger than %d GiB, which is the limit", maxBytes>>30)

// isBlank marks the bytes that separate tokens. 0x1A is the end-of-file mark of DOS.
var isBlank = [256]bool{' ': true, '\t': true, '\n': true, '\r': true, '\v': true, '\f': true, 0x1A: true}

// scanner splits text into numbers and words, skipping comments and counting lines. It works on
// a window of fixed size, so lines may have any length.
type scanner struct {
	name    string
	source  io.Reader
	close   func()
	window  []byte
	at      int
	drained bool
	total   int64
	err     error // why the source ended early
	afterCR bool
	// onComment, if set, is called before each comment, and may read it with nextInLine.
	onComment func()

	// The current token. At the end of the input, line is that of the last token.
	kind  tokenKind
	text  []byte // valid until the next token
	value int64
	line  int

	nextLine int
}

func newScanner(r io.Reader, name string) (*scanner, error) { return newScannerWithin(r, name, 0) }

// newScannerWithin bounds the memory of a decompressor's window, as Options.Memory does.
func newScannerWithin(r io.Reader, name string, memory int64) (*scanner, error) {
	s := &scanner{name: name, line: 1, nextLine: 1, window: make([]byte, 0, bufferSize)}
	var err error
	if s.source, s.close, err = decode(r, memory); err != nil {
		return nil, &Error{Name: name, Line: 1, Cause: err}
	}
	return s, nil
}

// next moves to the next token. A word that starts with c opens a comment up to the line's end.
func (s *scanner) next() {
	s.skipComments()
	s.scanToken()
}

func (s *scanner) skipComments() {
	for s.skipBlanks() && s.window[s.at]|lowerCase == 'c' {
		if s.onComment != nil {
			line := s.line
			s.onComment()
			s.line = line
		}
		s.skipLine()
	}
}

// nextInLine moves to the next token if the line has one more, and reports whether it has.
func (s *scanner) nextInLine() bool {
	for {
		if len(s.window)-s.at <= longestToken && !s.drained {
			s.refill()
			continue
		}
		if s.at == len(s.window) || s.window[s.at] == '\n' || s.window[s.at] == '\r' {
			return false
		}
		if !isBlank[s.window[s.at]] {
			s.scanToken()
			return true
		}
		s.at++
	}
}

func (s *scanner) nextKeepingComments() {
	s.skipBlanks()
	s.scanToken()
}

const lowerCase = 'a' - 'A'

// skipBlanks reports whether a token follows, and if so leaves all of it in the window.
func (s *scanner) skipBlanks() bool {
	for {
		window, at := s.window, s.at
		for ; at < len(window) && isBlank[window[at]]; at++ {
			b := window[at]
			if b == '\r' || b == '\n' && !s.afterCR {
				s.nextLine++
			}
			s.afterCR = b == '\r'
		}
		s.at = at
		if len(window)-at > longestToken || s.drained {
			s.afterCR = false
			return at < len(window)
		}
		s.refill()
	}
}

func (s *scanner) skipLine() {
	for {
		// Short steps keep the search for one line ending from running far past the other.
		rest := s.window[s.at:min(s.at+4096, len(s.window))]
		length := len(rest)
		for _, ending := range []byte{'\n', '\r'} {
			if i := bytes.IndexByte(rest[:length], ending); i >= 0 {
				length = i
			}
		}
		if s.at += length; length < len(rest) || s.at == len(s.window) && s.drained {
			return
		}
		if s.at == len(s.window) {
			s.refill()
		}
	}
}

func (s *scanner) scanToken() {
	rest := s.window[s.at:]
	if len(rest) == 0 {
		s.kind, s.text = endToken, nil
		return
	}
	rest = rest[:min(len(rest), longestToken)]
	s.line = s.nextLine
	sign := 0
	if rest[0] == '-' || rest[0] == '+' {
		sign = 1
	}
	end, value := sign, int64(0)
	for ; end < len(rest) && rest[end]-'0' <= 9; end++ {
		value = min(10*value+int64(rest[end]-'0'), saturated)
	}
	digitsEnd := end
	for end < len(rest) && !isBlank[rest[end]] {
		end++
	}
	s.kind, s.text, s.value = numberToken, rest[:end], value
	s.at += end
	if rest[0] == '-' {
		s.value = -value
	}
	if end > digitsEnd || end == sign || end == longestToken || sign == 1 && value == 0 {
		s.kind = wordToken
	}
}

func (s *scanner) refill() {
	kept := copy(s.window[:cap(s.window)], s.window[s.at:])
	n, err := s.source.Read(s.window[kept:cap(s.window)])
	s.window, s.at = s.window[:kept+n], 0
	if s.total += int64(n); s.total > maxBytes {
		err = errTooLarge
	}
	if s.drained = err != nil; s.drained && err != io.EOF {
		// What is left may end in the middle of a token.
		s.err, s.window = err, s.window[:0]
	}
}

// letter returns the current token in lower case when it is a one-letter word, and otherwise 0.
func (s *scanner) letter() byte {
	if s.kind != wordToken || len(s.text) != 1 {
		return 0
	}
	if b := s.text[0]; b < 'A' || b > 'Z' {
		return b
	}
	return s.text[0] | lowerCase
}

// isWord compares text with a keyword, in any case.
func isWord(text []byte, word string) bool {
	return len(text) == len(word) && bytes.EqualFold(text, []byte(word))
}

// literal returns the current number, which must be a variable or its negation.
func (s *scanner) literal() (int32, error) {
	if s.value > maxVariable || s.value < -maxVariable {
		return 0, s.errorf("%s is beyond the highest variable, %d", s.text, maxVariable)
	}
	return int32(s.value), nil
}

// errorAt describes a fault. If the source broke off, that is the fault.
func (s *scanner) errorAt(line int, format string, args ...any) error {
	if errors.Is(s.err, io.ErrUnexpectedEOF) {
		return &Error{s.name, s.nextLine, errCutShort}
	}
	if s.err != nil {
		return &Error{s.name, s.nextLine, s.err}
	}
	return &Error{s.name, line, fmt.Errorf(format, args...)}
}

func (s *scanner) errorf(format string, args ...any) error { return s.errorAt(s.line, format, args...) }

func (s *scanner) unexpected(expected string) error {
	if s.kind == endToken {
		return s.errorf("expected %s, but the input ends: the file may be cut short", expected)
	}
	return s.errorf("expected %s, found %+q", expected, s.text)
}
