package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/adsat-solver/adsat/bench/internal/instance"
	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/report"
	"github.com/adsat-solver/adsat/bench/internal/store"
	"github.com/adsat-solver/adsat/qbf"
)

var encodingNames = map[qbf.Encoding]string{qbf.Direct: "direct", qbf.Gates: "gates"}

// Comparison runs solvers on files. A solver says true by exiting with 10, and false with 20.
type Comparison struct {
	Solvers []Solver
	// Paths are files and folders. Compressed files are unpacked before the clock starts.
	Paths []string
	// Timeout and Memory, in resident bytes, bound each run with all its processes; 0 for no bound.
	Timeout time.Duration
	Memory  int64
	// Encoding is the form in which a solver of QDIMACS gets a clause graph.
	Encoding qbf.Encoding
	// Certify has adsat write a certificate within each run, and checks it afterwards.
	Certify bool
}

// Solver is a command line. No shell sees it.
type Solver struct {
	// Name consists of letters, digits and ._+- and names the solver in results.
	Name string
	// Command is the program and its arguments. The input's path replaces "{}" in an argument, or
	// else comes last. A clause graph stays a graph under "{graph}" and is encoded under
	// "{qdimacs}"; "{}" means the first for adsat and the second for others. A circuit is
	// translated only under "{qdimacs}". A program whose name begins with "adsat" is taken for
	// adsat, and its witnesses are checked.
	Command []string
	// Executable, if set, is run in place of the program that Command names. Results omit it.
	Executable string
}

// Run makes the runs that options.Dir lacks, and those that it holds as undecided under a lower
// time limit. With Certify it also repeats adsat's runs whose verdicts lack a certificate.
// It refuses a folder that has another memory limit or encoding, or another command
// under the same name. When all is done, it returns an error if the folder holds an invalid
// witness or certificate or a disagreement, after passing each to options.Warn.
func (c Comparison) Run(ctx context.Context, options Options) error {
	if err := c.validate(); err != nil {
		return err
	}
	paths, err := instance.Find(c.Paths, options.Dir)
	if err != nil {
		return err
	}
	if len(paths) == 0 {
		return fmt.Errorf("no files in %q", c.Paths)
	}
	return withRunner(options, record.KindBench, func(r *runner) error {
		if err := c.runShard(ctx, r, paths); err != nil {
			return err
		}
		faults, err := report.Faults(r.Dir)
		for _, fault := range faults {
			r.warn(fault)
		}
		if len(faults) > 0 {
			return fmt.Errorf("the results are stored, but %d of the files have a wrong or disputed verdict", len(faults))
		}
		return err
	})
}

func (c Comparison) validate() error {
	switch {
	case len(c.Solvers) == 0:
		return errors.New("the comparison has no solver")
	case c.Timeout < 0 || c.Memory < 0:
		return errors.New("the limits must not be negative")
	case encodingNames[c.Encoding] == "":
		return fmt.Errorf("unknown encoding %d", c.Encoding)
	}
	if c.Certify && !slices.ContainsFunc(c.Solvers, func(s Solver) bool { return len(s.Command) > 0 && s.isAdsat() }) {
		return errors.New("only adsat can be asked for certificates, and it is not among the solvers")
	}
	for i, s := range c.Solvers {
		switch {
		case len(s.Command) == 0:
			return fmt.Errorf("solver %q has no command", s.Name)
		case !record.ValidName(s.Name):
			return fmt.Errorf("%q cannot name a solver: use letters, digits and ._+-", s.Name)
		case slices.ContainsFunc(c.Solvers[:i], func(other Solver) bool { return other.Name == s.Name }):
			return fmt.Errorf("two solvers have the name %s", s.Name)
		}
		if _, err := exec.LookPath(s.program()); err != nil {
			return fmt.Errorf("solver %s: %w", s.Name, err)
		}
	}
	return nil
}

func (s Solver) program() string { return cmp.Or(s.Executable, s.Command[0]) }

func (c Comparison) entrant(s Solver) record.Entrant {
	return record.Entrant{Solver: s.Name, Command: s.Command, MemoryLimit: c.Memory, Encoding: encodingNames[c.Encoding]}
}

// contest is one file while the solvers take their turns on it.
type contest struct {
	record.Source
	inputs  *instance.Instance
	pending atomic.Int32 // turns still to end
	skipped sync.Once
}

// turn is one solver's run on one file.
type turn struct {
	*contest
	solver  Solver
	settled bool
}

func (c Comparison) runShard(ctx context.Context, r *runner, paths []string) error {
	scratch, err := os.MkdirTemp("", "adsat-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	turns, err := c.plan(ctx, r, paths, scratch)
	if err != nil {
		return err
	}
	var skipped atomic.Int64
	err = runAll(ctx, r, slices.Values(turns), func(t turn) bool { return t.settled },
		func(ctx context.Context, t turn) error {
			defer t.end()
			run, err := c.take(ctx, t, scratch)
			if errors.Is(err, instance.ErrUnusable) {
				t.skipped.Do(func() { r.warn(err.Error()) })
				skipped.Add(1)
				return errSkipped
			}
			if err != nil {
				return err
			}
			run.Header = r.header
			return r.store(run)
		})
	if err == nil && r.Shards == 1 && skipped.Load() == int64(len(turns)) {
		return fmt.Errorf("no file in %q holds a problem that the solvers can take", c.Paths)
	}
	return err
}

// end frees the file's copies and its problem after its last turn.
func (c *contest) end() {
	if c.pending.Add(-1) == 0 {
		c.inputs.Close()
		c.inputs = nil
	}
}

// plan lists the shard's turns, file by file.
func (c Comparison) plan(ctx context.Context, r *runner, paths []string, scratch string) ([]turn, error) {
	past, err := c.readHistory(r)
	if err != nil {
		return nil, err
	}
	var turns []turn
	planned := map[record.Source]bool{}
	for i, path := range paths {
		if !r.owns(uint64(i)) {
			continue
		}
		digest, err := instance.Digest(path)
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return nil, err
		}
		source := record.Source{File: strings.ToValidUTF8(filepath.ToSlash(path), "\uFFFD"), SHA256: digest}
		if digests := past.digests[source.File]; len(digests) > 0 && !digests[digest] {
			return nil, fmt.Errorf("%s has changed since its results were stored in %s", path, r.Dir)
		}
		if planned[source.ID()] {
			r.warn(fmt.Sprintf("skipped %s: another file has the same name and bytes", path))
			continue
		}
		planned[source.ID()] = true
		file := &contest{Source: source, inputs: instance.New(path, scratch, c.Encoding)}
		for _, s := range c.Solvers {
			settled := past.tries[turnID{source.ID(), s.Name}].Settle(c.Certify && s.isAdsat())
			if turns = append(turns, turn{file, s, settled}); !settled {
				file.pending.Add(1)
			}
		}
	}
	return turns, nil
}

// history is what a folder holds already.
type history struct {
	tries   map[turnID]record.Tries
	digests map[string]map[string]bool // by path
}

type turnID struct {
	file   record.Source
	solver string
}

func (c Comparison) readHistory(r *runner) (history, error) {
	past := history{map[turnID]record.Tries{}, map[string]map[string]bool{}}
	return past, store.Read(r.Dir, record.KindBench, r.warn, func(run record.Run) (err error) {
		id, timeout := turnID{run.ID(), run.Solver}, c.Timeout.Seconds()
		tries := past.tries[id]
		tries.Add(run.Outcome, run.Settles(timeout), timeout)
		past.tries[id] = tries
		if past.digests[run.File] == nil {
			past.digests[run.File] = map[string]bool{}
		}
		past.digests[run.File][run.SHA256] = true
		for _, s := range c.Solvers {
			err = cmp.Or(err, c.entrant(s).Conflict(run.Entrant))
		}
		return err
	})
}
