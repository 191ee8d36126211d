package qbf

import (
	"fmt"
	"math"
)

// Formula is a prenex CNF formula. Variables that no block binds are outermost existentials, so
// a Formula without a prefix is a plain CNF. Blocks and clauses may be empty, neighbouring blocks
// may have the same quantifier, and clauses may repeat a variable.
type Formula struct {
	Prefix  []Block // outermost first
	Clauses [][]int32
}

// Block binds variables with one quantifier.
type Block struct {
	Universal bool
	Vars      []int32
}

func (*Formula) sealed() {}

// Validate checks that variables lie between 1 and 2^31-1 and that none is bound twice.
func (f *Formula) Validate() error {
	bound := map[int32]bool{}
	for i, block := range f.Prefix {
		for _, v := range block.Vars {
			if v <= 0 {
				return fmt.Errorf("block %d binds %d, which is not a variable", i+1, v)
			}
			if bound[v] {
				return fmt.Errorf("variable %d is quantified twice", v)
			}
			bound[v] = true
		}
	}
	for i, clause := range f.Clauses {
		for _, literal := range clause {
			if literal == 0 || literal == math.MinInt32 {
				return fmt.Errorf("clause %d holds %d, which is not a literal", i+1, literal)
			}
		}
	}
	return nil
}

// MaxVar returns the highest variable in the prefix or the clauses, or 0 when there is none.
func (f *Formula) MaxVar() int {
	var top int32
	for _, block := range f.Prefix {
		for _, v := range block.Vars {
			top = max(top, v)
		}
	}
	for _, clause := range f.Clauses {
		for _, literal := range clause {
			top = max(top, variable(literal))
		}
	}
	return int(top)
}
