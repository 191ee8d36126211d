package dimacs

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/adsat-solver/adsat/qbf"
)

// IsAIGER reports whether the start of a file is that of an AIGER circuit.
func IsAIGER(head []byte) bool {
	return bytes.HasPrefix(head, []byte("aag ")) || bytes.HasPrefix(head, []byte("aig "))
}

// ReadAIGER reads a strategy for a problem from a combinational AIGER circuit, ASCII or binary,
// whose symbol table names every input and output. A last output "result", which some solvers add
// and which is no variable, is ignored. The name is for error messages.
func ReadAIGER(r io.Reader, name string, problem qbf.Problem) (*qbf.Strategy, error) {
	a := &aigerReader{in: bufio.NewReaderSize(r, bufferSize)}
	s, err := a.read(problem)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the circuit is cut short")
	}
	if err != nil {
		return nil, &Error{Name: name, Line: a.line, Cause: err}
	}
	return s, nil
}

// aigerReader takes memory only for what it has read, whatever the header promises.
type aigerReader struct {
	in                     *bufio.Reader
	line                   int
	inputs, outputs, gates uint32
}

func (a *aigerReader) read(problem qbf.Problem) (*qbf.Strategy, error) {
	ascii, err := a.header()
	if err != nil {
		return nil, err
	}
	body := a.binaryBody
	if ascii {
		body = a.asciiBody
	}
	s := &qbf.Strategy{}
	if err := body(s); err != nil {
		return nil, err
	}
	if err := a.symbols(s, problem); err != nil {
		return nil, err
	}
	return s, s.Validate()
}

func (a *aigerReader) nextLine() (string, error) {
	a.line++
	line, err := a.in.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		err = errors.New("the line is too long")
	}
	return strings.TrimRight(string(line), "\r\n"), err
}

func parseLiterals(words []string) ([]uint32, error) {
	numbers := make([]uint32, len(words))
	for i, word := range words {
		n, err := strconv.ParseUint(word, 10, 31)
		if err != nil {
			return nil, fmt.Errorf("%.40q is not a number below 2^31", word)
		}
		numbers[i] = uint32(n)
	}
	return numbers, nil
}

func (a *aigerReader) header() (ascii bool, err error) {
	line, err := a.nextLine()
	if err != nil {
		return false, err
	}
	words := strings.Fields(line)
	if !IsAIGER([]byte(line)) || len(words) < 6 {
		return false, errors.New(`an AIGER circuit begins with "aag" or "aig" and five counts`)
	}
	counts, err := parseLiterals(words[1:])
	if err != nil {
		return false, err
	}
	if slices.Max(append(counts[5:], counts[2])) > 0 {
		return false, errors.New("the circuit has latches or properties, and a strategy has neither")
	}
	a.inputs, a.outputs, a.gates = counts[1], counts[3], counts[4]
	if a.inputs+a.gates > min(counts[0], 1<<30) {
		return false, errors.New("the header has more inputs and gates than nodes")
	}
	return words[0] == "aag", nil
}

// rows reads lines of a given number of literals each, into one list.
func (a *aigerReader) rows(count uint32, width int) (literals []uint32, err error) {
	for range count {
		line, err := a.nextLine()
		if err != nil {
			return nil, err
		}
		row, err := parseLiterals(strings.Fields(line))
		if err != nil {
			return nil, err
		}
		if len(row) != width {
			return nil, fmt.Errorf("the line has %d literals where %d are due", len(row), width)
		}
		literals = append(literals, row...)
	}
	return literals, nil
}

func (a *aigerReader) binaryBody(s *qbf.Strategy) error {
	outputs, err := a.rows(a.outputs, 1)
	if err != nil {
		return err
	}
	for _, literal := range outputs {
		s.Outputs = append(s.Outputs, qbf.Output{Literal: literal})
	}
	for i := range a.gates {
		var gate [2]uint32
		literal := 2 * (a.inputs + 1 + i)
		for k := range gate {
			step, err := binary.ReadUvarint(a.in)
			if err != nil {
				return err
			}
			if step > uint64(literal) {
				return fmt.Errorf("gate %d reads a literal below 0", i+1)
			}
			literal -= uint32(step)
			gate[k] = literal
		}
		s.Gates = append(s.Gates, gate)
	}
	return nil
}

// asciiBody renumbers the nodes, which an ASCII file may define in any order.
func (a *aigerReader) asciiBody(s *qbf.Strategy) error {
	inputs, err := a.rows(a.inputs, 1)
	if err != nil {
		return err
	}
	outputs, err := a.rows(a.outputs, 1)
	if err != nil {
		return err
	}
	gates, err := a.rows(a.gates, 3)
	if err != nil {
		return err
	}
	nodes := nodeTable{0: {placed: true}}
	for i, literal := range inputs {
		err = cmp.Or(err, nodes.define(literal, aigerNode{placed: true, image: uint32(2*i + 2)}))
	}
	for gate := range slices.Chunk(gates, 3) {
		err = cmp.Or(err, nodes.define(gate[0], aigerNode{fanins: [2]uint32(gate[1:])}))
	}
	for gate := range slices.Chunk(gates, 3) {
		err = cmp.Or(err, nodes.place(gate[0], s, a.inputs))
	}
	for _, literal := range outputs {
		if err = cmp.Or(err, nodes.place(literal, s, a.inputs)); err == nil {
			s.Outputs = append(s.Outputs, qbf.Output{Literal: nodes.image(literal)})
		}
	}
	return err
}

// nodeTable holds an ASCII file's nodes, by their number there.
type nodeTable map[uint32]*aigerNode

type aigerNode struct {
	fanins          [2]uint32
	image           uint32
	entered, placed bool
}

func (t nodeTable) define(literal uint32, node aigerNode) error {
	if literal%2 == 1 || t[literal/2] != nil {
		return fmt.Errorf("literal %d is negated or constant, or is defined twice", literal)
	}
	t[literal/2] = &node
	return nil
}

func (t nodeTable) image(literal uint32) uint32 { return t[literal/2].image + literal%2 }

// place appends the gates below a literal to s, each after its fanins.
func (t nodeTable) place(literal uint32, s *qbf.Strategy, inputs uint32) error {
	for path := []uint32{literal}; len(path) > 0; {
		node := t[path[len(path)-1]/2]
		if node == nil {
			return fmt.Errorf("literal %d is not defined", path[len(path)-1])
		}
		node.entered = true
		open := slices.IndexFunc(node.fanins[:], func(l uint32) bool { return t[l/2] == nil || !t[l/2].placed })
		if open >= 0 {
			if next := t[node.fanins[open]/2]; next != nil && next.entered {
				return fmt.Errorf("gate %d depends on itself", node.fanins[open]&^1)
			}
			path = append(path, node.fanins[open])
			continue
		}
		if !node.placed {
			s.Gates = append(s.Gates, [2]uint32{t.image(node.fanins[0]), t.image(node.fanins[1])})
			node.image, node.placed = 2*(inputs+uint32(len(s.Gates))), true
		}
		path = path[:len(path)-1]
	}
	return nil
}

// symbols gives the inputs and outputs their variables.
func (a *aigerReader) symbols(s *qbf.Strategy, problem qbf.Problem) error {
	names, err := a.symbolTable()
	if err != nil {
		return err
	}
	number, err := variableNumbers(problem)
	if err != nil {
		return err
	}
	if last := len(s.Outputs) - 1; last >= 0 && names["o"+strconv.Itoa(last)] == "result" && number("result") <= 0 {
		s.Outputs = s.Outputs[:last]
	}
	variable := func(kind string, i int) (v int32) {
		symbol := kind + strconv.Itoa(i)
		if name, found := names[symbol]; !found {
			err = fmt.Errorf("the symbol table does not name %s: it may be cut short", symbol)
		} else if v = number(name); v <= 0 {
			err = fmt.Errorf("%s is named %.40q, which is no variable of the input", symbol, name)
		}
		return v
	}
	for i := 0; i < int(a.inputs) && err == nil; i++ {
		s.Inputs = append(s.Inputs, variable("i", i))
	}
	for i := 0; i < len(s.Outputs) && err == nil; i++ {
		s.Outputs[i].Var = variable("o", i)
	}
	return err
}

func (a *aigerReader) symbolTable() (map[string]string, error) {
	names := map[string]string{}
	for {
		line, err := a.nextLine()
		if line == "c" || line == "" && errors.Is(err, io.EOF) {
			return names, nil
		}
		if err != nil {
			return nil, err
		}
		symbol, name, _ := strings.Cut(line, " ")
		if _, twice := names[symbol]; line != "" && (twice || name == "") {
			return nil, fmt.Errorf("%.40q is not a new entry of the symbol table", line)
		}
		names[symbol] = strings.TrimSpace(name)
	}
}

// variableNumbers undoes variableNames. What names no variable gets 0 or less.
func variableNumbers(problem qbf.Problem) (func(string) int32, error) {
	c, isCircuit := problem.(*qbf.Circuit)
	if !isCircuit {
		return func(name string) int32 {
			v, err := strconv.ParseInt(name, 10, 32)
			if err != nil {
				return 0
			}
			return int32(v)
		}, nil
	}
	c, err := withAllVariables(c)
	if err != nil {
		return nil, err
	}
	numbers := make(map[string]int32, c.Vars)
	for v := int32(1); int(v) <= c.Vars; v++ {
		numbers[c.Name(v)] = v
	}
	return func(name string) int32 { return numbers[name] }, nil
}
