package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/adsat-solver/adsat/dimacs"
	"github.com/adsat-solver/adsat/solver"
)

// splitFormat is the version of a split's folder, and of all that the solver stores in it.
const splitFormat = "1"

// The files of a split's folder.
const inputName, planName, jobsName = "input", "plan", "jobs.txt"

// folder is that of a split. The plan holds the input's checksum, and each result the plan's and the
// number of its job, so nothing from elsewhere passes for a part of it.
type folder struct {
	path string
	id   string // the plan's checksum

	Input string // its checksum
	Graph bool   // it is read with --graph
	Plan  *solver.Plan
}

func checksum(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

func (f *folder) file(name string) string { return within(f.path, name) }

// within is filepath.Join, but does not cancel ".." against a linked folder.
func within(dir, name string) string {
	const separator = string(filepath.Separator)
	return strings.TrimSuffix(dir, separator) + separator + name
}

// checkVacant refuses a folder where a split would overwrite files that no split has written.
func (f *folder) checkVacant() error {
	if plan, _ := openSealed(f.file(planName)); isPlan(plan) {
		return nil
	}
	for _, name := range []string{inputName, planName, jobsName} {
		if _, err := os.Lstat(f.file(name)); err == nil {
			return fmt.Errorf("%s is in the way, and is not from adsat split", f.file(name))
		}
	}
	return nil
}

func isPlan(s sealed) bool { return len(s.words) >= 3 && s.words[0] == "adsat" && s.words[1] == "plan" }

// create writes the plan first, which marks the folder as a split's, and the list of jobs last.
func (f *folder) create(input, jobs []byte) error {
	if err := os.MkdirAll(f.path, 0o777); err != nil {
		return err
	}
	f.Input = checksum(input)
	err := target{"plan", f.file(planName)}.saveSealed("adsat plan "+splitFormat, func(w io.Writer) error { return json.NewEncoder(w).Encode(f) })
	save := func(what, name string, content []byte) {
		if err == nil {
			err = target{what, f.file(name)}.save(context.Background(), func(w io.Writer) error {
				_, err := w.Write(content)
				return err
			})
		}
	}
	save("input", inputName, input)
	save("list of jobs", jobsName, jobs)
	return err
}

func openFolder(path string) (*folder, error) {
	f := &folder{path: path}
	plan, err := openSealed(f.file(planName))
	switch {
	case errors.Is(err, fs.ErrNotExist) || err == nil && !isPlan(plan):
		return nil, fmt.Errorf("%s is not a folder from adsat split: it has no plan", path)
	case isPlan(plan) && plan.words[2] != splitFormat:
		return nil, fmt.Errorf("%s has format %q, and this program reads format %s", path, plan.words[2], splitFormat)
	case err == nil:
		f.id, err = hex.EncodeToString(plan.sum), json.NewDecoder(plan.body).Decode(f)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", f.file(planName), err)
	}
	return f, nil
}

// readInput gives no warnings, since split has.
func (f *folder) readInput(memory int64) (*dimacs.File, error) {
	content, err := os.ReadFile(f.file(inputName))
	if err != nil {
		return nil, err
	}
	if checksum(content) != f.Input {
		return nil, fmt.Errorf("%s is not the file that was split", f.file(inputName))
	}
	flags := inputFlags{graph: f.Graph, memory: memory}
	return inPrenexForm(flags.parse(bytes.NewReader(content), f.file(inputName), func(string) {}))
}

// resultPath gives each plan a folder of results, so that splitting again destroys none.
func (f *folder) resultPath(name string) string {
	return f.file(filepath.Join("results-"+f.id[:12], name))
}

// jobResult is what a job has recorded.
type jobResult struct {
	job int
	// outcome is nil if the job is undecided. It may then have used up a time limit.
	outcome *io.SectionReader
	spent   time.Duration
}

// A result's first line ends in one of these states, or in the time that an undecided job has spent.
// A decisive result settles the whole. It is filed under that word, where every other job finds it.
const decided, decisive = "decided", "decisive"

func (f *folder) resultLine(job int, state string) string {
	return fmt.Sprintf("adsat result %s %s %d %s", splitFormat, f.id, job, state)
}

func (f *folder) saveResult(name string, job int, state string, body writer) error {
	if err := os.MkdirAll(f.resultPath(""), 0o777); err != nil {
		return err
	}
	return target{"result", f.resultPath(name)}.saveSealed(f.resultLine(job, state), body)
}

func (f *folder) saveOutcome(job int, outcome *solver.Outcome) error {
	if outcome.Decisive() {
		return f.saveResult(decisive, job, decisive, outcome.Write)
	}
	return f.saveResult(strconv.Itoa(job), job, decided, outcome.Write)
}

func (f *folder) saveUndecided(job int, spent time.Duration, reason error) error {
	return f.saveResult(strconv.Itoa(job), job, spent.String(), func(w io.Writer) error {
		_, err := fmt.Fprintln(w, reason)
		return err
	})
}

func (f *folder) isSettled() bool {
	_, err := f.result(decisive)
	return err == nil
}

// result reads a job's result by its number, or the decisive one.
func (f *folder) result(name string) (r jobResult, err error) {
	s, err := openSealed(f.resultPath(name))
	if err != nil {
		return r, err
	}
	var state string
	if n := len(s.words); n >= 2 {
		r.job, _ = strconv.Atoi(s.words[n-2]) // the next comparison covers it
		state = s.words[n-1]
	}
	switch {
	case !slices.Equal(s.words, strings.Fields(f.resultLine(r.job, state))):
		return r, errors.New("it belongs to another split")
	case name == decisive && state != decisive || name != decisive && name != strconv.Itoa(r.job):
		return r, fmt.Errorf("it is job %d's, under another name", r.job)
	case state == decided || state == decisive:
		r.outcome = s.body
	default:
		r.spent, err = time.ParseDuration(state)
	}
	return r, err
}
