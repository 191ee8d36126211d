package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"golang.org/x/text/encoding/unicode"

	"github.com/adsat-solver/adsat/dimacs/internal/decompress"
)

var errCutShort = fmt.Errorf("the compressed data is cut short: %w", io.ErrUnexpectedEOF)

// decode returns r's text as UTF-8 without a byte-order mark, and a function that frees the
// decompressor, whose window may take up to the given memory.
func decode(r io.Reader, memory int64) (text io.Reader, release func(), err error) {
	if file, isFile := r.(fs.File); isFile {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > maxBytes {
			return nil, nil, errTooLarge
		}
	}
	release = func() {}
	start, text := peek(r)
	if decompress.Recognizes(start) {
		plain, err := decompress.NewReader(text, memory)
		if errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, nil, errCutShort
		} else if err != nil {
			return nil, nil, fmt.Errorf("cannot decompress: %w", err)
		}
		release = plain.Close
		start, text = peek(plain)
	}
	utf16 := func(order unicode.Endianness) io.Reader {
		return unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(text)
	}
	switch {
	case bytes.HasPrefix(start, []byte("\xef\xbb\xbf")):
		_, err = io.CopyN(io.Discard, text, 3)
	case len(start) < 2:
	case start[0] == 0xFF && start[1] == 0xFE || start[1] == 0:
		text = utf16(unicode.LittleEndian)
	case start[0] == 0xFE && start[1] == 0xFF || start[0] == 0:
		text = utf16(unicode.BigEndian)
	}
	return text, release, err
}

// peek returns r's first bytes, and a reader of all of r that also repeats any error met so far.
func peek(r io.Reader) ([]byte, io.Reader) {
	start := make([]byte, 0, decompress.MagicLength)
	for len(start) < cap(start) {
		n, err := r.Read(start[len(start):cap(start)])
		if start = start[:len(start)+n]; err != nil {
			r = failingReader{err}
			break
		}
	}
	return start, io.MultiReader(bytes.NewReader(start), r)
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }
