// Package graphproof checks a certificate that a clause graph is Sat. docs/graph-certificate.md
// defines the format, and says why its rules are sound.
//
// It shares no code with the engines, and compares graphs whole, never by a fingerprint.
package graphproof

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Magic begins a certificate of any version.
const Magic = "adsat graph certificate "

const (
	// Each version only adds to the one before.
	versions     = "1 2"
	widestWindow = 8 << 20
	// deepestNesting keeps a faulty certificate from exhausting the stack.
	deepestNesting = 1000
	numberTicks    = 20
)

var errCutShort = errors.New("the certificate is cut short")

// Check returns nil only if the certificate proves that the valid graph g is Sat.
func Check(t *race.Task, g *qbf.Graph, certificate io.Reader) error {
	packed := bufio.NewReader(certificate)
	if err := checkHeader(packed, g); err != nil {
		return err
	}
	unpacked, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(widestWindow))
	if err != nil {
		return err
	}
	defer unpacked.Close()
	c := &checker{task: t, input: bufio.NewReader(unpacked), memory: t.NewAccount()}
	defer c.memory.Set(0)
	c.proof(newGraph(g), 0)
	if c.err != nil {
		return c.err
	}
	if _, err := c.input.ReadByte(); err == nil {
		return errors.New("the certificate goes on after its proof")
	} else if !errors.Is(err, io.EOF) {
		return readError(err)
	}
	return nil
}

func checkHeader(r *bufio.Reader, g *qbf.Graph) error {
	line, err := r.ReadSlice('\n')
	rest, found := strings.CutPrefix(string(line), Magic)
	if !found && !strings.HasPrefix(Magic, rest) {
		return errors.New("this is not a graph certificate")
	}
	if err != nil {
		return readError(err)
	}
	stated, checksum, _ := strings.Cut(strings.TrimSuffix(rest, "\n"), " ")
	if !slices.Contains(strings.Fields(versions), stated) {
		return fmt.Errorf("the certificate has format version %q, and this program reads the versions %s", stated, versions)
	}
	// The checksum only explains a mix-up. No step of the proof relies on it.
	var sum uint32
	for _, clause := range g.Clauses {
		for _, bit := range clause {
			sum = 31*sum + uint32(bit)
		}
		sum *= 31
	}
	if checksum != fmt.Sprintf("%08x", sum) {
		return errors.New("the certificate belongs to another graph")
	}
	return nil
}

func readError(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutShort
	}
	return fmt.Errorf("cannot read the certificate: %w", err)
}

// checker reads a certificate once, from start to end. After the first fault it reads only zeros,
// which end every list and every proof.
type checker struct {
	task   *race.Task
	input  *bufio.Reader
	memory race.Account
	read   int64 // numbers so far
	err    error
}

func (c *checker) failf(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf("the certificate fails at its number %d: %s", c.read, fmt.Sprintf(format, args...))
	}
}

func (c *checker) number() uint64 {
	if c.err != nil {
		return 0
	}
	c.task.Tick(numberTicks)
	c.read++
	n, err := binary.ReadUvarint(c.input)
	if err != nil {
		c.err = readError(err)
		return 0
	}
	return n
}

// name reads the number of a bit or of a clause.
func (c *checker) name() int32 {
	n := c.number()
	if n > math.MaxInt32 {
		c.failf("%d is too large for a bit or a clause", n)
		return 0
	}
	return int32(n)
}

func (c *checker) hold(bytes int64) { c.memory.Set(c.memory.Bytes() + bytes) }
