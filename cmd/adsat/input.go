package main

import (
	"io"
	"os"

	"github.com/adsat-solver/adsat/cmd/adsat/internal/cli"
	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
)

// inputFlags are the flags of every command that reads a problem.
type inputFlags struct {
	graph, strict bool
	memory        int64 // the budget, if the command has one
}

func (f *inputFlags) addTo(command *cli.Command) {
	command.Flags().BoolVar(&f.graph, "graph", false, "read a plain CNF as a clause graph, ignoring its signs")
	command.Flags().BoolVar(&f.strict, "strict", false, "refuse what is otherwise a warning")
}

// read parses the problem at path, which is standard input when it is "-".
func (f *inputFlags) read(path string, warn func(string)) (*dimacs.File, error) {
	source, name, err := openInput(path)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return f.parse(source, name, warn)
}

func (f *inputFlags) parse(source io.Reader, name string, warn func(string)) (*dimacs.File, error) {
	return dimacs.Read(source, dimacs.Options{
		Name: name, AsGraph: f.graph, Strict: f.strict, Memory: f.memory,
		Warn: func(warning error) { warn(warning.Error()) },
	})
}

// readToSolve is read with a circuit in prenex form, of which results and certificates speak.
func (f *inputFlags) readToSolve(path string, warn func(string)) (*dimacs.File, error) {
	return inPrenexForm(f.read(path, warn))
}

func inPrenexForm(file *dimacs.File, err error) (*dimacs.File, error) {
	if err != nil {
		return nil, err
	}
	if circuit, isCircuit := file.Problem.(*qbf.Circuit); isCircuit {
		file.Problem, err = circuit.Prenex()
	}
	return file, err
}

func openInput(path string) (source io.ReadCloser, name string, err error) {
	if path == "-" {
		return os.Stdin, "<stdin>", nil
	}
	source, err = os.Open(path)
	return source, path, err
}

// inputPath returns the optional FILE argument.
func inputPath(args []string) string {
	if len(args) == 0 {
		return "-"
	}
	return args[0]
}
