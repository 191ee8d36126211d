package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/adsat-solver/adsat/bench/internal/random"
	"github.com/adsat-solver/adsat/bench/internal/record"
	"github.com/adsat-solver/adsat/bench/internal/store"
	"github.com/adsat-solver/adsat/solver"
)

// seedBits keeps a graph's seed exact in programs that read JSON numbers as floats.
const seedBits = 53

// Sweep decides the first graphs of several ensembles, each on one core.
type Sweep struct {
	Ensembles []Ensemble // with one K, and all uniform or all regular
	Graphs    int        // of each ensemble
	Seed      uint64
	Timeout   time.Duration // for each graph; 0 for none
	// Solver selects the engine and its parameters. Its Threads, Seed, Log and Warn are not used.
	Solver solver.Options
	// Certify checks a certificate for each verdict, and stores how that went.
	Certify bool
	// Bracket finds each graph's own threshold, by adding clauses to it: the most that are proved
	// Sat, and the fewest that have a witness. Timeout is then for each size that is tried. The
	// ensembles must be uniform, and their fewest and most clauses bound the search for their
	// number of bits. An ensemble without clauses sets no bounds.
	Bracket bool
}

// GraphSeed returns the seed with which a sweep draws a graph, counted from 0, of an ensemble. It
// depends on nothing else in the sweep than Seed.
func (s Sweep) GraphSeed(e Ensemble, index int) uint64 {
	return random.Hash(s.Seed, random.Hash(e.Bits, e.Clauses, e.Degree, e.k(), index)) >> (64 - seedBits)
}

// Run decides the graphs that options.Dir lacks, and those that it holds as undecided under a
// lower limit on time, ticks or restarts. With Certify it also checks the stored verdicts that lack a
// certificate, and returns an error when all is done if one was invalid. It refuses a folder that
// holds a sweep with another seed, K, kind of ensemble, engine, number of iterations or of chunks.
func (s Sweep) Run(ctx context.Context, options Options) error {
	if err := s.validate(); err != nil {
		return err
	}
	kind := record.KindSweep
	if s.Bracket {
		kind = record.KindBracket
	}
	return withRunner(options, kind, func(r *runner) error {
		run := &sweepRun{Sweep: s, runner: r, past: map[record.GraphID]*pastGraph{}}
		if err := store.Read(r.Dir, kind, r.warn, run.recall); err != nil {
			return err
		}
		search := run.grid
		if s.Bracket {
			search = run.brackets
		}
		if err := search(ctx); err != nil || run.invalid.Load() == 0 {
			return err
		}
		return fmt.Errorf("the results are stored, but %d of the certificates are invalid", run.invalid.Load())
	})
}

func (s Sweep) validate() error {
	switch {
	case len(s.Ensembles) == 0:
		return errors.New("the sweep has no ensemble")
	case s.Graphs < 1:
		return fmt.Errorf("the number of graphs must be at least 1, not %d", s.Graphs)
	case s.Timeout < 0:
		return errors.New("the time limit must not be negative")
	}
	for _, e := range s.Ensembles {
		if err := e.Validate(); err != nil {
			return err
		}
		if first := s.Ensembles[0]; e.k() != first.k() || (e.Degree > 0) != (first.Degree > 0) {
			return errors.New("the ensembles of a sweep must have one k, and be all uniform or all regular")
		}
		if s.Bracket && e.Degree > 0 {
			return errors.New("only uniform graphs can grow clause by clause, so regular ones have no bracket")
		}
	}
	return s.Solver.Validate()
}

func (s Sweep) settings() record.Settings {
	settings := record.Settings{
		SweepSeed: s.Seed, Ensemble: record.Uniform, K: s.Ensembles[0].k(),
		Engine: cmp.Or(s.Solver.Engine, "auto"), Iterations: s.Solver.Iterations, Chunks: s.Solver.Chunks,
	}
	if s.Ensembles[0].Degree > 0 {
		settings.Ensemble = record.Regular
	}
	return settings
}

type sweepGraph struct {
	Ensemble
	index int
}

func (g sweepGraph) id() record.GraphID {
	point := record.Point{Bits: g.Bits, Clauses: g.Clauses + g.Bits*g.Degree/g.k(), Degree: g.Degree}
	return record.GraphID{Point: point, Index: g.index}
}

// graphs yields the shard's graphs of some ensembles, index by index, so that an unfinished sweep
// covers every point.
func (s Sweep) graphs(r *runner, ensembles []Ensemble) iter.Seq[sweepGraph] {
	ensembles = slices.Clone(ensembles)
	order := func(a, b Ensemble) int { return cmp.Or(a.Bits-b.Bits, a.Clauses-b.Clauses, a.Degree-b.Degree) }
	slices.SortFunc(ensembles, order)
	ensembles = slices.CompactFunc(ensembles, func(a, b Ensemble) bool { return order(a, b) == 0 })
	return func(yield func(sweepGraph) bool) {
		for index := range s.Graphs {
			for _, e := range ensembles {
				// Each point deals its graphs to the shards in turn, from a shard of its own.
				if r.owns(uint64(index+e.Bits+e.Clauses+e.Degree)) && !yield(sweepGraph{e, index}) {
					return
				}
			}
		}
	}
}
