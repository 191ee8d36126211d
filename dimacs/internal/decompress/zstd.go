package decompress

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"

	"github.com/klauspost/compress/zstd"
)

const (
	zstdMagic        = "\x28\xb5\x2f\xfd"
	zstdLargestBlock = 128 << 10
	// zstdWindowByte is the place in a frame's header of the window's size: five bits for its
	// logarithm less zstdLeastWindowLog, then three for a fraction.
	zstdWindowByte     = 5
	zstdLeastWindowLog = 10
	zstdLargestWindow  = 1 << 41
)

// beginsZstd knows a frame, and the skippable one with which parallel compressors begin.
func beginsZstd(start []byte) bool {
	return magic(zstdMagic)(start) || len(start) > 0 && start[0]>>4 == 5 && magic("\x2a\x4d\x18")(start[1:])
}

func (r *Reader) openZstd() (io.Reader, error) {
	start, err := r.source.Peek(zstd.HeaderMaxSize + len(zstdMagic))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	var header zstd.Header
	if err := header.Decode(start); err != nil {
		return nil, err
	}
	if header.Skippable {
		_, err := io.CopyN(io.Discard, r.source, int64(header.HeaderSize)+int64(header.SkippableSize))
		return bytes.NewReader(nil), err
	}
	if header.DictionaryID != 0 {
		return nil, fmt.Errorf("the zstd data needs the separate dictionary %d; unpack the file first", header.DictionaryID)
	}
	frame := &chunks{source: r.source, next: func(c *chunks) (int64, bool, error) { return takeZstdBlock(c, header.HasCheckSum) }}
	if _, err := frame.take(header.HeaderSize); err != nil {
		return nil, err
	}
	if err := r.narrowZstdWindow(frame, header); err != nil {
		return nil, err
	}
	if r.zstd == nil {
		r.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false), zstd.WithDecoderMaxWindow(zstdLargestWindow))
		if err != nil {
			return nil, err
		}
	}
	return r.zstd, r.zstd.Reset(frame)
}

// narrowZstdWindow rewrites the pending header to declare no more than the frame can fill.
func (r *Reader) narrowZstdWindow(frame *chunks, header zstd.Header) error {
	declared := int64(min(header.WindowSize, zstdLargestWindow))
	if header.SingleSegment {
		declared = int64(min(header.FrameContentSize, zstdLargestWindow))
	}
	needed, err := frame.sizeUpTo(min(declared, r.maxWindow+1))
	if err != nil {
		return err
	}
	if needed < declared && frame.ended {
		if header.SingleSegment {
			return errors.New("a zstd frame is smaller than its header says")
		}
		if log := bits.Len64(uint64(max(needed, zstdLargestBlock) - 1)); 1<<log < declared {
			frame.pending.Bytes()[zstdWindowByte] = byte(log-zstdLeastWindowLog) << 3
			return r.checkWindow(1<<log, declared)
		}
	}
	return r.checkWindow(declared, declared)
}

func takeZstdBlock(c *chunks, hasChecksum bool) (size int64, last bool, err error) {
	const repeated, compressed, checksumLength = 1, 2, 4
	b, err := c.take(3)
	if err != nil {
		return 0, false, err
	}
	header := int(b[0]) | int(b[1])<<8 | int(b[2])<<16
	length := header >> 3
	size, last = int64(length), header&1 == 1
	switch header >> 1 & 3 {
	case repeated:
		length = 1
	case compressed:
		size = zstdLargestBlock
	}
	if last && hasChecksum {
		length += checksumLength
	}
	_, err = c.take(length)
	return size, last, err
}
