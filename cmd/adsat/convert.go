package main

import (
	"errors"
	"os"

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
		Short: "Write a clause graph as QDIMACS, or the reverse",
		Long: `convert rewrites FILE, or standard input. --to qdimacs encodes a clause graph as a forall-exists
formula, and writes a formula as plain text. --to adsat recovers the graph from either encoding.`,
		Example: "  adsat gen --bits 8 --alpha 1.6 | adsat convert --to qdimacs --encoding gates | depqbf",
		Args:    cli.MaximumNArgs(1),
		RunE: func(_ *cli.Command, args []string) error {
			file, err := input.read(inputPath(args), new(console).warn)
			if err != nil {
				return err
			}
			converted, err := convert(file.Problem, target == "adsat", encodings[encoding])
			if err != nil {
				return err
			}
			return dimacs.Write(os.Stdout, converted)
		},
	}
	addChoiceFlag(command, &target, "to", "the format to write: qdimacs or adsat", "qdimacs", "adsat")
	addChoiceFlag(command, &encoding, "encoding", "how QDIMACS expresses negations: direct or gates", "direct", "gates")
	input.addTo(command)
	return command
}

func convert(problem qbf.Problem, toGraph bool, encoding qbf.Encoding) (qbf.Problem, error) {
	if g, isGraph := problem.(*qbf.Graph); isGraph && !toGraph {
		encoded, err := g.Encode(encoding)
		if err != nil {
			return nil, err
		}
		return encoded.Formula, nil
	}
	if f, isFormula := problem.(*qbf.Formula); isFormula && toGraph {
		encoded, recognized := qbf.Recognize(f)
		if !recognized {
			return nil, errors.New("the formula does not encode a clause graph; --graph takes a plain CNF's clauses as they are")
		}
		return encoded.Graph, nil
	}
	return problem, nil
}
