package record

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/adsat-solver/adsat/bench/internal/store"
)

// KindBench marks the records of adsat bench.
const KindBench = "bench"

// Entrant is a solver, and the conditions under which it runs on every file.
type Entrant struct {
	Solver      string   `json:"solver"`
	Command     []string `json:"command"`
	MemoryLimit int64    `json:"memory_limit"` // bytes; 0 for none
	Encoding    string   `json:"encoding"`
}

// Conflict returns an error if stored cannot be compared with e.
func (e Entrant) Conflict(stored Entrant) error {
	switch {
	case stored.MemoryLimit != e.MemoryLimit:
		return conflict("the memory limit in bytes", stored.MemoryLimit, e.MemoryLimit)
	case stored.Encoding != e.Encoding:
		return conflict("the encoding", stored.Encoding, e.Encoding)
	case stored.Solver == e.Solver && !slices.Equal(stored.Command, e.Command):
		return conflict("the command of "+e.Solver, fmt.Sprintf("%q", stored.Command), fmt.Sprintf("%q", e.Command))
	}
	return nil
}

// ValidName reports whether a solver may have this name, which goes into the names of files.
func ValidName(name string) bool {
	const longest = 100
	return name != "" && len(name) <= longest && !strings.ContainsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._+-", r)
	})
}

// Source is an input file.
type Source struct {
	File   string `json:"file"` // as it was given, with forward slashes
	SHA256 string `json:"sha256"`
}

// ID names a file by its base name and its bytes, so that it is known again under another path.
func (s Source) ID() Source { return Source{path.Base(s.File), s.SHA256} }

// Run is one attempt of one solver at one file.
type Run struct {
	store.Header
	Entrant
	Source
	Outcome
	Exit       int     `json:"exit"` // -1 after a signal
	CPUSeconds float64 `json:"cpu_seconds"`
	Memory     int64   `json:"memory,omitempty"`
	Witness    string  `json:"witness,omitempty"`
}

// Valid implements store.Record.
func (r Run) Valid() bool { return r.valid() && ValidName(r.Solver) && r.File != "" }

// Settles reports whether another attempt with the given time limit would be in vain.
func (r Run) Settles(timeout float64) bool {
	return r.Limit == LimitMemory || r.Outcome.Settles(timeout)
}

// Proved reports whether evidence for the verdict has passed its check, and none has failed.
func (r Run) Proved() bool { return !r.Refuted() && (r.Witness == Valid || r.Certificate == Valid) }

// Refuted reports whether evidence for the verdict has failed its check.
func (r Run) Refuted() bool { return r.Witness == Invalid || r.Certificate == Invalid }

// Supersedes reports whether r says more than another attempt of its solver at its file.
func (r Run) Supersedes(other Run) bool { return r.supersedes(other.Outcome) }
