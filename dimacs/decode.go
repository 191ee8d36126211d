package dimacs

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"fmt"
	"io"
	"io/fs"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"
)

const longestMagic = 6

// decode returns r's text as UTF-8 without a byte-order mark, and a function that frees the
// decompressor.
func decode(r io.Reader) (text io.Reader, release func(), err error) {
	if file, isFile := r.(fs.File); isFile {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > maxBytes {
			return nil, nil, errTooLarge
		}
	}
	plain, release, err := decompress(r)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot decompress: %w", err)
	}
	start, text := peek(plain)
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

func decompress(r io.Reader) (plain io.Reader, release func(), err error) {
	start, plain := peek(r)
	release = func() {}
	hasMagic := func(magic string) bool { return bytes.HasPrefix(start, []byte(magic)) }
	switch {
	case hasMagic("\x1f\x8b"):
		plain, err = gzip.NewReader(plain)
	case hasMagic("BZh"):
		plain = bzip2.NewReader(plain)
	case hasMagic("\xfd7zXZ\x00"):
		plain, err = xz.NewReader(bufio.NewReader(plain))
	case hasMagic("\x28\xb5\x2f\xfd"), len(start) >= 4 && start[0]>>4 == 5 && string(start[1:4]) == "\x2a\x4d\x18":
		// The second magic is a skippable frame, with which parallel compressors begin.
		var decoder *zstd.Decoder
		if decoder, err = zstd.NewReader(plain, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false)); err == nil {
			plain, release = decoder, decoder.Close
		}
	}
	return plain, release, err
}

// peek returns r's first bytes, and a reader of all of r that also repeats any error met so far.
func peek(r io.Reader) ([]byte, io.Reader) {
	start := make([]byte, 0, longestMagic)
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
