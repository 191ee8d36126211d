package native

import (
	"unsafe"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
)

// at returns &table[i], and checks the bounds only in builds with invariants. It is for the hot
// loops, whose indexes are the solver's own literals, variables and offsets.
func at[T any, I ~int | ~int32 | ~uint32](table []T, i I) *T {
	if invariant.On {
		return &table[i]
	}
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(table)), uintptr(i)*unsafe.Sizeof(table[0])))
}

// headerAt views the arena's words from the given offset as a header.
func headerAt(arena []cnf.Lit, offset ref) *header {
	return (*header)(unsafe.Pointer(at(arena, offset)))
}

const headerWords = ref(unsafe.Sizeof(header{}) / unsafe.Sizeof(cnf.Lit(0)))

// literals is a clause as one pointer, where a slice would take two more registers.
type literals struct{ first *cnf.Lit }

func literalsAt(arena []cnf.Lit, offset ref) literals { return literals{at(arena, offset+headerWords)} }

func (c literals) at(i uint32) *cnf.Lit {
	return (*cnf.Lit)(unsafe.Add(unsafe.Pointer(c.first), uintptr(i)*unsafe.Sizeof(*c.first)))
}
