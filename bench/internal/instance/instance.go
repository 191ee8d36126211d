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
	// AsIs keeps a clause graph as a graph, and AsFormula encodes it.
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
		graph, isGraph := input.Problem.(*qbf.Graph)
		if err != nil || !isGraph {
			return input, err
		}
		encoded, err := graph.Encode(encoding)
		if err != nil {
			return Input{}, fmt.Errorf("%w %s: %w", ErrUnusable, path, err)
		}
		return in.write(encoded.Formula)
	})
	return in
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
	plain := len(start) == 2 && strings.IndexByte("cp \t\r\n", start[0]) >= 0 && start[1] != 0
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
	if _, isGraph := problem.(*qbf.Graph); isGraph {
		pattern = "*.adsat"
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
