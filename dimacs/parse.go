package dimacs

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/adsat-solver/adsat/qbf"
)

func parse(s *scanner, options Options) (*File, error) {
	p := parser{scanner: s, options: options}
	s.onComment = p.countingComment
	if s.skipComments(); s.beginsQCIR() {
		return p.circuit()
	}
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
	p.closeProjection()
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
	options        Options
	file           File
	headerLine     int
	graph, edges   bool
	prefix         []qbf.Block
	runStart       int // of the last lines of the prefix that share a quantifier, and so are one block
	store          clauseStore
	top            int32 // the highest variable so far
	sorted         []int32
	warnedOfRepeat bool
	emptyLine      int // of the latest empty clause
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

// warnOnce is for a fault at the current token that a file may have a million times.
func (p *parser) warnOnce(warned *bool, format string, args ...any) error {
	if *warned {
		return nil
	}
	*warned = true
	return p.warn(p.line, format, args...)
}

func (p *parser) header() error {
	const expected = `a header: "p cnf", "p adsat" or "p edge", then two counts; or QCIR`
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
	case format == "wcnf":
		return p.errorf(`found "wcnf": weights are not supported`)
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
	bound := map[int32]int{}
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

// block reads a quantifier line. bound has the index of each variable's line in the prefix.
func (p *parser) block(bound map[int32]int) error {
	if p.graph {
		return p.errorf("a clause graph has no quantifier lines")
	}
	if len(p.prefix) == maxBlocks {
		return p.errorf("more than %d quantifier blocks, which is the limit", maxBlocks)
	}
	block := qbf.Block{Universal: p.letter() == 'a'}
	if last := len(p.prefix) - 1; last < 0 || p.prefix[last].Universal != block.Universal {
		p.runStart = len(p.prefix)
	}
	for p.next(); p.kind != numberToken || p.value != 0; p.next() {
		if p.kind != numberToken || p.value < 0 {
			return p.unexpected("a variable or the 0 that closes the quantifier block")
		}
		v, err := p.literal()
		if err != nil {
			return err
		}
		if first, twice := bound[v]; twice {
			if first < p.runStart {
				return p.errorf("variable %d is quantified twice", v)
			}
			if err := p.warnOnce(&p.warnedOfRepeat, "variable %d is twice in its block", v); err != nil {
				return err
			}
			continue
		}
		bound[v] = len(p.prefix)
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
	if len(p.store.open()) == 0 {
		p.emptyLine = line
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
	case 'd':
		return p.errorf(`a "d" line gives a variable's dependencies: this is DQDIMACS, and DQBF is not supported`)
	case 'w':
		return p.errorf(`a "w" line gives a weight, and weights are not supported`)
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

func (p *parser) compareCounts() error {
	if int(p.top) > p.file.Vars {
		if err := p.warn(p.headerLine, "the header promises %d variables, but variable %d occurs", p.file.Vars, p.top); err != nil {
			return err
		}
	}
	switch {
	case p.store.count == p.file.Clauses:
		return nil
	case p.store.count > p.file.Clauses && p.emptyLine > 0:
		return p.warn(p.emptyLine, "this 0 is an empty clause, which nothing satisfies; the header promises %d clauses, but there are %d",
			p.file.Clauses, p.store.count)
	default:
		return p.warn(p.headerLine, "the header promises %d clauses, but there are %d", p.file.Clauses, p.store.count)
	}
}
