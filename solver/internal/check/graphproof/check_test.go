package graphproof_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check/graphproof"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

var encoder, _ = zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest))

// pack returns a certificate that claims to be g's.
func pack(g *qbf.Graph, numbers []uint64) []byte {
	var sum uint32
	for _, clause := range g.Clauses {
		for _, bit := range append(slices.Clip(clause), 0) {
			sum = 31*sum + uint32(bit)
		}
	}
	var body []byte
	for _, n := range numbers {
		body = binary.AppendUvarint(body, n)
	}
	return encoder.EncodeAll(body, fmt.Appendf(nil, "%s2 %08x\n", graphproof.Magic, sum))
}

func check(g *qbf.Graph, certificate []byte) error {
	return graphproof.Check(race.Unlimited(1), g, bytes.NewReader(certificate))
}

// numbers reads the numbers with which the lines of a text begin.
func numbers(text string) (list []uint64) {
	for line := range strings.Lines(text) {
		for _, word := range strings.Fields(line) {
			n, err := strconv.ParseUint(word, 10, 64)
			if err != nil {
				break
			}
			list = append(list, n)
		}
	}
	return list
}

// graph reads clauses that each end in 0.
func graph(text string) *qbf.Graph {
	g, clause := &qbf.Graph{}, []int32{}
	for _, n := range numbers(text) {
		if n == 0 {
			g.Clauses, clause = append(g.Clauses, clause), nil
		} else {
			g.Bits, clause = max(g.Bits, int(n)), append(clause, int32(n))
		}
	}
	return g
}

func TestManualsExample(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/graph-certificate.md")
	if err != nil {
		t.Fatal(err)
	}
	_, example, _ := strings.Cut(string(page), "## Example")
	blocks := strings.Split(example, "```")
	g, header := graph(blocks[1]), strings.Split(blocks[3], "\n")[1]
	certificate := pack(g, numbers(blocks[3]))
	if err := check(g, certificate); err != nil || len(g.Clauses) == 0 || !bytes.HasPrefix(certificate, []byte(header+"\n")) {
		t.Errorf("%q for %v: %v", certificate, g, err)
	}
}

func TestFirstVersionIsRead(t *testing.T) {
	g := graph("1 2 0")
	if err := check(g, bytes.Replace(pack(g, []uint64{0}), []byte(" 2 "), []byte(" 1 "), 1)); err != nil {
		t.Error(err)
	}
}

// Each of these graphs is Unsat, and each proof breaks just one rule.
func TestEachRuleIsEnforced(t *testing.T) {
	const twoUnits, square = "1 0 1 0", "1 2 0 1 2 0 1 2 0 1 2 0"
	for _, c := range []struct{ name, graph, proof, complaint string }{
		{"weight of exactly 1", square, "0", "weigh"},
		{"empty clause", "0", "0", "weigh"},
		{"take with a spent bit", twoUnits, "1 1 1  1 1 2  0", "does not hold"},
		{"take with another clause's bit", "1 0 1 0 2 0", "1 1 1  1 2 2  0", "does not hold"},
		{"take leaves the bit nowhere", twoUnits, "1 1 1  0", "weigh"},
		{"merge with a stranger", "1 0 1 0 2 3 0", "2 1 1 3  0", "does not hold"},
		{"merge with itself", twoUnits, "2 1 1 1  0", "weigh"},
		{"merge counts a shared bit once", square, "2 1 1 2  0", "weigh"},
		{"parts share a bit", twoUnits, "3 1 0 1 0 0  3 2 0 1 0 0  0", "spent"},
		{"part doubles a bit", twoUnits, "3 1 2 0 1 1 0 0  0", "spent"},
		{"part doubles a clause", twoUnits, "3 1 1 0 1 0 0  0", "twice"},
		{"part has no such clause", twoUnits, "3 3 0 1 0 0  0", "gone"},
		{"part leaves a clause", twoUnits, "3 1 0 1 0 0  0", "weigh"},
		{"trio with a stranger", "1 0 1 0 2 0", "5 1 1 2 3", "does not hold"},
		{"trio that repeats a clause", twoUnits, "5 1 1 2 2  0 0 0", "weigh"},
		{"trio with one case proved", "1 2 3 0 1 0 1 0", "5 1 1 2 3  0 0 0", "weigh"},
		{"trio with two cases proved", "1 2 0 1 2 0 1 0", "5 1 1 2 3  0 0 0", "weigh"},
		{"fork without cases", twoUnits, "4 0  1 0", "leave out"},
		{"fork without opposite signs", twoUnits, "4 0  1 4 0 1 0", "leave out"},
		{"leaf keeps an empty clause", twoUnits, "4 0  1 2 0 1 0", "neither light"},
		{"bit with two values", twoUnits, "4 0  1 2  1 3 0 4 0  0", "on the path"},
		{"need of a deeper leaf", "1 0 1 0 2 0", "4 0  1 4  2 2 0 4 0  0", "leave out"},
		{"need of the rest", twoUnits, "4 0  1 1 0 2 0", "leave out"},
		{"lemma that cites itself", square, "4  3 3 3 3 0 0 0  0 0 0", "neither light"},
		{"lemma with fewer clauses", square, "4  3 3 3 0 0 0  0 0 0", "neither light"},
		{"search beyond its bits", "66 0 66 0", "4 0  66 2 0 1 0", "out of range"},
		{"search beyond its clauses", strings.Repeat("1 0 ", 65), "4 0 0 0", "more than 64"},
		{"lemma beyond its clauses", twoUnits, "4 " + strings.Repeat("1 ", 65), "more than 64"},
		{"group beyond its star", twoUnits, "4 0  1 5 0 1 0", "more members"},
		{"choice without a fork", twoUnits, "4 0  0 1", "more choices"},
		{"exhaustion of all signs", square, "4 0  65 1 2 0 1 2 3 4 0 3 1 0", "cannot satisfy"},
		{"exhaustion below a fork", square, "4 0  1 4 65 2 0 1 2 3 4 0 3 0  0", "cannot satisfy"},
		{"exhaustion needs the whole case", twoUnits, "4 0  1 4 65 2 0 1 2 0 3 0  0", "leave out"},
		{"exhaustion without bits", twoUnits, "4 0  65 0 1 2 0 0", "cannot satisfy"},
		{"exhaustion with a stage that stands alone", square, "4 0  65 1 0 1 2 3 4 0 1 0", "cannot satisfy"},
		{"exhaustion of an empty clause", "1 0 0", "4 0  65 1 0 1 2 0 1 0", "cannot satisfy"},
		{"exhaustion omits a clause", twoUnits, "4 0  65 1 0 1 0 1 0", "each clause once"},
		{"exhaustion repeats a clause", twoUnits, "4 0  65 1 0 1 1 0 1 0", "each clause once"},
		{"exhaustion repeats a bit", twoUnits, "4 0  65 1 1 0 1 2 0 1 0", "spent"},
		{"exhaustion repeats a fork", twoUnits, "4 0  1 2 65 1 0 1 2 0 1 0  0", "spent"},
		{"exhaustion beyond its bits", twoUnits, "4 0  65 65 0 1 2 0 1 0", "out of range"},
		{"exhaustion without its stage", twoUnits, "4 0  65 1 0 1 2 0 0", "no stage"},
		{"exhaustion of a wide bit", strings.Repeat("1 0 ", 21), "4 0  65 1 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 0 1 0", "over 20"},
		{"name beyond 31 bits", twoUnits, "1 4294967297 1", "too large"},
		{"unknown step", twoUnits, "9", "no step 9"},
		{"endless nesting", twoUnits, strings.Repeat("3 0 0 ", 2000), "nested"},
	} {
		g := graph(c.graph)
		if err := check(g, pack(g, numbers(c.proof))); err == nil || !strings.Contains(err.Error(), c.complaint) {
			t.Errorf("%s: got %v, want a complaint of %q", c.name, err, c.complaint)
		}
	}
}

func TestFaultsOfTheFileAreNamed(t *testing.T) {
	g := graph("1 2 0")
	sound := pack(g, []uint64{0})
	for complaint, certificate := range map[string][]byte{
		"not a graph certificate": []byte("s SATISFIABLE\n"),
		`version "3"`:             bytes.Replace(sound, []byte(" 2 "), []byte(" 3 "), 1),
		"another graph":           pack(graph("1 3 0"), []uint64{0}),
		"goes on":                 pack(g, []uint64{0, 0}),
		"cut short":               pack(g, []uint64{1, 1}),
		"cannot read":             append(slices.Clip(sound), "and more"...),
	} {
		if err := check(g, certificate); err == nil || !strings.Contains(err.Error(), complaint) {
			t.Errorf("got %v, want a complaint of %q", err, complaint)
		}
	}
	fault := errors.New("the disk fails")
	for size := range sound {
		broken := io.MultiReader(bytes.NewReader(sound[:size]), iotest.ErrReader(fault))
		if err := graphproof.Check(race.Unlimited(1), g, broken); !errors.Is(err, fault) {
			t.Errorf("a fault after %d bytes is reported as %v", size, err)
		}
	}
}

func TestCheckCanBeStopped(t *testing.T) {
	g := graph("1 0")
	certificate := pack(g, slices.Concat(slices.Repeat(numbers("3 0 0 0"), 100_000), []uint64{0}))
	err, finished := race.Within(1_000_000, 1, func(t *race.Task) error { return graphproof.Check(t, g, bytes.NewReader(certificate)) })
	if finished {
		t.Errorf("the check ran past its budget, to %v", err)
	}
}
