package solver

import (
	"context"
	"errors"
	"math/big"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/count"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Count returns the exact number of models of a formula without quantifiers, over the variables
// that occur in its clauses, and the number of those variables. Of the options it uses Memory, Log
// and Warn. It returns ctx's error as soon as ctx ends.
func Count(ctx context.Context, f *qbf.Formula, options Options) (models *big.Int, vars int, err error) {
	if _, err := options.validate(f); err != nil {
		return nil, 0, err
	}
	if len(f.Prefix) > 0 {
		return nil, 0, errors.New("the formula has quantifiers, and only a plain CNF has a model count")
	}
	type tally struct {
		models *big.Int
		vars   int
	}
	result, err := race.Run(ctx, options.config(), func(t *race.Task) tally {
		occurring := len(cnf.NewIndex(nil, f.Clauses).Occurring())
		normal := engine.Normalize(f)
		// Variables that occur only in tautologies are gone from the normal form.
		kept := len(normal.Names) - 1
		models := count.New(t, kept).Load(normal.Clauses).Int()
		return tally{new(big.Int).Lsh(models, uint(occurring-kept)), occurring}
	})
	if err == nil && result.models == nil {
		err = errors.New("internal error in the model counter")
	}
	return result.models, result.vars, err
}
