package bench

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/adsat-solver/adsat/bench/internal/bracket"
	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/store"
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver"
)

func smallBracket() Sweep {
	return Sweep{Ensembles: []Ensemble{{Bits: 6}}, Graphs: 2, Seed: 3, Bracket: true}
}

// bounds returns each graph's bounds by its seed, and the number of lines.
func bounds(t *testing.T, dir string) (bySeed map[uint64]bracket.Bounds, lines int) {
	t.Helper()
	bySeed = map[uint64]bracket.Bounds{}
	check(t, store.Read(dir, record.KindBracket, func(line string) { t.Error(line) }, func(g record.Graph) error {
		known := bySeed[g.Seed]
		if lines++; g.Decided() {
			known.Add(g.Clauses, g.Verdict == record.Sat)
		}
		bySeed[g.Seed] = known
		return nil
	}))
	return bySeed, lines
}

func TestABracketHoldsForTheRedrawnGraph(t *testing.T) {
	dir := t.TempDir()
	check(t, smallBracket().Run(t.Context(), Options{Dir: dir}))
	check(t, Report{Dirs: []string{dir}}.Write(io.Discard))
	rows, _ := os.ReadFile(filepath.Join(dir, "graphs.csv"))
	found, _ := bounds(t, dir)
	for seed, known := range found {
		larger, err := Ensemble{Bits: 6, Clauses: known.Unsat}.Draw(seed)
		check(t, err)
		smaller := &qbf.Graph{Bits: 6, Clauses: larger.Clauses[:known.Sat]}
		for want, graph := range map[qbf.Verdict]*qbf.Graph{qbf.Sat: smaller, qbf.Unsat: larger} {
			if got, _ := solver.Solve(t.Context(), graph, solver.Options{}); got.Verdict != want || known.Unsat != known.Sat+1 {
				t.Errorf("%+v, but %d clauses are %v", known, len(graph.Clauses), got.Verdict)
			}
		}
		if row := fmt.Sprintf(",%d,%d,%d,", seed, known.Sat, known.Unsat); !strings.Contains(string(rows), row) {
			t.Errorf("no %q in %s", row, rows)
		}
	}
	if len(found) != 2 {
		t.Errorf("%d graphs, want 2", len(found))
	}
}

func TestEveryWayOfRunningGivesTheSameBrackets(t *testing.T) {
	if testing.Short() {
		t.Skip("repeats a sweep many times")
	}
	whole := t.TempDir()
	check(t, smallBracket().Run(t.Context(), Options{Dir: whole}))
	want, lines := bounds(t, whole)
	for name, begin := range map[string]func(dir string){
		"done": func(dir string) { check(t, smallBracket().Run(t.Context(), Options{Dir: dir})) },
		"one shard": func(dir string) {
			check(t, smallBracket().Run(t.Context(), Options{Dir: dir, Shard: 2, Shards: 2}))
			if got, _ := bounds(t, dir); len(got) != 1 {
				t.Errorf("%d graphs in one shard of two", len(got))
			}
		},
		"killed in a search": func(dir string) {
			check(t, smallBracket().Run(t.Context(), Options{Dir: dir}))
			files, _ := filepath.Glob(filepath.Join(dir, "*.jsonl"))
			check(t, os.Truncate(files[0], 1500))
		},
	} {
		dir := t.TempDir()
		begin(dir)
		check(t, smallBracket().Run(t.Context(), Options{Dir: dir}))
		if got, gotLines := bounds(t, dir); !maps.Equal(got, want) || gotLines != lines {
			t.Errorf("%s: got %v in %d lines, want %v in %d", name, got, gotLines, want, lines)
		}
	}

	dir, hasty, certified := t.TempDir(), smallBracket(), smallBracket()
	hasty.Timeout, certified.Certify = time.Nanosecond, true
	check(t, hasty.Run(t.Context(), Options{Dir: dir}))
	check(t, smallBracket().Run(t.Context(), Options{Dir: dir}))
	if got, _ := bounds(t, dir); !maps.Equal(got, want) {
		t.Errorf("after a short limit: got %v, want %v", got, want)
	}
	check(t, certified.Run(t.Context(), Options{Dir: whole}))
	if got, gotLines := bounds(t, whole); !maps.Equal(got, want) || gotLines != lines+2*len(want) {
		t.Errorf("certifying the bounds: got %v in %d more lines", got, gotLines-lines)
	}
}

func TestMoreTicksCarryOnFromTheStoredBounds(t *testing.T) {
	dir, sweep := t.TempDir(), Sweep{Ensembles: []Ensemble{{Bits: 40}}, Graphs: 1, Seed: 3, Bracket: true}
	sweep.Solver.Engine = "duel"
	upper := func(ticks int64) (clauses, lines int) {
		sweep.Solver.Ticks = ticks
		check(t, sweep.Run(t.Context(), Options{Dir: dir}))
		found, lines := bounds(t, dir)
		return found[sweep.GraphSeed(Ensemble{Bits: 40}, 0)].Unsat, lines
	}
	first, lines := upper(5e5)
	for _, ticks := range []int64{5e5, 1e5} {
		if again, gotLines := upper(ticks); again != first || gotLines != lines {
			t.Errorf("%d ticks: got %d clauses in %d lines, want %d in %d", ticks, again, gotLines, first, lines)
		}
	}
	if second, _ := upper(1e7); second == 0 || second >= first {
		t.Errorf("%d clauses with few ticks, and %d with more", first, second)
	}
}
