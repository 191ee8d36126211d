package incremental

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// block is one of the caller's blocks. Neighbours with the same quantifier share a level.
type block struct {
	universal bool
	vars      []int32
	level     int // even if existential; unplaced until the block has variables at a call
}

const unplaced = -1

// formula is what the caller has built. Its variables are numbered from 1 as they turn up.
type formula struct {
	blocks  []*block // the first holds the free variables
	numbers map[int32]int32
	names   []int32  // by variable
	owners  []*block // by variable
	clauses [][]int32
	frames  []int // the number of clauses at each open push
	size    int   // clauses and their literals
	changes int
}

func newFormula() formula {
	return formula{blocks: []*block{{}}, numbers: map[int32]int32{}, names: []int32{0}, owners: []*block{nil}}
}

// Blocks returns the number of blocks that the caller has added.
func (f *formula) Blocks() int { return len(f.blocks) - 1 }

// InsertBlock puts a block in front of the one that has the index.
func (f *formula) InsertBlock(index int, added qbf.Block) error {
	if index < 0 || index > f.Blocks() {
		return fmt.Errorf("cannot insert at %d among %d blocks", index, f.Blocks())
	}
	b := &block{universal: added.Universal, level: unplaced}
	if err := f.bindAll(b, added.Vars); err != nil {
		return err
	}
	f.blocks = slices.Insert(f.blocks, index+1, b)
	return nil
}

// AddVars binds new variables in the block that has the index.
func (f *formula) AddVars(index int, names []int32) error {
	if index < 0 || index >= f.Blocks() {
		return fmt.Errorf("there is no block %d among %d, counted from 0", index, f.Blocks())
	}
	return f.bindAll(f.blocks[index+1], names)
}

// bindAll binds all the variables or none.
func (f *formula) bindAll(b *block, names []int32) error {
	sorted := slices.Sorted(slices.Values(names))
	for i, name := range sorted {
		switch owner := f.owners[f.numbers[name]]; {
		case name <= 0:
			return fmt.Errorf("%d is not a variable", name)
		case owner == f.blocks[0]:
			return fmt.Errorf("variable %d is already free: bind it before a clause uses it", name)
		case owner != nil || i > 0 && sorted[i-1] == name:
			return fmt.Errorf("variable %d is quantified twice", name)
		}
	}
	for _, name := range names {
		f.bind(b, name)
	}
	f.changes++
	return nil
}

func (f *formula) bind(b *block, name int32) int32 {
	v := int32(len(f.names))
	f.numbers[name], f.names, f.owners, b.vars = v, append(f.names, name), append(f.owners, b), append(b.vars, v)
	return v
}

func checkLiterals(literals []int32) error {
	for _, literal := range literals {
		if literal == 0 || literal == math.MinInt32 {
			return fmt.Errorf("%d is not a literal", literal)
		}
	}
	return nil
}

// AddClause adds a clause to the latest frame. Variables that are new become free.
func (f *formula) AddClause(literals []int32) error {
	if err := checkLiterals(literals); err != nil {
		return err
	}
	clause := make([]int32, len(literals))
	for i, literal := range literals {
		v, known := f.numbers[cnf.Var(literal)]
		if !known {
			v = f.bind(f.blocks[0], cnf.Var(literal))
		}
		clause[i] = cnf.WithSign(v, literal)
	}
	f.clauses, f.size = append(f.clauses, clause), f.size+1+len(clause)
	f.changes++
	return nil
}

// Push opens a frame.
func (f *formula) Push() { f.frames = append(f.frames, len(f.clauses)) }

func (f *formula) pop() error {
	if len(f.frames) == 0 {
		return errors.New("pop without a push")
	}
	kept := f.frames[len(f.frames)-1]
	f.size -= len(f.clauses) - kept + cnf.Literals(f.clauses[kept:])
	f.clauses, f.frames = slices.Delete(f.clauses, kept, len(f.clauses)), f.frames[:len(f.frames)-1]
	f.changes++
	return nil
}

// frameOf returns the number of open pushes that came before a clause.
func (f *formula) frameOf(clause int) int {
	frame, _ := slices.BinarySearch(f.frames, clause+1)
	return frame
}

// place gives the blocks their levels. It returns the first level that has variables, and whether
// any block has had to move.
func (f *formula) place() (outermost int, moved bool) {
	level, outermost := 0, unplaced
	for _, b := range f.blocks {
		if len(b.vars) == 0 {
			continue
		}
		if b.universal != isUniversal(level) {
			level++
		}
		moved = moved || b.level != unplaced && b.level != level
		if b.level = level; outermost == unplaced {
			outermost = level
		}
	}
	return max(outermost, 0), moved
}

func isUniversal(level int) bool { return level%2 == 1 }

func (f *formula) levelOf(literal int32) int { return f.owners[cnf.Var(literal)].level }

// values returns for each variable of a level the literal that holds.
func (f *formula) values(level int, holds func(v int32) bool) (literals []int32) {
	for _, b := range f.blocks {
		if b.level != level {
			continue
		}
		for _, v := range b.vars {
			if !holds(v) {
				v = -v
			}
			literals = append(literals, v)
		}
	}
	return literals
}

// named returns literals under the caller's names.
func (f *formula) named(literals []int32) []int32 {
	named := slices.Clone(literals)
	for i, literal := range named {
		named[i] = cnf.WithSign(f.names[cnf.Var(literal)], literal)
	}
	return named
}

// Snapshot returns a copy of the formula, in which all variables are bound.
func (f *formula) Snapshot() *qbf.Formula { return f.under(nil) }

// under returns a snapshot without the clauses and literals that the assumptions settle.
func (f *formula) under(assumed cube) *qbf.Formula {
	snapshot := &qbf.Formula{Clauses: make([][]int32, 0, len(f.clauses))}
	for i, b := range f.blocks {
		vars := f.named(b.vars)
		if i == 0 {
			slices.Sort(vars)
		}
		if i > 0 || len(vars) > 0 {
			snapshot.Prefix = append(snapshot.Prefix, qbf.Block{Universal: b.universal, Vars: vars})
		}
	}
	for _, clause := range f.clauses {
		if !slices.ContainsFunc(clause, assumed.has) {
			snapshot.Clauses = append(snapshot.Clauses, f.named(slices.DeleteFunc(slices.Clone(clause), assumed.denies)))
		}
	}
	return snapshot
}

// cube is a set of literals.
type cube map[int32]bool

func newCube(literals []int32) cube {
	c := make(cube, len(literals))
	for _, literal := range literals {
		c[literal] = true
	}
	return c
}

func (c cube) has(literal int32) bool    { return c[literal] }
func (c cube) lacks(literal int32) bool  { return !c[literal] }
func (c cube) denies(literal int32) bool { return c[-literal] }
