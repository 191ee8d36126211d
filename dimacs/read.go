// Package dimacs reads and writes adsat's files: DIMACS CNF, QDIMACS, clause graphs and results.
package dimacs

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/adsat-solver/adsat/qbf"
)

// Limits on input. Read refuses what lies beyond them.
const (
	maxBytes    = 8 << 30 // after decompression
	maxVariable = math.MaxInt32
	maxBlocks   = 1_000_000
)

// Options configures Read.
type Options struct {
	// Name is the file's name in errors and warnings.
	Name string
	// AsGraph reads a plain CNF as a clause graph, ignoring its signs.
	AsGraph bool
	// Strict turns warnings into errors.
	Strict bool
	// Warn receives faults that leave the meaning clear, such as wrong header counts. It may be nil.
	Warn func(error)
}

// File is a problem with the counts that its header gave.
type File struct {
	Problem       qbf.Problem
	Vars, Clauses int
}

// Error is a fault at one line of a file.
type Error struct {
	Name  string
	Line  int
	Cause error
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d: %v", cmp.Or(e.Name, "input"), e.Line, e.Cause)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// Read parses a clause graph ("p adsat" or "p edge"), a QDIMACS file or a DIMACS file, which may
// be compressed with gzip, bzip2, xz or zstd. Its errors are of type *Error.
func Read(r io.Reader, options Options) (*File, error) {
	s, err := newScanner(r, options.Name)
	if err != nil {
		return nil, err
	}
	defer s.close()
	return parse(s, options)
}

func parse(s *scanner, options Options) (*File, error) {
	p := parser{scanner: s, options: options}
	if err := p.header(); err != nil {
		return nil, err
	}
	body := p.prefixAndClauses
	if p.edges {
		body = p.edgeLines
	}
	if err := body(); err != nil {
		return nil, err
	}
	if err := p.compareCounts(); err != nil {
		return nil, err
	}
	if p.graph {
		bits := max(min(p.file.Vars, maxVariable), int(p.top))
		p.file.Problem = &qbf.Graph{Bits: bits, Clauses: p.store.clauses()}
	} else {
		p.file.Problem = &qbf.Formula{Prefix: p.prefix, Clauses: p.store.clauses()}
	}
	return &p.file, nil
}

type parser struct {
	*scanner
	options      Options
	file         File
	headerLine   int
	graph, edges bool
	prefix       []qbf.Block
	store        clauseStore
	top          int32 // the highest variable so far
	sorted       []int32
}

func (p *parser) warn(line int, format string, args ...any) error {
	warning := p.errorAt(line, format, args...)
	if p.options.Strict {
		return warning
	}
	if p.options.Warn != nil {
		p.options.Warn(warning)
	}
	return nil
}

func (p *parser) header() error {
	const expected = `a header: "p cnf", "p adsat" or "p edge", then two counts`
	if p.next(); p.kind == endToken && p.err == nil {
		return p.errorf("the input is empty; expected %s", expected)
	}
	if p.letter() != 'p' {
		return p.unexpected(expected)
	}
	p.headerLine = p.line
	p.nextKeepingComments()
	switch format := strings.ToLower(string(p.text)); {
	case p.line != p.headerLine || p.kind == endToken:
		return p.errorAt(p.headerLine, "incomplete line; expected %s", expected)
	case format == "cnf":
		p.graph = p.options.AsGraph
	case format == "adsat":
		p.graph = true
	case format == "edge" || format == "edges" || format == "col":
		p.graph, p.edges = true, true
	default:
		return p.unexpected(expected)
	}
	for _, count := range []*int{&p.file.Vars, &p.file.Clauses} {
		if p.next(); p.line != p.headerLine || p.kind == endToken {
			return p.errorAt(p.headerLine, "incomplete line; expected %s", expected)
		}
		if p.kind != numberToken || p.value < 0 || p.value >= saturated {
			return p.unexpected("a count in the header")
		}
		*count = int(min(p.value, math.MaxInt))
	}
	if p.next(); p.kind != endToken && p.line == p.headerLine {
		return p.unexpected("the header's line to end after two counts")
	}
	return nil
}

func (p *parser) prefixAndClauses() error {
	bound := map[int32]struct{}{}
	for p.letter() == 'a' || p.letter() == 'e' {
		if err := p.block(bound); err != nil {
			return err
		}
	}
	lastLine := p.line
	for ; p.kind == numberToken; p.next() {
		var err error
		if p.value == 0 {
			err = p.endClause(p.line)
		} else {
			err = p.addLiteral()
		}
		if err = cmp.Or(err, p.plainLiterals()); err != nil {
			return err
		}
		lastLine = p.line
	}
	if err := p.trailer(); err != nil {
		return err
	}
	if len(p.store.open()) == 0 {
		return nil
	}
	if p.store.count+1 != p.file.Clauses {
		return p.errorAt(lastLine, "clause %d has no closing 0 and the header promises %d: the file may be cut short",
			p.store.count+1, p.file.Clauses)
	}
	return cmp.Or(p.warn(lastLine, "the last clause has no closing 0"), p.endClause(lastLine))
}

func (p *parser) block(bound map[int32]struct{}) error {
	if p.graph {
		return p.errorf("a clause graph has no quantifier lines")
	}
	if len(p.prefix) == maxBlocks {
		return p.errorf("more than %d quantifier blocks, which is the limit", maxBlocks)
	}
	block := qbf.Block{Universal: p.letter() == 'a'}
	for p.next(); p.kind != numberToken || p.value != 0; p.next() {
		if p.kind != numberToken || p.value < 0 {
			return p.unexpected("a variable or the 0 that closes the quantifier block")
		}
		v, err := p.literal()
		if err != nil {
			return err
		}
		if _, twice := bound[v]; twice {
			return p.errorf("variable %d is quantified twice", v)
		}
		bound[v] = struct{}{}
		p.top = max(p.top, v)
		block.Vars = append(block.Vars, v)
	}
	p.prefix = append(p.prefix, block)
	p.next()
	return nil
}

func (p *parser) addLiteral() error {
	literal, err := p.literal()
	v := max(literal, -literal)
	p.top = max(p.top, v)
	if p.graph {
		literal = v
	}
	p.store.add(literal)
	return err
}

func (p *parser) endClause(line int) error {
	if p.graph {
		if bit := p.repeatedBit(p.store.open()); bit != 0 {
			return p.errorAt(line, "bit %d is twice in one clause", bit)
		}
	}
	p.store.close()
	return nil
}

// repeatedBit returns a bit that the clause holds twice, or 0.
func (p *parser) repeatedBit(clause []int32) int32 {
	const fewEnoughToScan = 16
	if len(clause) <= fewEnoughToScan {
		for i, bit := range clause {
			if slices.Contains(clause[:i], bit) {
				return bit
			}
		}
		return 0
	}
	p.sorted = append(p.sorted[:0], clause...)
	slices.Sort(p.sorted)
	for i, bit := range p.sorted[1:] {
		if bit == p.sorted[i] {
			return bit
		}
	}
	return 0
}

// trailer accepts the end of the input, or SATLIB's "%" and "0" before it. Clauses after a "%"
// are refused: either reading of them could be the wrong one.
func (p *parser) trailer() error {
	expected := "a literal"
	switch p.letter() {
	case 'a', 'e':
		return p.errorf("a quantifier line after the first clause")
	case 'p':
		return p.errorf("a second header; the first is on line %d", p.headerLine)
	case '%':
		expected = `nothing but 0 after the "%" that ends the clauses`
		if p.next(); p.kind == numberToken && p.value == 0 {
			p.next()
		}
	}
	if p.kind != endToken || p.err != nil {
		return p.unexpected(expected)
	}
	return nil
}

func (p *parser) edgeLines() error {
	for ; p.kind != endToken; p.next() {
		if p.letter() != 'e' {
			return p.unexpected(`an edge: "e", then two nodes`)
		}
		line := p.line
		for range 2 {
			if p.next(); p.line != line || p.kind == endToken {
				return p.errorAt(line, "an edge needs two nodes")
			}
			if p.kind != numberToken || p.value <= 0 {
				return p.unexpected("a node, numbered from 1")
			}
			if err := p.addLiteral(); err != nil {
				return err
			}
		}
		if err := p.endClause(line); err != nil {
			return err
		}
	}
	return p.trailer()
}

func (p *parser) compareCounts() error {
	if int(p.top) > p.file.Vars {
		if err := p.warn(p.headerLine, "the header promises %d variables, but variable %d occurs", p.file.Vars, p.top); err != nil {
			return err
		}
	}
	if p.store.count != p.file.Clauses {
		return p.warn(p.headerLine, "the header promises %d clauses, but there are %d", p.file.Clauses, p.store.count)
	}
	return nil
}
