package bench

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/store"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func smallSweep() Sweep {
	return Sweep{Ensembles: []Ensemble{{Bits: 7, Clauses: 10}, {Bits: 7, Clauses: 14}}, Graphs: 6, Seed: 3}
}

func stored(t *testing.T, dir string) (graphs []record.Graph) {
	t.Helper()
	check(t, store.Read(dir, record.KindSweep, func(line string) { t.Error(line) }, func(g record.Graph) error {
		graphs = append(graphs, g)
		return nil
	}))
	return graphs
}

// verdicts maps seeds to verdicts, and fails if a graph is stored twice.
func verdicts(t *testing.T, dir string) map[uint64]string {
	t.Helper()
	bySeed := map[uint64]string{}
	for _, g := range stored(t, dir) {
		if bySeed[g.Seed] != "" {
			t.Errorf("graph %+v is stored twice", g.GraphID)
		}
		bySeed[g.Seed] = g.Verdict
	}
	return bySeed
}

func TestEveryWayOfRunningGivesTheSameGraphs(t *testing.T) {
	whole := t.TempDir()
	check(t, smallSweep().Run(t.Context(), Options{Dir: whole}))
	want := verdicts(t, whole)
	if len(want) != 12 {
		t.Fatalf("%d graphs, want 12", len(want))
	}
	for name, begin := range map[string]func(dir string){
		"sharded": func(dir string) {
			for shard := 1; shard <= 3; shard++ {
				check(t, smallSweep().Run(t.Context(), Options{Dir: dir, Shard: shard, Shards: 3}))
				if got := len(stored(t, dir)); got != 4*shard {
					t.Errorf("%d graphs after shard %d of 3", got, shard)
				}
			}
		},
		"extended": func(dir string) {
			part := smallSweep()
			part.Ensembles, part.Graphs = []Ensemble{part.Ensembles[1], part.Ensembles[1]}, 2
			check(t, part.Run(t.Context(), Options{Dir: dir}))
		},
		"interrupted": func(dir string) {
			ctx, cancel := context.WithCancel(t.Context())
			err := smallSweep().Run(ctx, Options{Dir: dir, Jobs: 2, Progress: func(done, _ int) {
				if done == 3 {
					cancel()
				}
			}})
			if cancel(); !errors.Is(err, context.Canceled) {
				t.Errorf("an interrupted sweep returned %v", err)
			}
		},
		"killed in a write": func(dir string) {
			check(t, smallSweep().Run(t.Context(), Options{Dir: dir}))
			files, _ := filepath.Glob(filepath.Join(dir, "*.jsonl"))
			check(t, os.Truncate(files[0], 500))
		},
	} {
		dir := t.TempDir()
		begin(dir)
		check(t, smallSweep().Run(t.Context(), Options{Dir: dir}))
		if got := verdicts(t, dir); !maps.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestStoredWitnessesHoldForTheRedrawnGraphs(t *testing.T) {
	dir := t.TempDir()
	check(t, Sweep{Ensembles: []Ensemble{{Bits: 9, Degree: 7}}, Graphs: 3}.Run(t.Context(), Options{Dir: dir}))
	for _, g := range stored(t, dir) {
		graph, err := Ensemble{Bits: g.Bits, Degree: g.Degree, K: g.K}.Draw(g.Seed)
		check(t, err)
		check(t, solver.Verify(t.Context(), graph, solver.Result{Verdict: qbf.Unsat, Negations: g.Witness}))
	}
}

func TestHigherLimitsRetryOnlyTheUndecided(t *testing.T) {
	// Annealing never decides the sparse graph, and decides the dense one at once.
	sweep := Sweep{Ensembles: []Ensemble{{Bits: 7, Clauses: 6}, {Bits: 7, Clauses: 30}}, Graphs: 1}
	dir := t.TempDir()
	for _, step := range []struct {
		timeout         time.Duration
		restarts, lines int
	}{
		{time.Nanosecond, 2, 2}, {time.Nanosecond, 2, 2}, {time.Nanosecond, 4, 2},
		{time.Minute, 2, 4}, {time.Second, 2, 4}, {0, 2, 4}, {0, 1, 4}, {0, 4, 5},
	} {
		sweep.Timeout, sweep.Solver = step.timeout, solver.Options{Engine: "anneal", Restarts: step.restarts}
		check(t, sweep.Run(t.Context(), Options{Dir: dir}))
		if got := len(stored(t, dir)); got != step.lines {
			t.Fatalf("%d lines after %+v", got, step)
		}
	}
}

func TestConflictingSettingsAreRefused(t *testing.T) {
	dir := t.TempDir()
	check(t, smallSweep().Run(t.Context(), Options{Dir: dir}))
	for setting, change := range map[string]func(*Sweep){
		"seed":       func(s *Sweep) { s.Seed++ },
		"k":          func(s *Sweep) { s.Ensembles = []Ensemble{{Bits: 7, Clauses: 10, K: 2}} },
		"ensemble":   func(s *Sweep) { s.Ensembles = []Ensemble{{Bits: 6, Degree: 3}} },
		"engine":     func(s *Sweep) { s.Solver.Engine = "exact" },
		"iterations": func(s *Sweep) { s.Solver.Iterations = 5 },
		"chunks":     func(s *Sweep) { s.Solver.Chunks = 5 },
	} {
		sweep := smallSweep()
		change(&sweep)
		if err := sweep.Run(t.Context(), Options{Dir: dir}); err == nil || !strings.Contains(err.Error(), "settings: "+setting+" is") {
			t.Errorf("another %s: %v", setting, err)
		}
	}
}

// BenchmarkSweepOverhead times graphs that take no search: drawing, starting a solve and storing.
func BenchmarkSweepOverhead(b *testing.B) {
	sweep := Sweep{Ensembles: []Ensemble{{Bits: 15, Clauses: 5}}, Graphs: b.N, Timeout: time.Minute}
	check(b, sweep.Run(b.Context(), Options{Dir: b.TempDir(), Jobs: 1}))
}
