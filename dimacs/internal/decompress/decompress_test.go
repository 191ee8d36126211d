package decompress

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

func load(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func unpack(data []byte, maxWindow int64) ([]byte, error) {
	r, err := NewReader(iotest.DataErrReader(bytes.NewReader(data)), maxWindow)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}

// pack writes text in pieces of the given size, with a flush after each where the format has one.
func pack[W io.WriteCloser](open func(io.Writer) (W, error), text []byte, piece int) []byte {
	var out bytes.Buffer
	w, _ := open(&out)
	for part := range slices.Chunk(text, piece) {
		_, _ = w.Write(part)
		if flusher, can := any(w).(interface{ Flush() error }); can {
			_ = flusher.Flush()
		}
	}
	w.Close()
	return out.Bytes()
}

func zstdWriter(options ...zstd.EOption) func(io.Writer) (*zstd.Encoder, error) {
	options = append(options, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest))
	return func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w, options...) }
}

// samples returns single streams of one text. Those in testdata come from the formats' own tools.
func samples(t testing.TB) (text []byte, streams map[string][]byte) {
	text = load(t, "text")
	size := int64(len(text))
	streams = map[string][]byte{
		"gzip in blocks":          pack(func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriter(w), nil }, text, 100),
		"zstd in blocks":          pack(zstdWriter(zstd.WithWindowSize(1<<10), zstd.WithEncoderCRC(false)), text, 100),
		"lzma with a size":        pack(lzma.WriterConfig{DictCap: 5 << 10, Size: size}.NewWriter, text, 100),
		"lzma with size and mark": pack(lzma.WriterConfig{DictCap: 1 << 12, Size: size, EOSMarker: true}.NewWriter, text, 100),
	}
	for _, name := range strings.Fields("blocks.xz sized-blocks.xz sha256.xz stored.xz wide.xz wide.lzma narrow.lzma text.bz2 named.gz wide.zst sized.zst") {
		streams[name] = load(t, name)
	}
	return text, streams
}

// cutStride thins out the short run. It is odd, so that cuts fall at every alignment.
func cutStride() int {
	if testing.Short() {
		return 41
	}
	return 1
}

func TestOnlyACutBetweenStreamsIsAWholeFile(t *testing.T) {
	text, streams := samples(t)
	for name, stream := range streams {
		twice := slices.Concat(stream, stream)
		for cut := len(twice); cut > 0; cut -= cutStride() {
			got, err := unpack(twice[:cut], 0)
			if cut%len(stream) != 0 && !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("%s cut at %d of twice %d bytes: error %v", name, cut, len(stream), err)
			}
			if cut%len(stream) == 0 && (err != nil || !bytes.Equal(got, bytes.Repeat(text, cut/len(stream)))) {
				t.Errorf("%d streams of %s: got %q, %v", cut/len(stream), name, got, err)
			}
		}
	}
}

func TestCutsOfSeveralBzip2Blocks(t *testing.T) {
	whole := load(t, "blocks.bzip2")
	for cut := len(whole); cut > 0; cut -= cutStride() {
		if _, err := unpack(whole[:cut], 0); (err == nil) != (cut == len(whole)) {
			t.Errorf("cut at %d of %d bytes: error %v", cut, len(whole), err)
		}
	}
}

func TestPadding(t *testing.T) {
	text, streams := samples(t)
	for name, stream := range streams {
		for _, zeros := range []int{1, 2, 3, 4, 512} {
			padded := append(slices.Clone(stream), make([]byte, zeros)...)
			got, err := unpack(padded, 0)
			if strings.HasSuffix(name, ".xz") && zeros%xzAlignment != 0 {
				if !errors.Is(err, io.ErrUnexpectedEOF) {
					t.Errorf("%s cut inside its padding: error %v", name, err)
				}
				continue
			}
			if err != nil || !bytes.Equal(got, text) {
				t.Errorf("%s and %d zeros: got %q, %v", name, zeros, got, err)
			}
			if got, err := unpack(slices.Concat(padded, stream), 0); err != nil || len(got) != 2*len(text) {
				t.Errorf("%s on both sides of %d zeros: got %d bytes, %v", name, zeros, len(got), err)
			}
			if _, err := unpack(append(padded, "1 0\n-1 0\n2 0\n-2 0\n"...), 0); err == nil {
				t.Errorf("%s, %d zeros and plain text: no error", name, zeros)
			}
		}
	}
}

func TestSkippableFrames(t *testing.T) {
	const skippable = "\x50\x2a\x4d\x18\x03\x00\x00\x00abc"
	data := slices.Concat([]byte(skippable), load(t, "sized.zst"), []byte(skippable))
	if got, err := unpack(data, 0); err != nil || !bytes.Equal(got, load(t, "text")) {
		t.Errorf("got %q, %v", got, err)
	}
	for missing := 1; missing < len(skippable); missing++ {
		if _, err := unpack(data[:len(data)-missing], 0); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%d bytes missing: error %v", missing, err)
		}
	}
}

func TestDamageToXZIsFound(t *testing.T) {
	for _, name := range []string{"blocks.xz", "sized-blocks.xz", "sha256.xz"} {
		data, text := load(t, name), load(t, "text")
		for at := 0; at < len(data); at += cutStride() {
			data[at] ^= 0x10
			if got, err := unpack(data, 0); err == nil && !bytes.Equal(got, text) {
				t.Errorf("%s changed at byte %d: got %q", name, at, got)
			}
			data[at] ^= 0x10
		}
	}
}

func TestAnUntouchedWindowCostsNoMemory(t *testing.T) {
	for _, name := range []string{"wide.xz", "wide.lzma", "wide.zst"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := unpack(load(t, name), 0)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; err != nil || allocated > 4<<20 {
			t.Errorf("%s: %d bytes allocated, error %v", name, allocated, err)
		}
	}
}

func TestAFilledWindowIsServedOrNamed(t *testing.T) {
	if testing.Short() {
		t.Skip("compresses megabytes")
	}
	// The end repeats the start, so that it takes a window nearly as large as the text.
	start := load(t, "text")
	text := slices.Concat(start, bytes.Repeat([]byte("c filler\n"), 150_000), start)
	for _, window := range []int{1 << 20, 1 << 23} {
		for name, data := range map[string][]byte{
			"xz":   pack(xz.WriterConfig{DictCap: window}.NewWriter, text, len(text)),
			"lzma": pack(lzma.WriterConfig{DictCap: window}.NewWriter, text, len(text)),
			"zstd": pack(zstdWriter(zstd.WithWindowSize(window)), text, len(text)),
		} {
			if got, err := unpack(data, 2<<20); err != nil || !bytes.Equal(got, text) {
				t.Errorf("%s, window %d: got %d of %d bytes, %v", name, window, len(got), len(text), err)
			}
			if _, err := unpack(data, 1<<19); err == nil || !strings.Contains(err.Error(), name+" window") {
				t.Errorf("%s, window %d, too little memory: error %v", name, window, err)
			}
		}
	}
}

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	for want, data := range map[string][]byte{
		"filter delta":          load(t, "delta.filtered"),
		"filter x86":            load(t, "x86.filtered"),
		"format is zip":         []byte("PK\x03\x04"),
		"separate dictionary 7": []byte("\x28\xb5\x2f\xfd\x01\x00\x07\x01\x00\x00"),
	} {
		if _, err := unpack(data, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func FuzzReader(f *testing.F) {
	_, streams := samples(f)
	for _, stream := range streams {
		f.Add(stream)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, err := unpack(data, 1<<22)
		if err != nil {
			return
		}
		if part, err := unpack(data[:len(data)-1], 1<<22); err == nil && !bytes.Equal(part, whole) {
			t.Errorf("without its last byte, %q reads as %q", whole, part)
		}
	})
}
