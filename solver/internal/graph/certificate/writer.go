// Package certificate writes the proof that a clause graph is Sat, in the format that
// docs/graph-certificate.md defines. Clauses count from 0 here, and from 1 in the file.
package certificate

import (
	"encoding/binary"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/proof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	headerFormat = "adsat graph certificate 2 %08x\n"
	headerBytes  = int64(len(headerFormat) - len("%08x") + 8)
	// frameBytes is how much is compressed at a time.
	frameBytes = 1 << 20
	copyBytes  = 1 << 16
)

// Writer collects a stretch of a certificate. The zero value is empty. Only Finish ticks, so the
// other methods may be called under a lock.
type Writer struct {
	pending []byte
	frames  *proof.Spool // the last piece, while it may grow
	pieces  []piece
}

// piece is a run of Zstandard frames, or a writer that stands in for one. Frames can be strung
// together in any order without being unpacked.
type piece struct {
	frames *proof.Spool
	header int64 // bytes before the first frame
	writer *Writer
}

var encoders = sync.Pool{New: func() any {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(frameBytes),
		zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithLowerEncoderMem(true)) // only an invalid option fails
	return encoder
}}

func (w *Writer) put(numbers ...uint64) {
	for _, n := range numbers {
		w.pending = binary.AppendUvarint(w.pending, n)
	}
	if len(w.pending) >= frameBytes {
		w.flush()
	}
}

func (w *Writer) flush() {
	if len(w.pending) == 0 {
		return
	}
	if w.frames == nil {
		w.frames = new(proof.Spool)
		w.pieces = append(w.pieces, piece{frames: w.frames})
	}
	encoder := encoders.Get().(*zstd.Encoder)
	_, _ = w.frames.Write(encoder.EncodeAll(w.pending, nil)) // a spool reports its fault when it is read
	encoders.Put(encoder)
	w.pending = w.pending[:0]
}

func (w *Writer) add(p piece) {
	w.flush()
	w.frames, w.pieces = nil, append(w.pieces, p)
}

// Include continues with all that the other writer holds when Finish is called.
func (w *Writer) Include(other *Writer) { w.add(piece{writer: other}) }

// Embed continues with the proof in a finished certificate.
func (w *Writer) Embed(certificate *proof.Spool) {
	w.add(piece{frames: certificate, header: headerBytes})
}

// Close compresses what is pending and gives back the buffer, for a writer that has long to wait.
func (w *Writer) Close() {
	w.flush()
	w.pending = nil
}

// Finish returns the certificate for g. If a piece of it has been lost, as to a full disk, it
// returns that piece, whose Reader reports the fault.
func (w *Writer) Finish(t *race.Task, g *qbf.Graph) *proof.Spool {
	var checksum uint32
	for _, clause := range g.Clauses {
		for _, bit := range clause {
			checksum = 31*checksum + uint32(bit)
		}
		checksum *= 31
		t.Tick(len(clause))
	}
	whole := new(proof.Spool)
	_, _ = fmt.Fprintf(whole, headerFormat, checksum)
	if lost := w.copyTo(t, whole); lost != nil {
		return lost
	}
	return whole
}

func (w *Writer) copyTo(t *race.Task, whole *proof.Spool) (lost *proof.Spool) {
	w.Close()
	for _, p := range w.pieces {
		if p.writer != nil {
			lost = p.writer.copyTo(t, whole)
		} else if p.copyTo(t, whole) != nil {
			lost = p.frames
		}
		if lost != nil {
			return lost
		}
	}
	return nil
}

func (p piece) copyTo(t *race.Task, whole *proof.Spool) error {
	r, err := p.frames.Reader()
	if err == nil {
		_, err = io.CopyN(io.Discard, r, p.header)
	}
	for left := p.frames.Len() - p.header; left > 0 && err == nil; left -= copyBytes {
		_, err = io.CopyN(whole, r, min(left, copyBytes))
		t.Tick(int(min(left, copyBytes)))
	}
	return err
}
