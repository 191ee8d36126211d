// Package decompress reads gzip, bzip2, xz, lzma and zstd data, known by its first bytes.
//
// It adds two promises to the libraries that decode. Data that stops anywhere but at the end of a
// stream gives io.ErrUnexpectedEOF, never io.EOF. And a window costs memory in proportion to the
// data, whatever size its header declares.
package decompress

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz/lzma"
)

// MagicLength is the number of first bytes that tell the formats apart.
const MagicLength = lzma.HeaderLen

// format is a kind of compressed stream.
type format struct {
	name   string
	begins func(start []byte) bool
	// open returns the data of one stream, and leaves the source just past it. It is nil for a
	// format that is only named.
	open func(*Reader) (io.Reader, error)
	// alignment is what the number of zeros after a stream must be a multiple of.
	alignment int
}

func magic(text string) func([]byte) bool {
	return func(start []byte) bool { return bytes.HasPrefix(start, []byte(text)) }
}

func formatOf(start []byte) (format, bool) {
	for _, f := range []format{
		{"gzip", magic("\x1f\x8b"), (*Reader).openGzip, 1},
		{"bzip2", magic("BZh"), (*Reader).openBzip2, 1},
		{"xz", magic(xzMagic), (*Reader).openXZ, xzAlignment},
		{"zstd", beginsZstd, (*Reader).openZstd, 1},
		{"lzma", beginsLZMA, (*Reader).openLZMA, 1},
		{name: "zip", begins: magic("PK\x03\x04")},
		{name: "7z", begins: magic("7z\xbc\xaf")},
		{name: "lz4", begins: magic("\x04\x22\x4d\x18")},
		{name: "lzip", begins: magic("LZIP")},
		{name: "compress (.Z)", begins: magic("\x1f\x9d")},
	} {
		if f.begins(start) {
			return f, true
		}
	}
	return format{}, false
}

// Recognizes reports whether data is compressed, given its first MagicLength bytes.
func Recognizes(start []byte) bool {
	_, known := formatOf(start)
	return known
}

// Reader joins the data of one or more streams, each of which may be followed by zeros.
type Reader struct {
	source    *bufio.Reader
	maxWindow int64
	format    format
	stream    io.Reader
	zstd      *zstd.Decoder // kept from frame to frame
	err       error
}

// NewReader opens the first stream. Windows beyond maxWindow bytes are refused, unless that is 0.
func NewReader(source io.Reader, maxWindow int64) (*Reader, error) {
	if maxWindow <= 0 {
		maxWindow = math.MaxInt64
	}
	r := &Reader{source: bufio.NewReader(source), maxWindow: min(maxWindow, math.MaxInt/2)}
	return r, r.openStream()
}

// Read repeats its first error on every later call.
func (r *Reader) Read(p []byte) (n int, err error) {
	for n == 0 && r.err == nil && len(p) > 0 {
		if n, r.err = r.stream.Read(p); r.err == io.EOF { //nolint:errorlint // an error that wraps io.EOF is a fault, and no end
			r.err = r.nextStream()
		}
	}
	return n, r.err
}

// Close frees the decoders.
func (r *Reader) Close() {
	if r.zstd != nil {
		r.zstd.Close()
	}
}

// nextStream skips the padding and opens what follows, or returns io.EOF.
func (r *Reader) nextStream() error {
	zeros := 0
	b, err := r.source.ReadByte()
	for ; err == nil && b == 0; b, err = r.source.ReadByte() {
		zeros++
	}
	if err == io.EOF && zeros%r.format.alignment != 0 {
		return io.ErrUnexpectedEOF
	}
	if err != nil {
		return err
	}
	if err := r.source.UnreadByte(); err != nil {
		return err
	}
	return r.openStream()
}

func (r *Reader) openStream() error {
	start, err := r.source.Peek(MagicLength)
	f, known := formatOf(start)
	switch {
	case err != nil && (!errors.Is(err, io.EOF) || !known):
		return cutShort(err)
	case !known:
		return fmt.Errorf("other data follows the end of the %s stream", r.format.name)
	case f.open == nil:
		return fmt.Errorf("the format is %s; unpack it first, or use gzip, bzip2, xz, lzma or zstd", f.name)
	}
	r.format = f
	r.stream, err = f.open(r)
	return cutShort(err)
}

func (r *Reader) openGzip() (io.Reader, error) {
	stream, err := gzip.NewReader(r.source)
	if err != nil {
		return nil, err
	}
	stream.Multistream(false)
	return stream, nil
}

// checkWindow refuses a window that the data would fill and memory cannot hold.
func (r *Reader) checkWindow(needed, declared int64) error {
	if needed <= r.maxWindow {
		return nil
	}
	return fmt.Errorf("the %s window (dictionary) of %d MiB does not fit in %d MiB of memory; raise the limit, or unpack the file first",
		r.format.name, declared>>20, r.maxWindow>>20)
}

// cutShort is for errors from places at which the data must go on.
func cutShort(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
