package gates

import (
	"math/rand/v2"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	edgeTicks    = 8
	baseBudget   = 100_000_000 // the least of Simplify's budget, in ticks
	deepestReach = 3
	// mostLeaves bounds the size of a conjunct, as far as it is looked into.
	mostLeaves = 300
)

// Simplify removes the inputs whose best value is known as a function of the others:
//
//   - An input in which the root is monotone becomes the constant that its player prefers.
//   - Let every path from the root to an input v pass through one AND, which v's player wants
//     true, and whose conjuncts imply v = g. Any other value makes that AND false and has no
//     further effect, so v becomes g, provided that the player sees g's inputs.
//
// The second rule finds the definitions that hide under an implication, for both players, as the
// transition relations on the two sides of "every run of one kind has a run of the other".
//
// Simplify changes f, whose inputs keep their nodes, and returns the way back to f as it was.
func Simplify(task *race.Task, f *aig.Formula) engine.Reduction {
	replaced := newSubstitutions(task, f)
	if f.Compact(); !option.GatesNested.Get(task) {
		return replaced
	}
	s := simplifier{Formula: f, task: task, deadline: task.Ticks() + baseBudget + int64(option.GatesEffort.Get(task))*int64(f.Nodes())}
	s.freeUnder = make([]uint64, len(f.Levels))
	// The nearer an input is to a conjunct, the likelier that conjunct is meant to define it.
	for _, s.reach = range [...]int{1, deepestReach} {
		for !s.late() && !f.TooDeep() {
			n := s.newNested(s.newAnalysis().conditions())
			if !n.run() {
				break
			}
			replaced.record(task, f, &n.replacements)
			f.Substitute(&n.replacements, n.tautologies)
			f.Compact()
		}
	}
	return replaced
}

// simplifier is what lasts from round to round.
type simplifier struct {
	*aig.Formula
	task      *race.Task
	random    rand.PCG
	deadline  int64    // in the task's ticks
	reach     int      // how far below a conjunct an input may lie for it to count as a condition
	freeUnder []uint64 // by input: the fingerprint of conditions that are known not to fix it
}

func (s *simplifier) late() bool { return s.task.Ticks() > s.deadline }

// condition is a conjunct that an input's player wants true, split on that input.
type condition struct {
	input       int32
	conjunct    aig.Lit
	cofactors   [2]aig.Lit // with the input false and true
	fingerprint uint64
}

// analysis holds what the rules need to know of the root's cone.
type analysis struct {
	*simplifier
	cone         []int32
	helps        []bool  // by literal: making it true may make the root true
	dominator    []int32 // the nearest node on every path from the root
	depths       []int32 // the deepest level that a node depends on
	fingerprints []uint64
	visited      aig.Table
	leaves       []int32
	found        []condition
}

func (s *simplifier) newAnalysis() *analysis {
	a := &analysis{simplifier: s, cone: s.Cone(s.Root), dominator: make([]int32, s.Nodes()), depths: slices.Clone(s.Levels)}
	a.helps, a.fingerprints = s.Polarities(s.Root, a.cone), s.Fingerprints(a.cone)
	for _, node := range slices.Backward(a.cone) {
		steps := 0
		for _, fanin := range s.Fanins(node) {
			common, other := node, a.dominator[fanin.Var()]
			for ; other != 0 && other != common; steps++ {
				common, other = max(common, other), a.dominator[min(common, other)]
			}
			a.dominator[fanin.Var()] = common
		}
		s.task.Tick(4*edgeTicks + 2*steps)
	}
	return a
}

func (a *analysis) depth(l aig.Lit) int32 {
	for node := int32(len(a.depths)); node <= l.Var(); node++ {
		var deepest int32
		for _, fanin := range a.Fanins(node) {
			deepest = max(deepest, a.depths[fanin.Var()])
		}
		a.depths = append(a.depths, deepest)
	}
	return a.depths[l.Var()]
}

// conditions lists what the rules know of each input. A monotone input gets a unit condition.
func (a *analysis) conditions() []condition {
	dominates := make([]bool, a.Nodes())
	for _, node := range a.cone {
		plain, kind := cnf.Plain(node), a.Kind(node)
		if kind == aig.Input || dominates[node] {
			dominates[a.dominator[node]] = true
		}
		switch {
		case !a.monotone(node):
		case kind == aig.Input:
			best := aig.Constant(a.helps[plain] != a.Universal(node))
			a.found = append(a.found, condition{input: node, cofactors: [2]aig.Lit{best.Not(), best}})
		case kind == aig.And && dominates[node] && !a.late():
			a.visited.Clear()
			a.splitConjuncts(node, node)
		}
	}
	return a.found
}

func (a *analysis) monotone(node int32) bool {
	return a.helps[cnf.Plain(node)] != a.helps[cnf.Plain(node).Not()]
}

func (a *analysis) splitConjuncts(top, node int32) {
	for _, conjunct := range a.Fanins(node) {
		a.task.Tick(edgeTicks)
		if _, seen := a.visited.Get(conjunct); seen {
			continue
		}
		a.visited.Set(conjunct, aig.True)
		if a.Kind(conjunct.Var()) == aig.And && !conjunct.Negated() {
			a.splitConjuncts(top, conjunct.Var())
		} else if !a.late() {
			a.split(top, conjunct)
		}
	}
}

// split records a conjunct of top as a condition on each suitable input near it.
func (a *analysis) split(top int32, conjunct aig.Lit) {
	depth := a.collectLeaves(conjunct)
	inputs := slices.DeleteFunc(a.leaves, func(node int32) bool {
		return a.Kind(node) != aig.Input || a.monotone(node) || a.helps[cnf.Plain(top)] == a.Universal(node)
	})
	slices.Sort(inputs)
	for _, input := range slices.Compact(inputs) {
		if a.Levels[input] < a.depth(conjunct) || !a.dominates(top, input) {
			continue
		}
		c := condition{input: input, conjunct: conjunct, fingerprint: a.fingerprints[conjunct.Var()]}
		for value := range aig.True + 1 {
			c.cofactors[value] = a.Cofactor(conjunct, cnf.Plain(input), value, depth)
		}
		a.found = append(a.found, c)
	}
}

// collectLeaves lists the nodes below a conjunct, with repeats, and returns the depth it reached.
func (a *analysis) collectLeaves(conjunct aig.Lit) (depth int) {
	a.leaves = append(a.leaves[:0], conjunct.Var())
	for start := 0; depth < a.reach; depth++ {
		end, size := len(a.leaves), len(a.leaves)
		for _, node := range a.leaves[start:] {
			size += len(a.Fanins(node))
		}
		if size > mostLeaves {
			break
		}
		for _, node := range a.leaves[start:] {
			for _, fanin := range a.Fanins(node) {
				a.leaves = append(a.leaves, fanin.Var())
			}
		}
		start = end
	}
	a.task.Tick(edgeTicks * len(a.leaves))
	return depth
}

func (a *analysis) dominates(top, node int32) bool {
	steps := 0
	for ; node < top; steps++ {
		node = a.dominator[node]
	}
	a.task.Tick(2 * steps)
	return node == top
}
