package cnf

import (
	"maps"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
)

// Index maps variables to array slots, so that memory follows the variables that occur and not
// the highest one. Where numbering is dense enough, a variable is its own slot.
type Index struct {
	top       int
	sparse    map[int32]int32
	occurring []int32
}

// NewIndex indexes the variables of a prefix and its clauses.
func NewIndex(prefix []qbf.Block, clauses [][]int32) *Index {
	lists := slices.Clip(clauses)
	for _, block := range prefix {
		lists = append(lists, block.Vars)
	}
	index := &Index{top: (&qbf.Formula{Clauses: lists}).MaxVar()}
	literals := Literals(lists)
	if index.top > 4*literals+1024 {
		index.fillSparse(lists)
		return index
	}
	occurs := make([]bool, index.top+1)
	for _, list := range lists {
		for _, literal := range list {
			occurs[Var(literal)] = true
		}
	}
	index.occurring = make([]int32, 0, min(index.top, literals))
	for v, found := range occurs {
		if found {
			index.occurring = append(index.occurring, int32(v))
		}
	}
	return index
}

func (x *Index) fillSparse(lists [][]int32) {
	x.sparse = map[int32]int32{}
	for _, list := range lists {
		for _, literal := range list {
			x.sparse[Var(literal)] = 0
		}
	}
	x.occurring = slices.Sorted(maps.Keys(x.sparse))
	for i, v := range x.occurring {
		x.sparse[v] = int32(i + 1)
	}
	x.top = len(x.occurring)
}

// Slots returns the length of an array that every slot fits in. Slot 0 is unused.
func (x *Index) Slots() int { return x.top + 1 }

// Slot returns a variable's slot. One that was not indexed gets 0 or another unused slot.
func (x *Index) Slot(v int32) int32 {
	if x.sparse == nil && uint(v) <= uint(x.top) {
		return v
	}
	return x.sparse[v]
}

// Occurring returns the indexed variables in ascending order.
func (x *Index) Occurring() []int32 { return x.occurring }

// Compact returns the clauses over slots. It may return its argument.
func (x *Index) Compact(clauses [][]int32) [][]int32 {
	if x.sparse == nil {
		return clauses
	}
	compact := CloneClauses(clauses)
	for _, clause := range compact {
		for i, literal := range clause {
			clause[i] = WithSign(x.sparse[Var(literal)], literal)
		}
	}
	return compact
}
