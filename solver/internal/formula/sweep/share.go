package sweep

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// withoutWideGates returns the used part of a strategy, with each AND as a tree of two-input ones.
// All trees split at the same places in the order of the nodes, so wide ANDs share a subtree wherever
// they agree on a stretch. A decision list's cubes agree on many.
func withoutWideGates(task *race.Task, s *aig.Strategy) *aig.Strategy {
	narrow := aig.NewStrategy(task)
	copier := s.CopierTo(narrow.Circuit, narrow.Input)
	var tree func(fanins []aig.Lit) aig.Lit
	tree = func(fanins []aig.Lit) aig.Lit {
		first, last := fanins[0], fanins[len(fanins)-1]
		if first == last {
			return copier.Copy(first)
		}
		shift := bits.Len32(uint32(first^last)) - 1
		middle, _ := slices.BinarySearch(fanins, last>>shift<<shift)
		return narrow.And(tree(fanins[:middle]), tree(fanins[middle:]))
	}
	for _, node := range s.Cone(slices.Collect(maps.Values(s.Functions))...) {
		if s.Kind(node) == aig.And {
			copier.Set(cnf.Plain(node), tree(s.Fanins(node)))
		}
	}
	for _, v := range slices.Sorted(maps.Keys(s.Functions)) {
		narrow.Functions[v] = copier.Copy(s.Functions[v])
	}
	return narrow
}
