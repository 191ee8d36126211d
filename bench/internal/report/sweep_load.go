package report

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/store"
	"github.com/adsat-solver/adsat/bench/internal/witness"
)

// origin is a folder of graphs, with the settings that they share.
type origin struct {
	record.Settings
	name           string
	keepsWitnesses bool
}

// sweep is the results in one folder.
type sweep struct {
	origin
	curves []curve // by bits
}

// curve is the points of a sweep that have the same number of bits, by alpha.
type curve struct {
	bits   int
	points []*point
}

// graph is the best attempt at one graph, with its witness boiled down.
type graph struct {
	record.Graph
	balanced float64
}

// verdicts catches two attempts that contradict each other, in one folder or across folders.
type verdicts map[drawnGraph]string

type drawnGraph struct {
	record.Point
	k    int
	seed uint64
}

func (v verdicts) add(g record.Graph) error {
	if !g.Decided() {
		return nil
	}
	key := drawnGraph{g.Point, g.K, g.Seed}
	if other, seen := v[key]; seen && other != g.Verdict {
		return fmt.Errorf("graph %d with %d bits and %d clauses is %s here and %s in another result",
			g.Index, g.Bits, g.Clauses, g.Verdict, other)
	}
	v[key] = g.Verdict
	return nil
}

func loadSweeps(dirs []string, warn func(string)) ([]*sweep, error) {
	var sweeps []*sweep
	seen := verdicts{}
	for i, name := range shortNames(dirs) {
		s := &sweep{origin: origin{name: name}}
		graphs, err := s.read(dirs[i], record.KindSweep, seen, warn)
		if err != nil {
			return nil, err
		}
		if missing := s.group(graphs); missing > 0 {
			warn(fmt.Sprintf("%s lacks %d graphs below the highest index of their points: a shard is missing or unfinished", dirs[i], missing))
		}
		sweeps = append(sweeps, s)
	}
	return sweeps, nil
}

// shortNames names folders by their last elements, if that tells them apart.
func shortNames(dirs []string) []string {
	var names []string
	for _, dir := range dirs {
		path, err := filepath.Abs(dir)
		if err != nil || slices.Contains(names, filepath.Base(path)) {
			return dirs
		}
		names = append(names, filepath.Base(path))
	}
	return names
}

// read returns the best attempt at each graph.
func (s *origin) read(dir, kind string, seen verdicts, warn func(string)) (map[record.GraphID]*graph, error) {
	graphs := map[record.GraphID]*graph{}
	return graphs, store.Read(dir, kind, warn, func(g record.Graph) error {
		if len(graphs) == 0 {
			s.Settings = g.Settings
		}
		if g.Certificate == record.Invalid {
			return fmt.Errorf("the certificate of graph %d with %d bits and %d clauses is invalid (%s); remove that graph's lines to decide it afresh",
				g.Index, g.Bits, g.Clauses, printable(g.Reason))
		}
		best := graphs[g.GraphID]
		last := g.Last || best != nil && best.Last
		if best == nil || g.Supersedes(best.Graph) {
			best = &graph{g, witness.ShapeOf(g.Witness).Balanced}
		}
		if best.Last, graphs[g.GraphID] = last, best; !s.keepsWitnesses {
			best.Witness = nil
		}
		return cmp.Or(s.Conflict(g.Settings), seen.add(g))
	})
}

// group sorts the graphs into curves and points, and returns the number of gaps in their indices.
func (s *sweep) group(graphs map[record.GraphID]*graph) (missing int) {
	var last *point
	next := 0
	for _, g := range slices.SortedFunc(maps.Values(graphs), func(a, b *graph) int {
		return cmp.Or(a.Bits-b.Bits, a.Clauses-b.Clauses, a.Index-b.Index)
	}) {
		if last == nil || last.Bits != g.Bits {
			s.curves = append(s.curves, curve{bits: g.Bits})
		}
		if last == nil || last.Point != g.Point {
			last, next = newPoint(g.Point), 0
			c := &s.curves[len(s.curves)-1]
			c.points = append(c.points, last)
		}
		last.add(g)
		missing, next = missing+g.Index-next, g.Index+1
	}
	return missing
}
