package instance

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/qbf"
)

// Input is a problem with a plain-text file that holds it.
type Input struct {
	Path    string // absolute, so that no solver takes it for an option
	Problem qbf.Problem
}

// Instance prepares the inputs of one file when they are first asked for. It is safe for
// concurrent use.
type Instance struct {
	// AsIs keeps a clause graph or a circuit as it is, and AsFormula makes clauses of it.
	AsIs, AsFormula func() (Input, error)

	scratch string
	mu      sync.Mutex
	made    []string
}

// ErrUnusable marks a fault of the file itself, where other errors are faults of the machine.
var ErrUnusable = errors.New("skipped")

// New returns the instance of a file. The copies that it needs go in the folder scratch.
func New(path, scratch string, encoding qbf.Encoding) *Instance {
	in := &Instance{scratch: scratch}
	in.AsIs = sync.OnceValues(func() (Input, error) { return in.unpack(path) })
	in.AsFormula = sync.OnceValues(func() (Input, error) {
		input, err := in.AsIs()
		if _, isFormula := input.Problem.(*qbf.Formula); err != nil || isFormula {
			return input, err
		}
		formula, err := translate(input.Problem, encoding)
		if err != nil {
			return Input{}, fmt.Errorf("%w %s: %w", ErrUnusable, path, err)
		}
		return in.write(formula)
	})
	return in
}

// translate returns the clauses of a circuit or a graph.
func translate(problem qbf.Problem, encoding qbf.Encoding) (*qbf.Formula, error) {
	if circuit, isCircuit := problem.(*qbf.Circuit); isCircuit {
		return circuit.Formula()
	}
	encoded, err := problem.(*qbf.Graph).Encode(encoding)
	if err != nil {
		return nil, err
	}
	return encoded.Formula, nil
}

// Close removes the copies.
func (in *Instance) Close() (err error) {
	for _, path := range in.made {
		err = errors.Join(err, os.Remove(path))
	}
	return err
}

// unpack reads a file, and copies it unless it is plain text already.
func (in *Instance) unpack(path string) (Input, error) {
	file, err := os.Open(path)
	if err != nil {
		return Input{}, err
	}
	defer file.Close()
	reader := bufio.NewReader(file)
	start, _ := reader.Peek(2) // Read reports the error
	plain := len(start) == 2 && strings.IndexByte("cp# \t\r\n", start[0]) >= 0 && start[1] != 0
	read, err := dimacs.Read(reader, dimacs.Options{Name: path})
	if err != nil {
		return Input{}, fmt.Errorf("%w %w", ErrUnusable, err)
	}
	if !plain {
		return in.write(read.Problem)
	}
	absolute, err := filepath.Abs(path)
	return Input{absolute, read.Problem}, err
}

func (in *Instance) write(problem qbf.Problem) (Input, error) {
	pattern := "*.qdimacs" // some solvers choose their reader by the extension
	switch problem.(type) {
	case *qbf.Graph:
		pattern = "*.adsat"
	case *qbf.Circuit:
		pattern = "*.qcir"
	}
	file, err := os.CreateTemp(in.scratch, pattern)
	if err != nil {
		return Input{}, err
	}
	in.mu.Lock()
	in.made = append(in.made, file.Name())
	in.mu.Unlock()
	return Input{file.Name(), problem}, errors.Join(dimacs.Write(file, problem), file.Close())
}
