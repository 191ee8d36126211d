package aig

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// columns are the truth tables of the six inputs.
var columns = [...]uint64{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// tabulate computes a literal's truth table from the nodes as stored.
func tabulate(c *Circuit, l Lit) uint64 {
	tables := make([]uint64, c.Nodes())
	of := func(l Lit) uint64 { return tables[l.Var()] ^ -uint64(l.Sign()) }
	for node := int32(1); node <= l.Var(); node++ {
		var fanins []uint64
		for _, fanin := range c.Fanins(node) {
			fanins = append(fanins, of(fanin))
		}
		if c.Kind(node) == Input {
			tables[node] = columns[node-1]
		} else {
			tables[node] = apply(c.Kind(node), fanins)
		}
	}
	return of(l)
}

func apply(kind Kind, fanins []uint64) uint64 {
	switch kind {
	case Xor:
		return fanins[0] ^ fanins[1]
	case Ite:
		return fanins[0]&fanins[1] | ^fanins[0]&fanins[2]
	}
	all := ^uint64(0)
	for _, fanin := range fanins {
		all &= fanin
	}
	return all
}

// eachRandomFormula draws circuits, and passes each with the truth table that it should have.
func eachRandomFormula(check func(seed uint64, f *Formula, want uint64)) {
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 1))
		f := &Formula{Circuit: New(race.Unlimited(seed)), Levels: make([]int32, len(columns)+1)}
		lits, tables := []Lit{False}, []uint64{0}
		for _, column := range columns {
			lits, tables = append(lits, f.NewInput()), append(tables, column)
		}
		for range 1 + r.IntN(30) {
			kind := []Kind{And, And, And, Xor, Ite}[r.IntN(5)]
			fanins := make([]Lit, map[Kind]int{And: 2 + r.IntN(5)/3, Xor: 2, Ite: 3}[kind])
			faninTables := make([]uint64, len(fanins))
			for i := range fanins {
				pick, sign := max(r.IntN(len(lits)), r.IntN(len(lits))), r.IntN(2)
				fanins[i], faninTables[i] = lits[pick]^Lit(sign), tables[pick]^-uint64(sign)
			}
			lits, tables = append(lits, f.Gate(kind, fanins)), append(tables, apply(kind, faninTables))
		}
		f.Root = lits[len(lits)-1]
		check(seed, f, tables[len(tables)-1])
	}
}

func TestConstructorsAndCompactKeepTheFunction(t *testing.T) {
	eachRandomFormula(func(seed uint64, f *Formula, want uint64) {
		built := tabulate(f.Circuit, f.Root)
		f.Compact()
		if compacted := tabulate(f.Circuit, f.Root); built != want || compacted != want {
			t.Fatalf("seed %d: built %x and compacted %x, want %x", seed, built, compacted, want)
		}
	})
}

func TestSubstitutionAndCofactors(t *testing.T) {
	eachRandomFormula(func(seed uint64, f *Formula, want uint64) {
		first, depth := cnf.Plain(1), int(seed%5)
		split := f.Ite(first, f.Cofactor(f.Root, first, True, depth), f.Cofactor(f.Root, first, False, depth))
		if got := tabulate(f.Circuit, split); got != want {
			t.Fatalf("seed %d: the cofactors join to %x, want %x", seed, got, want)
		}
		var replacements Table
		replacements.Set(first, cnf.Plain(2))
		f.Substitute(&replacements, nil)
		high, low := want&columns[0], want&^columns[0]
		want = columns[1]&(high|high>>1) | ^columns[1]&(low|low<<1)
		if got := tabulate(f.Circuit, f.Root); got != want {
			t.Fatalf("seed %d: substitution gives %x, want %x", seed, got, want)
		}
	})
}

func TestEncodingHasTheSameModels(t *testing.T) {
	eachRandomFormula(func(seed uint64, f *Formula, want uint64) {
		solver := sat.New(race.Unlimited(seed))
		encoder := NewEncoder(f.Circuit, solver)
		if seed%2 == 0 {
			encoder.Private = func(node int32) bool { return seed>>(1+node%4)&1 == 0 }
		}
		encoder.Assert(f.Root)
		for row := range 64 {
			var assumptions []int32
			for i := range int32(len(columns)) {
				assumptions = append(assumptions, encoder.Literal(cnf.Plain(i+1)^Constant(row>>i&1 == 0)))
			}
			if got := solver.Solve(assumptions...); got != (want>>row&1 == 1) {
				t.Fatalf("seed %d: row %d of %x is %v", seed, row, want, got)
			}
		}
	})
}

func TestAndsAreRecognisedAsChoices(t *testing.T) {
	c := New(race.Unlimited(1))
	a, b, s := c.NewInput(), c.NewInput(), c.NewInput()
	got := []Lit{c.Or(c.And(a, b.Not()), c.And(a.Not(), b)), c.Or(c.And(s, a), c.And(s.Not(), b))}
	if want := []Lit{c.Xor(b, a), c.Ite(s.Not(), b, a)}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTruncateKeepsTheEarlierNodes(t *testing.T) {
	c := New(race.Unlimited(1))
	a, b := c.NewInput(), c.NewInput()
	kept, nodes := c.And(a, b), c.Nodes()
	c.Xor(a, b)
	c.Truncate(nodes)
	if c.And(a, b) != kept || tabulate(c, c.Or(a, b)) != columns[0]|columns[1] || tabulate(c, c.Xor(a, b)) != columns[0]^columns[1] {
		t.Error("a gate has the wrong node after Truncate")
	}
}
