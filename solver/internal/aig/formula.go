package aig

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Formula is a prenex quantified formula whose matrix is a circuit.
type Formula struct {
	*Circuit
	Root Lit
	// Levels holds the depth in the prefix of each input, by node. Inputs are the nodes from 1 to
	// len(Levels)-1, in prefix order. Odd levels are universal.
	Levels []int32
}

// Clone returns a copy whose work and memory count against task.
func (f *Formula) Clone(task *race.Task) *Formula {
	task.Tick(f.Nodes() + len(f.edges))
	copied := &Circuit{
		task: task, memory: task.NewAccount(),
		kinds: slices.Clone(f.kinds), ends: slices.Clone(f.ends), edges: slices.Clone(f.edges), table: slices.Clone(f.table),
	}
	copied.account()
	return &Formula{Circuit: copied, Root: f.Root, Levels: slices.Clone(f.Levels)}
}

// Universal reports whether an input node is universally quantified.
func (f *Formula) Universal(input int32) bool { return f.Levels[input]%2 == 1 }

// MostDepth is the longest path of gates that the recursive walks over a circuit are meant for.
const MostDepth = 100_000

// TooDeep reports whether the formula has a path longer than MostDepth.
func (f *Formula) TooDeep() bool {
	depths := make([]int32, f.Nodes())
	for node := range int32(f.Nodes()) {
		for _, fanin := range f.Fanins(node) {
			depths[node] = max(depths[node], depths[fanin.Var()]+1)
		}
		f.task.Tick(edgeTicks)
	}
	return slices.Max(depths) > MostDepth
}

// Blocks returns the inputs that the root depends on in alternating blocks. The first block is
// existential, and is the only one that may be empty.
func (f *Formula) Blocks() [][]Lit {
	blocks := [][]Lit{nil}
	for _, node := range f.Cone(f.Root) {
		if f.kinds[node] != Input {
			break
		}
		if f.Universal(node) != (len(blocks)%2 == 0) {
			blocks = append(blocks, nil)
		}
		blocks[len(blocks)-1] = append(blocks[len(blocks)-1], cnf.Plain(node))
	}
	return blocks
}

// Match is a formula as seen by the player who moves first.
type Match struct {
	Blocks    [][]Lit // only a lone block may be empty
	Goal      Lit     // what the player of the first block wants to hold
	universal bool
}

// Match returns the formula as seen by the player who moves first.
func (f *Formula) Match() Match {
	blocks := f.Blocks()
	if len(blocks[0]) == 0 && len(blocks) > 1 {
		return Match{blocks[1:], f.Root.Not(), true}
	}
	return Match{blocks, f.Root, false}
}

// Verdict returns the formula's verdict, given whether the first player wins.
func (m Match) Verdict(firstWins bool) qbf.Verdict {
	if firstWins == m.universal {
		return qbf.Unsat
	}
	return qbf.Sat
}

// Substitute replaces each input by its entry in the acyclic table, if it has one. The caller knows
// that this makes the tautologies true.
func (f *Formula) Substitute(replacements *Table, tautologies []Lit) {
	var rewriter *Rewriter
	rewriter = NewRewriter(f.Circuit, func(input Lit) Lit {
		if replacement, found := replacements.Get(input); found {
			return rewriter.Rewrite(replacement)
		}
		return input
	})
	for _, l := range tautologies {
		rewriter.Set(l, True)
	}
	f.Root = rewriter.Rewrite(f.Root)
}

// Compact moves the formula to a new circuit without dead gates, in which an AND absorbs the
// ANDs that only it uses. Inputs keep their nodes.
func (f *Formula) Compact() {
	old, fresh := f.Circuit, New(f.task)
	cone := old.Cone(f.Root)
	absorbed := old.absorbable(cone)
	images := make([]Lit, old.Nodes())
	for node := 1; node < len(f.Levels); node++ {
		images[node] = fresh.NewInput()
	}
	image := func(l Lit) Lit { return images[l.Var()] ^ l.Sign() }
	var fanins, pending []Lit
	for _, node := range cone {
		if old.kinds[node] == Input || absorbed[node] {
			continue
		}
		fanins, pending = fanins[:0], append(pending[:0], old.Fanins(node)...)
		for i := 0; i < len(pending); i++ {
			if l := pending[i]; absorbed[l.Var()] {
				pending = append(pending, old.Fanins(l.Var())...)
			} else {
				fanins = append(fanins, image(l))
			}
		}
		if old.kinds[node] == And {
			fresh.pairEquivalences(fanins)
		}
		images[node] = fresh.Gate(old.kinds[node], fanins)
	}
	f.Circuit, f.Root = fresh, image(f.Root)
	old.Release()
}

// absorbable marks the ANDs whose one use is as a plain fanin of another AND.
func (c *Circuit) absorbable(cone []int32) []bool {
	used, absorbed := make([]bool, c.Nodes()), make([]bool, c.Nodes())
	for _, node := range cone {
		for _, fanin := range c.Fanins(node) {
			child := fanin.Var()
			absorbed[child] = !used[child] && !fanin.Negated() && c.kinds[node] == And && c.kinds[child] == And
			used[child] = true
		}
	}
	return absorbed
}

// pairEquivalences replaces the conjuncts a → b and b → a by one equivalence.
func (c *Circuit) pairEquivalences(conjuncts []Lit) {
	slices.Sort(conjuncts)
	var pairs [][2]int
	for i, l := range conjuncts {
		if !c.isPairClause(l) {
			continue
		}
		fanins := c.Fanins(l.Var())
		converse := cnf.Plain(c.table[c.slot(And, []Lit{fanins[0].Not(), fanins[1].Not()})]).Not()
		if j, found := slices.BinarySearch(conjuncts, converse); found && converse > l {
			pairs = append(pairs, [2]int{i, j})
		}
	}
	for _, pair := range pairs {
		both := c.And(conjuncts[pair[0]], conjuncts[pair[1]])
		conjuncts[pair[0]], conjuncts[pair[1]] = both, both
	}
}

// Move returns a signed literal for each input, with nodes as variables, given which are true.
func (f *Formula) Move(holds func(input Lit) bool) []int32 {
	move := make([]int32, 0, len(f.Levels))
	for node := int32(1); int(node) < len(f.Levels); node++ {
		input := cnf.Plain(node)
		move = append(move, (input ^ Constant(!holds(input))).Signed())
	}
	return move
}
