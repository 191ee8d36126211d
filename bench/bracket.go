package bench

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/bench/internal/bracket"
	"github.com/adsat-solver/adsat/bench/internal/ensemble"
	"github.com/adsat-solver/adsat/bench/internal/record"
)

// growth is the attempts at one growing graph, by their number of clauses.
type growth map[int]*pastGraph

// brackets finds the threshold of each graph. It stores every size that it tries, so a second run
// takes up a search where it was left.
func (s *sweepRun) brackets(ctx context.Context) error {
	searches := s.searches()
	var sizes []Ensemble
	for bits := range searches {
		sizes = append(sizes, Ensemble{Bits: bits, K: s.Ensembles[0].K})
	}
	growths := map[record.GraphID]growth{} // under the graph without clauses
	for id, past := range s.past {
		clauses := id.Clauses
		if id.Clauses = 0; growths[id] == nil {
			growths[id] = growth{}
		}
		growths[id][clauses] = past
	}
	settled := func(g sweepGraph) bool {
		_, more, err := s.nextSize(searches[g.Bits], growths[g.id()])
		return !more && err == nil
	}
	return runAll(ctx, s.runner, s.graphs(s.runner, sizes), settled, func(ctx context.Context, g sweepGraph) error {
		return s.grow(ctx, g, searches[g.Bits], growths[g.id()])
	})
}

// searches returns where to look, for each number of bits.
func (s *sweepRun) searches() map[int]bracket.Search {
	searches := map[int]bracket.Search{}
	for _, e := range s.Ensembles {
		// Random negations make a graph unsatisfiable from 2^K ln 2 clauses for each bit, and an
		// adversary does so with ease from 2^(K-1).
		ample := int(min(math.Ldexp(float64(e.Bits), e.k()), float64(ensemble.Choose(e.Bits, e.k(), maxPositions/e.k()))))
		least, most := e.Clauses, e.Clauses
		if e.Clauses == 0 {
			least, most = 1, ample
		}
		if known, seen := searches[e.Bits]; seen {
			least, most = min(least, known.Least), max(most, known.Most)
		}
		first := int(min(math.Ldexp(float64(e.Bits), e.k()-1), float64(most)))
		searches[e.Bits] = bracket.Search{Bits: e.Bits, Least: least, First: max(first, least), Most: most}
	}
	return searches
}

func (s *sweepRun) grow(ctx context.Context, g sweepGraph, search bracket.Search, before growth) error {
	seed, sizes := s.GraphSeed(g.Ensemble, g.index), growth{}
	maps.Copy(sizes, before)
	clauses, more, err := s.nextSize(search, sizes)
	for more {
		g.Clauses = clauses
		result, failure := s.attempt(ctx, g, seed)
		if failure != nil {
			return failure
		}
		if sizes[clauses] == nil {
			sizes[clauses] = new(pastGraph)
		}
		s.note(sizes[clauses], result)
		clauses, more, err = s.nextSize(search, sizes)
		result.Last = !more
		if err := s.store(result); err != nil {
			return err
		}
	}
	if err != nil {
		return fmt.Errorf("graph %d with %d bits %w", g.index, g.Bits, err)
	}
	return nil
}

// nextSize returns the number of clauses to try next, if there is one.
func (s *sweepRun) nextSize(search bracket.Search, sizes growth) (clauses int, more bool, err error) {
	var known bracket.Bounds
	var undecided []int
	for _, clauses := range slices.Sorted(maps.Keys(sizes)) {
		if past := sizes[clauses]; past.verdict != "" {
			known.Add(clauses, past.verdict == record.Sat)
		} else if past.Settle(false) {
			undecided = append(undecided, clauses)
		}
	}
	if err := known.Contradiction(); err != nil {
		return 0, false, err
	}
	if clauses, more = search.Next(known, undecided); more {
		return clauses, true, nil
	}
	for _, bound := range []int{known.Sat, known.Unsat} {
		if bound > 0 && !sizes[bound].Settle(s.Certify) {
			return bound, true, nil
		}
	}
	return 0, false, nil
}
