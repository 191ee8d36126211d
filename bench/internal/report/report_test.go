package report

import (
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/store"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// folder stores records, and returns an Output that writes beside them.
func folder[R store.Record](t *testing.T, records ...R) *Output {
	t.Helper()
	dir := t.TempDir()
	w, err := store.Open(dir, "any", 1, 1)
	check(t, err)
	for _, r := range records {
		check(t, w.Append(r))
	}
	check(t, w.Close())
	return &Output{Dir: dir, Text: io.Discard, Warn: func(string) {}}
}

// expect compares columns of a CSV file with their values joined by commas.
func expect(t *testing.T, o *Output, name string, want map[string]string) {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(o.Dir, name))
	check(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	check(t, err)
	columns := map[string][]string{}
	for _, row := range rows[1:] {
		for i, field := range row {
			columns[rows[0][i]] = append(columns[rows[0][i]], field)
		}
	}
	for column, values := range want {
		if got := strings.Join(columns[column], ","); got != values {
			t.Errorf("%s has %s = %q, want %q", name, column, got, values)
		}
	}
}

func attempt(clauses, index int, verdict string, restarts int) record.Graph {
	g := record.Graph{
		Header:  store.Header{Version: store.Version, Kind: record.KindSweep},
		GraphID: record.GraphID{Point: record.Point{Bits: 10, Clauses: clauses}, Index: index},
		Seed:    uint64(index), Outcome: record.Outcome{Verdict: verdict}, Restarts: restarts,
	}
	if restarts > 0 {
		g.LeastComplexity = new(0.0)
	}
	if restarts > 0 && verdict == record.Unknown {
		g.Limit, g.MaxRestarts, g.LeastComplexity = record.LimitRestarts, restarts, new(0.2)
	}
	return g
}

func TestEachGraphCountsOnce(t *testing.T) {
	witnessed := attempt(17, 0, record.Unsat, 0)
	witnessed.Witness = [][]int32{{1, 2, 3}, {-1, 2, 4}}
	o := folder(t,
		attempt(15, 0, record.Unknown, 0), attempt(15, 0, record.Sat, 0), attempt(15, 1, record.Unknown, 0),
		witnessed, attempt(17, 0, record.Unknown, 0), witnessed)
	check(t, Sweeps(o, []string{o.Dir}, nil))
	expect(t, o, "summary.csv", map[string]string{
		"alpha": "1.5,1.7", "graphs": "2,1", "sat": "1,0", "unsat": "0,1", "unknown": "1,0",
		"fraction_unknown": "0.5,0", "balanced": ",0.75", "least_complexity": ",",
	})
	expect(t, o, "thresholds.csv", map[string]string{"threshold": "1.6", "threshold_if_unknown_unsat": "1.5"})
}

func TestRestartsGiveEveryLowerBudget(t *testing.T) {
	cutShort := attempt(19, 1, record.Unknown, 4)
	cutShort.Limit = record.LimitTime
	o := folder(t,
		attempt(15, 0, record.Unsat, 4), attempt(15, 1, record.Unknown, 2), attempt(15, 1, record.Unknown, 8),
		attempt(17, 0, record.Unsat, 1), attempt(17, 1, record.Unsat, 2),
		attempt(19, 0, record.Unsat, 2), cutShort)
	check(t, Sweeps(o, []string{o.Dir}, nil))
	expect(t, o, "summary.csv", map[string]string{"log2_restarts_per_bit": "0.2,0.05,0.1", "least_complexity": "0.1,0,0.1"})
	expect(t, o, "restarts.csv", map[string]string{
		"restarts": "2,4,8,2,4,8,2,3", "unsat": "0,1,1,2,2,2,1,1", "gamma": "10,5,3.333333,10,5,3.333333,10,6.309298",
	})
}

func TestContradictionAcrossSweepsIsAnError(t *testing.T) {
	a, b := folder(t, attempt(15, 0, record.Sat, 0)), folder(t, attempt(15, 0, record.Unsat, 0))
	if err := Sweeps(a, []string{a.Dir, b.Dir}, nil); err == nil || !strings.Contains(err.Error(), "UNSAT here and SAT in another") {
		t.Errorf("got %v", err)
	}
}

func run(file, solver, verdict string, seconds, timeout float64, witness string) record.Run {
	r := record.Run{
		Header: store.Header{Version: store.Version, Kind: record.KindBench}, Entrant: record.Entrant{Solver: solver},
		Source: record.Source{File: file}, Outcome: record.Outcome{Verdict: verdict, Seconds: seconds, Timeout: timeout}, Witness: witness,
	}
	if seconds >= timeout {
		r.Limit = record.LimitTime
	}
	return r
}

func TestScores(t *testing.T) {
	o := folder(t,
		run("=1", "a", record.Sat, 1, 10, ""), run("=1", "b", record.Sat, 3, 10, ""),
		run("f2", "a", record.Unknown, 5, 5, ""), run("f2", "a", record.Unsat, 7, 10, ""), run("f2", "b", record.Unknown, 10, 10, ""),
		run("f3", "a", record.Unsat, 15, 20, ""), run("f3", "b", record.Unknown, 1, 10, ""), // beyond the common limit
		run("f4", "a", record.Unsat, 6, 10, ""), run("f4", "b", record.Unsat, 2, 10, ""),
		run("f5", "a", record.Sat, 1, 10, "")) // b has yet to run
	check(t, Comparison(o, []string{o.Dir}))
	expect(t, o, "summary.csv", map[string]string{
		"solver": "a,b,virtual best", "files": "4,4,4", "solved": "3,2,3", "sat": "1,1,1", "unique": "1,0,",
		"par2": "8.5,11.25,7.5", "timeout": "1,1,", "unknown": "0,1,",
	})
	expect(t, o, "runs.csv", map[string]string{"file": "'=1,'=1,f2,f2,f3,f3,f4,f4"})
}

func TestWitnessesSettleDisagreements(t *testing.T) {
	o := folder(t,
		run("f1", "a", record.Unsat, 1, 10, record.Valid), run("f1", "b", record.Sat, 1, 10, ""),
		run("f2", "a", record.Unsat, 1, 10, record.Invalid), run("f2", "b", record.Sat, 1, 10, ""),
		run("f3", "a", record.Unsat, 1, 10, record.Unchecked), run("f3", "b", record.Sat, 1, 10, ""),
		run("f4", "a", record.Unsat, 1, 10, record.Invalid), run("f4", "b", record.Unsat, 1, 10, ""),
		run("f5", "a", record.Unsat, 1, 10, record.Unchecked), run("f5", "b", record.Unsat, 1, 10, ""))
	check(t, Comparison(o, []string{o.Dir}))
	expect(t, o, "runs.csv", map[string]string{"status": "solved,wrong,wrong,solved,disputed,disputed,wrong,solved,solved,solved"})
	if faults, err := Faults(o.Dir); err != nil || len(faults) != 4 {
		t.Errorf("faults %q, %v", faults, err)
	}
}
