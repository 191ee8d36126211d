package dimacs

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/adsat-solver/adsat/qbf"
)

// lines lets a test write a file on one line, with "|" between its lines.
func lines(text string) string { return strings.ReplaceAll(text, "|", "\n") }

// canonical returns the problem in r as Write prints it, and the warnings.
func canonical(r io.Reader, options Options) (text, warnings string, err error) {
	options.Name = "f"
	options.Warn = func(warning error) { warnings += warning.Error() + "\n" }
	file, err := Read(r, options)
	if err != nil {
		return "", warnings, err
	}
	var out strings.Builder
	err = errors.Join(file.Problem.Validate(), Write(&out, file.Problem))
	return out.String(), warnings, err
}

var readable = []struct{ name, text, want, warning string }{
	{"empty matrix", "p cnf 0 0", "p cnf 0 0|", ""},
	{"empty clause", "p cnf 1 2|0|1 0", "p cnf 1 2|0|1 0|", ""},
	{"clauses across and along lines", "p cnf 3 3|1|-2|0 3 0 -1|0", "p cnf 3 3|1 -2 0|3 0|-1 0|", ""},
	{"comments", "c p cnf 9 9|p cnf 2 1 c x|cx|a 1 0 c y|1 c 5 0|2 0|c", "p cnf 2 1|a 1 0|1 2 0|", ""},
	{"long comment", "c" + strings.Repeat(" 7 0", 50_000) + "|p cnf 1 1|1 0", "p cnf 1 1|1 0|", ""},
	{"blanks", "|\t p \t cnf  2\t1 ||  -1\t\t+2 0 \f|\x1a", "p cnf 2 1|-1 2 0|", ""},
	{"capitals", "C x|P CNF 1 1|E 1 0|1 0", "p cnf 1 1|e 1 0|1 0|", ""},
	{"SATLIB trailer", "p cnf 1 1|1 0|%|0||", "p cnf 1 1|1 0|", ""},
	{"empty and repeated blocks", "p cnf 2 0|a 0|e 1 0|e|2 0", "p cnf 2 0|a 0|e 1 0|e 2 0|", ""},
	{"tautology and repeat", "p cnf 1 1|1 1 -1 0", "p cnf 1 1|1 1 -1 0|", ""},
	{"highest variable", "p cnf 2147483647 1|-2147483647 0", "p cnf 2147483647 1|-2147483647 0|", ""},
	{"header beyond memory", "p cnf 1 2000000000|1 0", "p cnf 1 1|1 0|", "f:1: the header promises 2000000000 clauses, but there are 1"},
	{"too few variables", "c|p cnf 1 1|2 0", "p cnf 2 1|2 0|", "f:2: the header promises 1 variables, but variable 2 occurs"},
	{"last 0 missing", "p cnf 2 2|1 0|2|", "p cnf 2 2|1 0|2 0|", "f:3: the last clause has no closing 0"},
	{"graph", "p adsat 5 4|3 -1 2 0|3 1 2 0|4 0|0", "p adsat 5 4|3 1 2 0|3 1 2 0|4 0|0|", ""},
	{"graph past its header", "p adsat 1 1|1 2 0", "p adsat 2 1|1 2 0|", "variable 2 occurs"},
	{"edges", "p edge 3 2|e 1 2|c x|e 3 2", "p adsat 3 2|1 2 0|3 2 0|", ""},
	{"edges among other lines", "p edge 3 1|n 1 5|d 2 L2|v 0.5 -1e3|x SEED 7|e 1 2|n 2 7", "p adsat 3 1|1 2 0|", ""},
	{"edges both ways", "p edge 3 5|e 3 2|e 1 2|e 2 3|e 2 3|e 3 1", "p adsat 3 5|3 2 0|1 2 0|2 3 0|2 3 0|3 1 0|", "both directions (1 of them, such as 2 3)"},
	{"an edge repeated", "p edge 2 2|e 1 2|e 1 2", "p adsat 2 2|1 2 0|1 2 0|", ""},
	{"twice in a block", "p cnf 2 0|e 1 1 0|a 2 0", "p cnf 2 0|e 1 0|a 2 0|", "f:2: variable 1 is twice in its block"},
	{"twice in a block of two lines", "p cnf 2 0|a 1 0|a 2 1 0", "p cnf 2 0|a 1 0|a 2 0|", "f:3: variable 1 is twice in its block"},
	{"stray last 0", "p cnf 2 1|1 2 0|0|c room for the fast path", "p cnf 2 2|1 2 0|0|", "f:3: this 0 is an empty clause"},
	{"doubled 0", "p cnf 2 2|1 0 0|2 0", "p cnf 2 3|1 0|0|2 0|", "f:2: this 0 is an empty clause"},
	{"edges as col", "p col 2 1|e 1 2", "p adsat 2 1|1 2 0|", ""},
}

func TestReadAccepts(t *testing.T) {
	for _, c := range slices.Concat(readable, readableQCIR) {
		t.Run(c.name, func(t *testing.T) {
			got, warnings, err := canonical(strings.NewReader(lines(c.text)), Options{})
			if err != nil || got != lines(c.want) {
				t.Errorf("got %q, %v; want %q", got, err, lines(c.want))
			}
			if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("warnings %q, want %q", warnings, c.warning)
			}
			_, _, err = canonical(strings.NewReader(lines(c.text)), Options{Strict: true})
			if (err != nil) != (c.warning != "") {
				t.Errorf("strict reading gave %v", err)
			}
		})
	}
}

var unreadable = []struct{ text, want string }{
	{"", "f:1: the input is empty"},
	{"c only|", "the input is empty"},
	{"c|1 2 0", `f:2: expected a header`},
	{"p wcnf 1 1", `found "wcnf"`},
	{"p cnf 2|1 0", "f:1: incomplete line"},
	{"p cnf -2 1", "f:1: expected a count"},
	{"p cnf 99999999999999999999999 1", "f:1: expected a count"},
	{"p cnf 1 1 0|1 0", "f:1: expected the header's line to end"},
	{"p cnf 1 1|1 0|p cnf 1 1", "f:3: a second header"},
	{"p cnf 1 1|2147483648 0", "f:2: 2147483648 is beyond the highest variable"},
	{"p cnf 1 1|-18446744073709551617 0", "f:2: -18446744073709551617 is beyond"},
	{"p cnf 1 1|" + strings.Repeat("0", 100) + "1 0", "f:2: expected a literal"},
	{"p cnf 2 1|1 - 2 0", `f:2: expected a literal, found "-"`},
	{"p cnf 2 1|1 -0 2 0", `found "-0"`},
	{"p cnf 2 1|1-2 0", `found "1-2"`},
	{"p cnf 2 1|1.0 0", `found "1.0"`},
	{"p cnf 2 1|1 \u22122 0", `found "\u22122"`},
	{"p cnf 3 4|1 0|2 3||", "f:3: clause 2 has no closing 0"},
	{"p cnf 2 2|1 0|% note|2 0", `f:3: expected nothing but 0 after the "%"`},
	{"p cnf 2 1|a 1 0|e 2 1 0", "f:3: variable 1 is quantified twice"},
	{"p cnf 2 1|e 1 0|a 2 0|e 1 0", "f:4: variable 1 is quantified twice"},
	{"p cnf 3 1|a 1 2 0|d 3 1 0|1 3 0", "f:3: a \"d\" line gives a variable's dependencies: this is DQDIMACS"},
	{"p cnf 1 1|w 1 0.5|1 0", "weights are not supported"},
	{"p cnf 2 1|a -1 0", "f:2: expected a variable"},
	{"p cnf 2 1|a 1|e 2 0", "f:3: expected a variable or the 0"},
	{"p cnf 2 1|a 1", "f:2: expected a variable or the 0 that closes the quantifier block, but the input ends"},
	{"p cnf 2 1|1 0|a 2 0", "f:3: a quantifier line after the first clause"},
	{"p adsat 2 1|a 1 0", "f:2: a clause graph has no quantifier lines"},
	{"p adsat 2 1|1 2 -1 0", "f:2: bit 1 is twice in one clause"},
	{"p adsat 20 1|1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 7 0", "f:2: bit 7 is twice"},
	{"p edge 2 1|e 2 2", "f:2: bit 2 is twice"},
	{"p edge 2 2|e 1|e 1 2", "f:2: an edge needs two nodes"},
	{"p edge 2 1|e 0 1", "f:2: expected a node"},
	{"p edge 2 1|e 1 2 5", "f:2: expected an edge"},
	{"\x1f\x8bnot gzip", "f:1: cannot decompress"},
}

func TestReadNamesLineAndCause(t *testing.T) {
	for _, c := range slices.Concat(unreadable, unreadableQCIR) {
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			_, _, err := canonical(iotest.OneByteReader(strings.NewReader(strings.ReplaceAll(c.text, "|", ending))), Options{})
			if _, typed := errors.AsType[*Error](err); !typed || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%q with %q: got %v, want %q", c.text, ending, err, c.want)
			}
		}
	}
}

func TestAsGraphIgnoresSigns(t *testing.T) {
	got, _, err := canonical(strings.NewReader("p cnf 2 1\n-1 2 0\n"), Options{AsGraph: true})
	if want := "p adsat 2 1\n1 2 0\n"; got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func compressed[W io.WriteCloser](open func(io.Writer) (W, error)) func(string) []byte {
	return func(text string) []byte {
		var out bytes.Buffer
		w, _ := open(&out)
		_, _ = io.WriteString(w, text)
		w.Close()
		return out.Bytes()
	}
}

func utf16(order unicode.Endianness, mark unicode.BOMPolicy) func(string) []byte {
	return func(text string) []byte {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().Bytes([]byte(text))
		return encoded
	}
}

var compressors = map[string]func(string) []byte{
	"gzip": compressed(func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriter(w), nil }),
	"xz":   compressed(xz.NewWriter),
	"lzma": compressed(lzma.NewWriter),
	"zstd": compressed(func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w) }),
}

func TestSpellingsReadAlike(t *testing.T) {
	const text = "p cnf 2 1\na 1 0\n-1 2 0\n"
	bzip2, _ := hex.DecodeString("425a68393141592653593971221700000b59800010400270002901400020003100d34d034d0069124d0b7d5780690e528f17724538509039712217")
	spellings := map[string][]byte{
		"bzip2":                 bzip2,
		"byte-order mark":       []byte("\ufeff" + text),
		"Latin-1 comment":       []byte("c na\xefve\n" + text),
		"UTF-16LE":              utf16(unicode.LittleEndian, unicode.UseBOM)("c é\n" + text),
		"UTF-16BE":              utf16(unicode.BigEndian, unicode.UseBOM)(text),
		"UTF-16LE without mark": utf16(unicode.LittleEndian, unicode.IgnoreBOM)(text),
		"UTF-16BE without mark": utf16(unicode.BigEndian, unicode.IgnoreBOM)(text),
		"compressed UTF-16":     compressors["gzip"](string(utf16(unicode.BigEndian, unicode.UseBOM)(text))),
	}
	for name, compress := range compressors {
		spellings[name] = compress(text)
		spellings[name+" in two parts"] = append(compress(text[:7]), compress(text[7:])...)
	}
	for name, data := range spellings {
		if got, _, err := canonical(iotest.HalfReader(bytes.NewReader(data)), Options{}); got != text {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestTruncatedArchivesAreNeverMisread(t *testing.T) {
	text := "p cnf 2 41\n" + strings.Repeat("1 2 0\n", 40) + "-1 0\n"
	for name, compress := range compressors {
		whole := compress(text)
		for cut := range len(whole) {
			if got, _, err := canonical(bytes.NewReader(whole[:cut]), Options{}); err == nil {
				t.Errorf("%s cut at %d of %d bytes read as %q", name, cut, len(whole), got)
			}
		}
	}
}

// failingOnce returns its error with the last of its text, and io.EOF from then on.
type failingOnce struct {
	text string
	err  error
}

func (r *failingOnce) Read(p []byte) (n int, err error) {
	n = copy(p, r.text)
	if r.text = r.text[n:]; r.text == "" {
		err, r.err = r.err, io.EOF
	}
	return n, err
}

func TestReadReportsABrokenSource(t *testing.T) {
	broken := errors.New("disk fault")
	for _, start := range []string{"", "p cnf 1 1\n1 0\n", "p edge 2 1\ne 1 2\n"} {
		if _, err := Read(io.MultiReader(strings.NewReader(start), iotest.ErrReader(broken)), Options{}); !errors.Is(err, broken) {
			t.Errorf("after %q: got %v", start, err)
		}
		if _, err := Read(&failingOnce{strings.Repeat("c\n", 20) + start, broken}, Options{}); !errors.Is(err, broken) {
			t.Errorf("together with %q: got %v", start, err)
		}
	}
}

func TestLayoutDoesNotMatter(t *testing.T) {
	separators := []string{" ", "\t", "\n", "\r\n", "\r", "  \n\n", " c 1 0\n", "\nc" + strings.Repeat("x", bufferSize-40) + "\r"}
	rapid.Check(t, func(t *rapid.T) {
		literal := rapid.Int32Range(-maxVariable, maxVariable).Filter(func(l int32) bool { return l != 0 })
		f := &qbf.Formula{Clauses: rapid.SliceOfN(rapid.SliceOf(literal), 0, 60).Draw(t, "clauses")}
		var want strings.Builder
		if err := Write(&want, f); err != nil {
			t.Fatal(err)
		}
		header, body, _ := strings.Cut(want.String(), "\n")
		spelled := bytes.NewBufferString(header + "\n")
		for _, token := range strings.Fields(body) {
			spelled.WriteString(token + rapid.SampledFrom(separators).Draw(t, "separator"))
		}
		if got, _, err := canonical(spelled, Options{Strict: true}); got != want.String() {
			t.Fatalf("got %q, %v; want %q", got, err, want.String())
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, c := range readable {
		f.Add([]byte(lines(c.text[:min(len(c.text), 200)])), false)
	}
	for _, c := range unreadable {
		f.Add([]byte(lines(c.text+"|c room for the fast path")), true)
	}
	for _, compress := range compressors {
		f.Add(compress("p adsat 2 1\n1 2 0\n"), false)
	}
	f.Fuzz(func(t *testing.T, data []byte, asGraph bool) {
		once, _, err := canonical(bytes.NewReader(data), Options{AsGraph: asGraph})
		// A tab before each token keeps the text off the fast path.
		if plain := bytes.HasPrefix(data, []byte("p ")); plain {
			slow := strings.NewReplacer(" ", "\t", "\n", "\n\t").Replace(string(data))
			if got, _, slowErr := canonical(strings.NewReader(slow), Options{AsGraph: asGraph}); got != once || fmt.Sprint(slowErr) != fmt.Sprint(err) {
				t.Errorf("%q (%v) on the fast path, %q (%v) off it", once, err, got, slowErr)
			}
		}
		if _, refused := errors.AsType[*Error](err); refused {
			return
		}
		if twice, _, again := canonical(strings.NewReader(once), Options{Strict: true}); err != nil || twice != once {
			t.Errorf("%q (%v) was read back as %q (%v)", once, err, twice, again)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	const vars, clauses = 300_000, 1_000_000
	for _, format := range []string{"cnf", "adsat"} {
		r := rand.New(rand.NewPCG(1, 1))
		text := fmt.Appendf(nil, "p %s %d %d\n", format, 3*vars, clauses)
		for range clauses {
			text = fmt.Appendf(text, "%d %d %d 0\n", 1+r.IntN(vars), -1-vars-r.IntN(vars), 1+2*vars+r.IntN(vars))
		}
		b.Run(format, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := Read(bytes.NewReader(text), Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
