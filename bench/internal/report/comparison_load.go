package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/store"
)

// comparison is the runs in some folders.
type comparison struct {
	solvers []string // by name
	files   []*file  // by path
}

// file holds the runs on one input.
type file struct {
	path    string
	runs    map[string]record.Run // each solver's best attempt
	decided []record.Run          // every attempt that gave a verdict
}

func loadComparison(dirs []string, warn func(string)) (*comparison, error) {
	entrants, files := map[string]record.Entrant{}, map[record.Source]*file{}
	add := func(run record.Run) error {
		for _, entrant := range entrants {
			if err := entrant.Conflict(run.Entrant); err != nil {
				return err
			}
		}
		entrants[run.Solver] = run.Entrant
		if files[run.ID()] == nil {
			files[run.ID()] = &file{path: run.File, runs: map[string]record.Run{}}
		}
		files[run.ID()].add(run)
		return nil
	}
	for _, dir := range dirs {
		if err := store.Read(dir, record.KindBench, warn, add); err != nil {
			return nil, err
		}
	}
	byPath := func(a, b *file) int { return cmp.Compare(a.path, b.path) }
	return &comparison{slices.Sorted(maps.Keys(entrants)), slices.SortedFunc(maps.Values(files), byPath)}, nil
}

func (f *file) add(run record.Run) {
	if other, seen := f.runs[run.Solver]; !seen || run.Supersedes(other) {
		f.runs[run.Solver] = run
	}
	if run.Decided() {
		f.decided = append(f.decided, run)
	}
}

// What became of a run, besides the limits of package record.
const (
	solved   = "solved"
	wrong    = "wrong"    // its evidence is invalid, or valid evidence proves the opposite
	disputed = "disputed" // another run says the opposite, and no evidence tells which is right
	failed   = "unknown"  // it gave up or crashed
)

// status judges a run beside the others, as if its time limit had been limit.
func (f *file) status(run record.Run, limit float64) string {
	if !run.Decided() {
		return cmp.Or(run.Limit, failed)
	}
	opposed, refuted := false, run.Refuted()
	for _, other := range f.decided {
		if other.Verdict != run.Verdict && !other.Refuted() {
			opposed, refuted = true, refuted || other.Proved()
		}
	}
	switch {
	case refuted:
		return wrong
	case opposed && !run.Proved():
		return disputed
	case run.Seconds > limit:
		return record.LimitTime
	}
	return solved
}

// fault describes the file's verdicts if one of them is wrong or disputed, and is otherwise empty.
func (f *file) fault() string {
	var claims []string
	faulty := false
	for _, run := range f.decided {
		claim := run.Solver + " says " + run.Verdict
		switch {
		case run.Witness == record.Invalid:
			claim += " with an invalid witness (" + printable(run.Reason) + ")"
		case run.Certificate == record.Invalid:
			claim += " with an invalid certificate (" + printable(run.Reason) + ")"
		case run.Certificate == record.Valid:
			claim += " with a valid certificate"
		case run.Witness == record.Valid:
			claim += " with a valid witness"
		}
		claims = append(claims, claim)
		faulty = faulty || f.status(run, run.Seconds) != solved
	}
	if !faulty {
		return ""
	}
	slices.Sort(claims)
	return fmt.Sprintf("%s: %s", printable(f.path), strings.Join(slices.Compact(claims), "; "))
}

func (c *comparison) faults() (faults []string) {
	for _, f := range c.files {
		if fault := f.fault(); fault != "" {
			faults = append(faults, fault)
		}
	}
	return faults
}

// Faults describes each file in a comparison's folder that has a wrong or disputed verdict.
func Faults(dir string) ([]string, error) {
	c, err := loadComparison([]string{dir}, func(string) {})
	if err != nil {
		return nil, err
	}
	return c.faults(), nil
}
