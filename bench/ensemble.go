// Package bench runs experiments: it draws random clause graphs, sweeps ensembles of them,
// compares solvers on files, and turns the stored results into tables and plots.
package bench

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/adsat-solver/adsat/bench/internal/ensemble"
	"github.com/adsat-solver/adsat/qbf"
)

const (
	defaultK = 3
	// maxPositions bounds K times the clauses, so that a slip of a digit cannot exhaust memory.
	maxPositions = 1 << 28
	maxK         = 1 << 12
)

// Ensemble is a distribution of clause graphs in which every clause has K bits and no clause
// repeats. With a Degree, every bit is in exactly that many clauses. Without one, all graphs of
// the given size are equally likely.
type Ensemble struct {
	Bits    int
	Clauses int // of the uniform ensemble; 0 when Degree is set
	Degree  int // of the regular ensemble; 0 for the uniform one
	K       int // 0 means 3
}

// Draw returns the graph of a seed. It is the same on every machine and in every version.
func (e Ensemble) Draw(seed uint64) (*qbf.Graph, error) {
	if err := e.Validate(); err != nil {
		return nil, err
	}
	if e.Degree > 0 {
		return &qbf.Graph{Bits: e.Bits, Clauses: ensemble.Regular(e.Bits, e.Degree, e.k(), seed)}, nil
	}
	return &qbf.Graph{Bits: e.Bits, Clauses: ensemble.Uniform(e.Bits, e.Clauses, e.k(), seed)}, nil
}

// Validate returns an error that says why the ensemble has no graph, or nil if it has one.
func (e Ensemble) Validate() error {
	k := e.k()
	switch {
	case e.Bits < 1 || e.Bits > math.MaxInt32:
		return fmt.Errorf("the number of bits must lie between 1 and %d, not %d", math.MaxInt32, e.Bits)
	case k < 1 || k > maxK:
		return fmt.Errorf("k must lie between 1 and %d, not %d", maxK, k)
	case k > e.Bits:
		return fmt.Errorf("a clause of %d distinct bits cannot be drawn from %d bits", k, e.Bits)
	case e.Clauses < 0 || e.Degree < 0:
		return errors.New("the number of clauses and the degree must not be negative")
	case e.Clauses > 0 && e.Degree > 0:
		return errors.New("an ensemble has a number of clauses or a degree, not both")
	case e.Clauses > maxPositions/k || e.Degree > maxPositions/e.Bits:
		return fmt.Errorf("the graph is too large: its clauses would hold more than %d bits in all", maxPositions)
	case e.Bits*e.Degree%k != 0:
		return fmt.Errorf("no graph of %d bits has degree %d: their product must be a multiple of k=%d", e.Bits, e.Degree, k)
	}
	if most := ensemble.Choose(e.Bits, k, maxPositions); e.Clauses > most {
		return fmt.Errorf("%d bits have only %d distinct clauses of size %d, not %d", e.Bits, most, k, e.Clauses)
	}
	if most := ensemble.Choose(e.Bits-1, k-1, maxPositions); e.Degree > most {
		return fmt.Errorf("one of %d bits is in at most %d distinct clauses of size %d, not %d", e.Bits, most, k, e.Degree)
	}
	return nil
}

func (e Ensemble) k() int { return cmp.Or(e.K, defaultK) }
