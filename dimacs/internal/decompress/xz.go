package decompress

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"io"
	"slices"

	"github.com/ulikunitz/xz/lzma"
)

const (
	xzMagic     = "\xfd7zXZ\x00"
	xzAlignment = 4
	lzma2Filter = 0x21
)

// xzStream reads the container around blocks of LZMA2 data. The library's own reader takes a cut
// between two blocks for the end, and allocates each window as declared.
type xzStream struct {
	*Reader
	flags []byte
	check hash.Hash // nil if the stream has none

	// The index that must follow the blocks so far.
	blocks  uint64
	records []byte

	// The current block.
	headerLength int
	chunks       *chunks
	data         io.Reader
	size         int64
}

func (r *Reader) openXZ() (io.Reader, error) {
	header := make([]byte, len(xzMagic)+2+crc32.Size)
	if _, err := io.ReadFull(r.source, header); err != nil {
		return nil, err
	}
	flags, intact := cutCRC(header[len(xzMagic):])
	if !intact || flags[0] != 0 {
		return nil, xzDamage("the stream's header")
	}
	s := &xzStream{Reader: r, flags: flags}
	switch flags[1] {
	case 0:
	case 1:
		s.check = crc32.NewIEEE()
	case 4:
		s.check = crc64.New(crc64.MakeTable(crc64.ECMA))
	case 10:
		s.check = sha256.New()
	default:
		return nil, fmt.Errorf("the xz integrity check %d is not supported", flags[1])
	}
	return s, nil
}

func (s *xzStream) Read(p []byte) (int, error) {
	if s.data == nil {
		first, err := s.source.Peek(1)
		if err != nil {
			return 0, cutShort(err)
		}
		if first[0] == 0 {
			return 0, s.closeStream()
		}
		if err := s.openBlock((int(first[0]) + 1) * xzAlignment); err != nil {
			return 0, cutShort(err)
		}
	}
	n, err := s.data.Read(p)
	s.size += int64(n)
	if s.check != nil {
		s.check.Write(p[:n])
	}
	if errors.Is(err, io.EOF) {
		err = s.closeBlock()
	}
	return n, err
}

func (s *xzStream) openBlock(headerLength int) error {
	header := make([]byte, headerLength)
	if _, err := io.ReadFull(s.source, header); err != nil {
		return err
	}
	declared, err := xzWindow(header)
	if err != nil {
		return err
	}
	s.headerLength, s.size, s.chunks = headerLength, 0, &chunks{source: s.source, next: takeLZMA2Chunk}
	needed, err := s.chunks.sizeUpTo(min(declared, s.maxWindow+1))
	if err != nil {
		return err
	}
	if err := s.checkWindow(needed, declared); err != nil {
		return err
	}
	s.data, err = lzma.Reader2Config{DictCap: max(int(needed), lzma.MinDictCap)}.NewReader2(s.chunks)
	return err
}

// xzWindow returns the window that a block's header declares.
func xzWindow(header []byte) (int64, error) {
	const reservedFlags, sizeFlags = 0x3c, 0xc0
	fields, intact := cutCRC(header)
	if !intact || fields[1]&reservedFlags != 0 {
		return 0, xzDamage("a block's header")
	}
	// The optional sizes come first. The index repeats them, and is compared.
	rest := bytes.NewReader(fields[2:])
	for sizes := fields[1] & sizeFlags; sizes != 0; sizes &= sizes - 1 {
		_, _ = binary.ReadUvarint(rest) // a fault shows in the next field
	}
	filter, err := binary.ReadUvarint(rest)
	if err == nil && filter != lzma2Filter {
		return 0, fmt.Errorf("the xz filter %s is not supported; unpack the file first", xzFilterName(filter))
	}
	var properties [2]byte // their length, and the window
	if n, _ := rest.Read(properties[:]); n < len(properties) || properties[0] != 1 {
		return 0, xzDamage("a block's header")
	}
	return lzma.DecodeDictCap(properties[1])
}

func xzFilterName(id uint64) string {
	names := []string{3: "delta", "x86", "powerpc", "ia64", "arm", "armthumb", "sparc", "arm64", "riscv"}
	if id < uint64(len(names)) && names[id] != "" {
		return names[id]
	}
	return fmt.Sprintf("%#x", id)
}

func takeLZMA2Chunk(c *chunks) (size int64, last bool, err error) {
	const compressed, withProperties, sizeBits = 0x80, 0xc0, 0x1f
	b, err := c.take(1)
	if err != nil || b[0] == 0 {
		return 0, err == nil, err
	}
	control, headerLength := b[0], 2
	if control >= compressed {
		headerLength = 4
	}
	if b, err = c.take(headerLength); err != nil {
		return 0, false, err
	}
	// A stored chunk has one size, which is both first and last.
	size, length := int64(binary.BigEndian.Uint16(b))+1, int(binary.BigEndian.Uint16(b[headerLength-2:]))+1
	if control >= compressed {
		size += int64(control&sizeBits) << 16
	}
	if control >= withProperties {
		length++
	}
	_, err = c.take(length)
	return size, false, err
}

func (s *xzStream) closeBlock() error {
	if !s.chunks.exhausted() {
		return xzDamage("a block's data")
	}
	var sum []byte
	if s.check != nil {
		sum = s.check.Sum(nil)
		s.check.Reset()
		if len(sum) < sha256.Size {
			slices.Reverse(sum) // CRCs are stored lowest byte first
		}
	}
	s.data, s.blocks = nil, s.blocks+1
	s.records = binary.AppendUvarint(s.records, uint64(s.chunks.taken)+uint64(s.headerLength+len(sum)))
	s.records = binary.AppendUvarint(s.records, uint64(s.size))
	return s.expect(append(padding(s.chunks.taken), sum...), "a block's checksum")
}

// closeStream returns io.EOF if the index and the footer are those of the blocks that were read.
func (s *xzStream) closeStream() error {
	index := append(binary.AppendUvarint([]byte{0}, s.blocks), s.records...)
	index = append(index, padding(int64(len(index)))...)
	footer := append(binary.LittleEndian.AppendUint32(nil, uint32(len(index)/xzAlignment)), s.flags...)
	if err := s.expect(slices.Concat(index, crcOf(index), crcOf(footer), footer, []byte("YZ")), "the index or the footer"); err != nil {
		return err
	}
	return io.EOF
}

func (s *xzStream) expect(want []byte, part string) error {
	got := make([]byte, len(want))
	if _, err := io.ReadFull(s.source, got); err != nil {
		return cutShort(err)
	}
	if !bytes.Equal(got, want) {
		return xzDamage(part)
	}
	return nil
}

func padding(length int64) []byte { return make([]byte, -length&(xzAlignment-1)) }

func crcOf(data []byte) []byte {
	return binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(data))
}

// cutCRC returns data without the CRC at its end, and whether that was right.
func cutCRC(data []byte) ([]byte, bool) {
	end := len(data) - crc32.Size
	return data[:end], bytes.Equal(data[end:], crcOf(data[:end]))
}

func xzDamage(part string) error { return errors.New("the xz data is damaged in " + part) }
