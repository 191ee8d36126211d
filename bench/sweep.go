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
	"github.com/adsat-solver/adsat/qbf"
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
}

// GraphSeed returns the seed with which a sweep draws a graph, counted from 0, of an ensemble. It
// depends on nothing else in the sweep than Seed.
func (s Sweep) GraphSeed(e Ensemble, index int) uint64 {
	return random.Hash(s.Seed, random.Hash(e.Bits, e.Clauses, e.Degree, e.k(), index)) >> (64 - seedBits)
}

// Run decides the graphs that options.Dir lacks, and those that it holds as undecided under a
// lower limit on time or restarts. It refuses a folder that holds a sweep with another seed, K,
// kind of ensemble, engine, number of iterations or of chunks.
func (s Sweep) Run(ctx context.Context, options Options) error {
	if err := s.validate(); err != nil {
		return err
	}
	return withRunner(options, record.KindSweep, func(r *runner) error {
		settled, settings := map[record.GraphID]bool{}, s.settings()
		err := store.Read(r.Dir, record.KindSweep, r.warn, func(g record.Graph) error {
			if g.Settles(s.Timeout.Seconds(), s.Solver.Restarts) {
				settled[g.GraphID] = true
			}
			return settings.Conflict(g.Settings)
		})
		if err != nil {
			return err
		}
		return runAll(ctx, r, s.graphs(r), func(g sweepGraph) bool { return settled[g.id()] },
			func(ctx context.Context, g sweepGraph) (record.Graph, error) { return s.decide(ctx, r, g) })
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
	}
	// Bad options must fail before the folder is made. Solve checks them even when it has no time.
	ended, end := context.WithCancel(context.Background())
	end()
	_, err := solver.Solve(ended, &qbf.Graph{}, s.Solver)
	return err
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

// graphs yields the shard's graphs, index by index, so that an unfinished sweep covers every point.
func (s Sweep) graphs(r *runner) iter.Seq[sweepGraph] {
	ensembles := slices.Clone(s.Ensembles)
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

func (s Sweep) decide(ctx context.Context, r *runner, g sweepGraph) (record.Graph, error) {
	stored := record.Graph{
		Header: r.header, Settings: s.settings(), GraphID: g.id(),
		Seed: s.GraphSeed(g.Ensemble, g.index), MaxRestarts: s.Solver.Restarts,
	}
	graph, err := g.Draw(stored.Seed)
	if err != nil {
		return stored, err
	}
	options := s.Solver
	options.Threads, options.Seed, options.Log = 1, stored.Seed, nil
	options.Warn = func(line string) {
		r.warn(fmt.Sprintf("graph %d with %d bits and %d clauses: %s", g.index, g.Bits, stored.Clauses, line))
	}
	limited, cancel := withTimeout(ctx, s.Timeout)
	defer cancel()
	start := time.Now()
	result, err := solver.Solve(limited, graph, options)
	if err != nil {
		return stored, err
	}
	stored.Outcome = record.Outcome{
		Verdict: result.Verdict.String(), Seconds: record.Seconds(time.Since(start)),
		Timeout: s.Timeout.Seconds(), Reason: result.Reason,
	}
	stored.DecidedBy, stored.Witness = result.Engine, result.Negations
	if annealing := result.Annealing; annealing != nil {
		stored.Restarts, stored.LeastComplexity = annealing.Restarts, &annealing.LeastComplexity
	}
	switch {
	case stored.Decided():
	case ctx.Err() != nil:
		return stored, context.Cause(ctx) // an interrupted attempt is no result
	case limited.Err() != nil:
		stored.Limit = record.LimitTime
	case stored.MaxRestarts > 0 && stored.Restarts >= stored.MaxRestarts:
		stored.Limit = record.LimitRestarts
	}
	return stored, nil
}

// withTimeout is context.WithTimeout, where 0 means no limit.
func withTimeout(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, timeout)
}
