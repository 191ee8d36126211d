package solver

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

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
	if err := validateCount(f, options); err != nil {
		return nil, 0, err
	}
	occurring := cnf.NewIndex(nil, f.Clauses).Occurring()
	if models, err = countOver(ctx, f, occurring, options); err != nil {
		return nil, 0, err
	}
	return models, len(occurring), nil
}

// CountProjected returns the exact number of assignments of the given variables that extend to a
// model. Each that occurs in no clause doubles it. In all else it is like Count.
func CountProjected(ctx context.Context, f *qbf.Formula, vars []int32, options Options) (*big.Int, error) {
	if err := validateCount(f, options); err != nil {
		return nil, err
	}
	vars = slices.Compact(slices.Sorted(slices.Values(vars)))
	if len(vars) > 0 && vars[0] < 1 {
		return nil, fmt.Errorf("the projection holds %d, which is not a variable", vars[0])
	}
	return countOver(ctx, f, vars, options)
}

func validateCount(f *qbf.Formula, options Options) error {
	if _, err := options.admit(f); err != nil {
		return err
	}
	if len(f.Prefix) > 0 {
		return errors.New("the formula has quantifiers, and only a plain CNF has a model count")
	}
	return nil
}

// countOver counts the projections on distinct variables in ascending order.
func countOver(ctx context.Context, f *qbf.Formula, vars []int32, options Options) (*big.Int, error) {
	models, err := race.Run(ctx, options.config(), func(t *race.Task) *big.Int {
		// Variables that occur only in tautologies are gone from the normal form.
		normal, free := engine.Normalize(f), len(vars)
		shown := make([]bool, len(normal.Names))
		for v, name := range normal.Names {
			if _, shown[v] = slices.BinarySearch(vars, name); shown[v] {
				free--
			}
		}
		return new(big.Int).Lsh(count.Projected(t, normal.Clauses, shown).Int(), uint(free))
	})
	if err == nil && models == nil {
		err = errors.New("internal error in the model counter")
	}
	return models, err
}
