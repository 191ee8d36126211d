package dimacs

import (
	"bytes"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
)

// inName marks the bytes of a QCIR name: more than the standard's letters, digits and underscore.
func inName(b byte) bool {
	const excluded = 1<<(' '+1) - 1 | 1<<'-' | 1<<'(' | 1<<')' | 1<<',' | 1<<';' | 1<<'=' | 1<<'#'
	return uint64(excluded)>>b&1 == 0 && b != 0x7f
}

// beginsQCIR reports whether a "#" comes next, or a name and then "(" or "=".
func (s *scanner) beginsQCIR() bool {
	rest := s.window[s.at:min(s.at+longestToken, len(s.window))]
	length := 0
	for length < len(rest) && inName(rest[length]) {
		length++
	}
	if length == 0 {
		return bytes.HasPrefix(rest, []byte("#"))
	}
	return bytes.IndexAny(bytes.TrimLeft(rest[length:], " \t"), "(=") == 0
}

// qcirParser reads the statements of a QCIR-G14 file, in any order. Until link has numbered the
// variables and gates, its literals are signed indices of symbols.
type qcirParser struct {
	*parser
	symbols    symbolTable
	variables  []int32
	free       qbf.Block
	gates      []definition
	operands   []int32 // of all gates
	output     int32
	outputLine int

	warnedOfRedefinition bool
}

// definition is a gate's line. Its variables are operands[start:inputs], and its inputs follow up to end.
type definition struct {
	symbol             int32
	op                 qbf.Op
	line               int
	start, inputs, end int
}

func (p *parser) circuit() (*File, error) {
	if p.options.AsGraph {
		return nil, p.errorAt(p.nextLine, "a QCIR file cannot be read as a clause graph")
	}
	q := &qcirParser{parser: p, symbols: newSymbolTable()}
	for q.peek() != endOfInput {
		if err := q.statement(); err != nil {
			return nil, err
		}
	}
	if q.output == 0 || q.err != nil {
		return nil, q.errorf(`no "output" line: the file may be cut short`)
	}
	c, err := q.link()
	if err != nil {
		return nil, err
	}
	return &File{Problem: c, Vars: c.Vars, Clauses: len(c.Gates)}, nil
}

const endOfInput = -1

// peek skips blanks and comments, and returns the next byte.
func (q *qcirParser) peek() int {
	for q.skipBlanks() {
		if b := q.window[q.at]; b != '#' {
			q.line = q.nextLine
			return int(b)
		}
		q.skipLine()
	}
	return endOfInput
}

// accept consumes the next byte if it is the given one.
func (q *qcirParser) accept(b byte) bool {
	found := q.peek() == int(b)
	q.at += oneIf(found)
	return found
}

// name consumes a name, which is empty if none comes next and valid until the next read.
func (q *qcirParser) name() []byte {
	q.peek()
	for length := 0; ; q.refill() {
		rest := q.window[q.at:]
		for length < len(rest) && inName(rest[length]) {
			length++
		}
		// A name that fills the window fails as two names in a row.
		if length < len(rest) || q.drained || length == cap(q.window) {
			length = min(length, len(rest))
			q.at += length
			return rest[:length]
		}
	}
}

func (q *qcirParser) expected(what string) error {
	q.peek()
	q.scanToken()
	return q.unexpected(what)
}

func (q *qcirParser) statement() error {
	var room [32]byte
	first := append(room[:0], q.name()...)
	switch line := q.line; {
	case len(first) > 0 && q.accept('='):
		return q.gate(q.symbols.lookUp(first, line), line)
	case len(first) == 0:
		return q.expected("a quantifier, the output or a gate")
	case string(first) == "p" && q.peek() != '(':
		return q.errorAt(line, `a "p" line after QCIR text; comments in DIMACS begin with "c", not "#"`)
	case !q.accept('('):
		return q.expected(`"=" or "("`)
	case isWord(first, "output"):
		return q.outputLiteral(line)
	case isWord(first, "free"):
		return q.declare(&q.free, freeBlock)
	case isWord(first, "exists"), isWord(first, "forall"):
		return q.quantifierLine(isWord(first, "forall"))
	default:
		return q.errorAt(line, "expected free, exists, forall or output, found %+q", string(first))
	}
}

func (q *qcirParser) outputLiteral(line int) error {
	if q.output != 0 {
		return q.errorAt(line, "a second output; the first is on line %d", q.outputLine)
	}
	literals, err := q.list(true, ')')
	if err != nil {
		return err
	}
	if len(literals) != 1 {
		return q.errorAt(line, "the output must be one literal, not %d", len(literals))
	}
	q.output, q.outputLine = literals[0], line
	q.drop(literals)
	return nil
}

// list appends to the operands the names or literals up to a closing byte, and returns them.
func (q *qcirParser) list(signed bool, closing byte) ([]int32, error) {
	start := len(q.operands)
	for !q.accept(closing) {
		negated := signed && q.accept('-')
		name := q.name()
		if len(name) == 0 {
			return nil, q.expected("a name")
		}
		symbol := q.symbols.lookUp(name, q.line)
		if negated {
			symbol = -symbol
		}
		q.operands = append(q.operands, symbol)
		if !q.accept(',') && q.peek() != int(closing) {
			return nil, q.expected(`"," or "` + string(closing) + `"`)
		}
	}
	return q.operands[start:], nil
}

// drop takes the latest list back from the operands.
func (q *qcirParser) drop(list []int32) { q.operands = q.operands[:len(q.operands)-len(list)] }

func (q *qcirParser) quantifierLine(universal bool) error {
	if last := len(q.prefix) - 1; last < 0 || q.prefix[last].Universal != universal {
		if len(q.prefix) == maxBlocks {
			return q.errorf("more than %d quantifier blocks, which is the limit", maxBlocks)
		}
		q.prefix = append(q.prefix, qbf.Block{Universal: universal})
	}
	return q.declare(&q.prefix[len(q.prefix)-1], int32(len(q.prefix)))
}

// declare reads variables into a block of the prefix.
func (q *qcirParser) declare(block *qbf.Block, place int32) error {
	names, err := q.list(false, ')')
	for i := 0; i < len(names) && err == nil; i++ {
		switch s := q.symbols.at(names[i]); s.block {
		case 0:
			s.block, err = place, q.makeVariable(names[i])
			block.Vars = append(block.Vars, s.variable)
		case place:
			err = q.warnOnce(&q.warnedOfRepeat, "variable %s is twice in its block", q.symbols.name(names[i]))
		default:
			err = q.errorf("variable %s is quantified twice", q.symbols.name(names[i]))
		}
	}
	q.drop(names)
	return err
}

func (q *qcirParser) makeVariable(symbol int32) error {
	s := q.symbols.at(symbol)
	if s.gate != 0 {
		return q.errorf("%s is bound as a variable, but line %d defines it as a gate", q.symbols.name(symbol), q.gates[s.gate-1].line)
	}
	if s.variable == 0 {
		q.variables = append(q.variables, symbol)
		s.variable = int32(len(q.variables))
	}
	return nil
}

// gate reads what follows the "=".
func (q *qcirParser) gate(symbol int32, line int) (err error) {
	d := definition{symbol: symbol, line: line, start: len(q.operands)}
	if d.op, err = q.operation(); err != nil {
		return err
	}
	if d.op == qbf.Exists || d.op == qbf.Forall {
		bound, err := q.list(false, ';')
		for i := 0; i < len(bound) && err == nil; i++ {
			err = q.makeVariable(bound[i])
		}
		if err != nil {
			return err
		}
	}
	d.inputs = len(q.operands)
	inputs, err := q.list(true, ')')
	if err != nil {
		return err
	}
	if want := [...]int{qbf.Xor: 2, qbf.Ite: 3, qbf.Exists: 1, qbf.Forall: 1}[d.op]; want != 0 && len(inputs) != want {
		return q.errorAt(line, "gate %s has %d inputs, but %v takes %d", q.symbols.name(symbol), len(inputs), d.op, want)
	}
	d.end = len(q.operands)
	return q.define(d)
}

func (q *qcirParser) operation() (qbf.Op, error) {
	const operations = "and, or, xor, ite, exists or forall"
	word := q.name()
	if len(word) == 0 {
		return 0, q.expected(operations)
	}
	for op := qbf.And; op <= qbf.Forall; op++ {
		if isWord(word, op.String()) {
			if !q.accept('(') {
				return 0, q.expected(`"("`)
			}
			return op, nil
		}
	}
	return 0, q.errorf("expected %s, found %+q", operations, word)
}

func (q *qcirParser) define(d definition) error {
	s := q.symbols.at(d.symbol)
	switch {
	case s.variable != 0:
		return q.errorAt(d.line, "%s is defined as a gate, but it is a variable", q.symbols.name(d.symbol))
	case s.gate == 0:
		q.gates = append(q.gates, d)
		s.gate = int32(len(q.gates))
		return nil
	case !q.alike(q.gates[s.gate-1], d):
		return q.errorAt(d.line, "gate %s has two different definitions; the first is on line %d", q.symbols.name(d.symbol), q.gates[s.gate-1].line)
	default:
		q.operands = q.operands[:d.start]
		return q.warnOnce(&q.warnedOfRedefinition, "gate %s is defined twice, both times alike", q.symbols.name(d.symbol))
	}
}

// alike reports whether two definitions differ at most in an order that does not matter.
func (q *qcirParser) alike(a, b definition) bool {
	list := func(from, to int) []int32 {
		if a.op == qbf.Ite {
			return q.operands[from:to]
		}
		return slices.Sorted(slices.Values(q.operands[from:to]))
	}
	return a.op == b.op && slices.Equal(list(a.start, a.inputs), list(b.start, b.inputs)) && slices.Equal(list(a.inputs, a.end), list(b.inputs, b.end))
}
