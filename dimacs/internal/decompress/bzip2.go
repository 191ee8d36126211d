package decompress

import (
	"bufio"
	"compress/bzip2"
	"io"
)

func (r *Reader) openBzip2() (io.Reader, error) {
	return bzip2.NewReader(&bzip2Source{Reader: r.source}), nil
}

// bzip2Source ends at padding, which the decoder would take for a bad second stream. The decoder
// reads single bytes. Should a block imitate a stream's end, the result is an error.
type bzip2Source struct {
	*bufio.Reader
	older, recent uint64 // the last 16 bytes
}

func (s *bzip2Source) ReadByte() (byte, error) {
	b, err := s.Reader.ReadByte()
	if err != nil {
		return 0, err
	}
	if b == 0 && s.streamEnded() {
		return 0, io.EOF
	}
	s.older, s.recent = s.older<<8|s.recent>>56, s.recent<<8|uint64(b)
	return b, nil
}

// streamEnded reports whether the last bytes hold the end mark, a checksum and up to 7 spare bits.
func (s *bzip2Source) streamEnded() bool {
	const endMark, markBits, checksumBits = 0x177245385090, 48, 32
	for after := checksumBits; after < checksumBits+8; after++ {
		if (s.older<<(64-after)|s.recent>>after)&(1<<markBits-1) == endMark {
			return true
		}
	}
	return false
}
