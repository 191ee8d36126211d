package decompress

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/ulikunitz/xz/lzma"
)

// Trial windows for the lzma format, which need not say how large its data is.
const (
	firstTrialWindow = 1 << 20
	trialGrowth      = 4
)

// beginsLZMA knows a header, which has no magic, by a size that is unknown or plausible: no text has
// such bytes. The library's test also wants a round window, which 7-Zip does not always write.
func beginsLZMA(start []byte) bool {
	const propertyCodes, largestSize = 9 * 5 * 5, 1 << 40
	if len(start) < lzma.HeaderLen {
		return false
	}
	window, size := binary.LittleEndian.Uint32(start[1:]), binary.LittleEndian.Uint64(start[5:])
	return start[0] < propertyCodes && window > 0 && (size == math.MaxUint64 || size < largestSize)
}

// openLZMA decodes with ever larger windows, until one holds all the data or is the declared one.
func (r *Reader) openLZMA() (io.Reader, error) {
	header := make([]byte, lzma.HeaderLen)
	if _, err := io.ReadFull(r.source, header); err != nil {
		return nil, err
	}
	declared := int64(binary.LittleEndian.Uint32(header[1:]))
	source := &replay{source: r.source}
	for trial := int64(firstTrialWindow); ; trial *= trialGrowth {
		window := min(trial, declared, r.maxWindow)
		binary.LittleEndian.PutUint32(header[1:], uint32(window))
		stream, err := source.decode(header, window < declared)
		if err != nil || window == declared {
			return stream, err
		}
		// The decoder runs ahead until less than one match is left of its window.
		const longestMatch = 273
		_, err = io.CopyN(io.Discard, stream, window-longestMatch)
		if errors.Is(err, io.EOF) {
			return source.decode(header, false)
		}
		if err = cmp.Or(err, r.checkWindow(window+1, declared)); err != nil {
			return nil, err
		}
	}
}

// replay is a source that can start again, with another header.
type replay struct {
	source    *bufio.Reader
	seen      []byte
	at        int
	recording bool
}

// decode starts a decoder. Only a trial can be followed by another.
func (p *replay) decode(header []byte, trial bool) (io.Reader, error) {
	p.seen = slices.Replace(p.seen, 0, min(len(header), len(p.seen)), header...)
	p.at, p.recording = 0, trial
	return lzma.ReaderConfig{DictCap: min(lzma.MaxDictCap, math.MaxInt)}.NewReader(p)
}

func (p *replay) ReadByte() (byte, error) {
	if p.at < len(p.seen) {
		p.at++
		return p.seen[p.at-1], nil
	}
	b, err := p.source.ReadByte()
	if err == nil && p.recording {
		p.seen, p.at = append(p.seen, b), p.at+1
	}
	return b, cutShort(err)
}

func (p *replay) Read(into []byte) (n int, err error) {
	for ; n < len(into); n++ {
		if into[n], err = p.ReadByte(); err != nil {
			break
		}
	}
	return n, err
}
