package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
)

var encodings = map[string]qbf.Encoding{"direct": qbf.Direct, "gates": qbf.Gates}

func newConvertCommand() *cli.Command {
	var input inputFlags
	target, encoding := "qdimacs", "direct"
	command := &cli.Command{
		Use:   "convert [FILE]",
		Short: "Translate between clause graphs, QDIMACS and QCIR",
		Long: `convert rewrites FILE, or standard input. --to qdimacs encodes a clause graph as a forall-exists
formula, translates a circuit into clauses, and writes a formula as plain text. --to qcir writes any
of them as a prenex circuit. --to adsat recovers the graph from any of its encodings.`,
		Example: "  adsat gen --bits 8 --alpha 1.6 | adsat convert --to qdimacs --encoding gates | depqbf",
		Args:    cli.MaximumNArgs(1),
		RunE: func(_ *cli.Command, args []string) error {
			file, err := input.read(inputPath(args), new(console).warn)
			if err != nil {
				return err
			}
			return convert(os.Stdout, file.Problem, target, encodings[encoding])
		},
	}
	addChoiceFlag(command, &target, "to", "the format to write: qdimacs, qcir or adsat", "qdimacs", "qcir", "adsat")
	addChoiceFlag(command, &encoding, "encoding", "how QDIMACS expresses negations: direct or gates", "direct", "gates")
	input.addTo(command)
	return command
}

func convert(w io.Writer, problem qbf.Problem, target string, encoding qbf.Encoding) (err error) {
	switch target {
	case "adsat":
		problem, err = asGraph(problem)
	case "qcir":
		problem, err = asCircuit(problem)
	default:
		if c, isCircuit := problem.(*qbf.Circuit); isCircuit {
			return writeAsClauses(w, c)
		}
		problem, err = asFormula(problem, encoding)
	}
	if err != nil {
		return err
	}
	return dimacs.Write(w, problem)
}

func asFormula(problem qbf.Problem, encoding qbf.Encoding) (*qbf.Formula, error) {
	switch p := problem.(type) {
	case *qbf.Graph:
		encoded, err := p.Encode(encoding)
		if err != nil {
			return nil, err
		}
		return encoded.Formula, nil
	case *qbf.Circuit:
		return p.Formula()
	default:
		return p.(*qbf.Formula), nil
	}
}

func asCircuit(problem qbf.Problem) (*qbf.Circuit, error) {
	switch p := problem.(type) {
	case *qbf.Graph:
		return p.Circuit()
	case *qbf.Formula:
		c, err := p.Circuit()
		if err != nil {
			return nil, err
		}
		return c.Prenex()
	default:
		return p.(*qbf.Circuit).Prenex()
	}
}

func asGraph(problem qbf.Problem) (*qbf.Graph, error) {
	if g, isGraph := problem.(*qbf.Graph); isGraph {
		return g, nil
	}
	f, err := asFormula(problem, qbf.Direct)
	if err != nil {
		return nil, err
	}
	encoded, recognized := qbf.Recognize(f)
	if !recognized {
		return nil, errors.New("the formula does not encode a clause graph; --graph takes a plain CNF's clauses as they are")
	}
	return encoded.Graph, nil
}

// writeAsClauses keeps the names of a circuit's variables: as their numbers if all are numbers, and
// otherwise in comments.
func writeAsClauses(w io.Writer, c *qbf.Circuit) error {
	c, err := c.Prenex()
	if err != nil {
		return err
	}
	f, err := c.Formula()
	if err != nil {
		return err
	}
	if numbers := numbersFromNames(c, f.MaxVar()); numbers != nil {
		renumber(f, numbers)
		return dimacs.Write(w, f)
	}
	var legend bytes.Buffer
	for v := range int32(c.Vars) {
		fmt.Fprintf(&legend, "c variable %d is %s\n", v+1, c.Name(v+1))
	}
	if _, err := legend.WriteTo(w); err != nil {
		return err
	}
	return dimacs.Write(w, f)
}

// numbersFromNames maps c's variables to their names, and the rest up to last to higher numbers. It
// returns nil unless all of these are numbers that a variable can have.
func numbersFromNames(c *qbf.Circuit, last int) []int32 {
	numbers := make([]int32, 1, last+1)
	for v := range int32(c.Vars) {
		number, err := strconv.ParseUint(c.Name(v+1), 10, 31)
		if err != nil || c.Name(v + 1)[0] == '0' || int(number) > math.MaxInt32-(last-c.Vars) {
			return nil
		}
		numbers = append(numbers, int32(number))
	}
	for number := slices.Max(numbers); len(numbers) <= last; {
		number++
		numbers = append(numbers, number)
	}
	return numbers
}

func renumber(f *qbf.Formula, numbers []int32) {
	lists := slices.Clip(f.Clauses)
	for _, block := range f.Prefix {
		lists = append(lists, block.Vars)
	}
	for _, list := range lists {
		for i, literal := range list {
			if list[i] = numbers[max(literal, -literal)]; literal < 0 {
				list[i] *= -1
			}
		}
	}
}
