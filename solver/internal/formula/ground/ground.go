// Package ground eliminates the quantifiers that a compact encoding puts after the last move of a
// game, so that the position after each move becomes a set of gates at that move's level.
//
// Such an encoding ends in "for every cell there is a history of its contents", and a search can then
// learn only about sequences of moves. Here each content is replaced by its function of the moves,
// and the cell's bits are expanded. What a search learns about those gates holds wherever the same
// stones meet again, in whatever order they were played.
//
// Invariant: an input is replaced by a function that does at least as well for its player as any
// other value, in every play. So the verdict stays, and the function is that player's strategy.
package ground

import (
	"maps"
	"math"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks.
const (
	edgeTicks   = 8
	millisecond = 1_000_000
)

const anyLevel = math.MaxInt32

// leastBlocks is two moves, a cell and its history.
const leastBlocks = 4

// grounder is a formula that is losing inputs. Those that are left keep their nodes.
type grounder struct {
	*aig.Formula
	task      *race.Task
	functions *aig.Strategy // of the eliminated inputs, of both players
}

// Fits reports whether a prefix may be that of a compact encoding.
func Fits(task *race.Task, prefix []qbf.Block) bool {
	return len(prefix) >= leastBlocks && len(prefix[len(prefix)-2].Vars) <= option.GroundBits.Get(task)
}

// Solve grounds a circuit, which it changes, and hands it to an engine. It steps aside unless the
// last block can be eliminated, or the moves decoded.
func Solve(task *race.Task, f *aig.Formula, solve func(*race.Task, *aig.Formula) engine.Answer) engine.Answer {
	g := &grounder{Formula: f, task: task, functions: aig.NewStrategy(task)}
	defer g.functions.Release()
	if !g.ground() {
		return engine.Answer{}
	}
	task.Logf("grounded to %d nodes in %d blocks", f.Nodes(), len(f.Match().Blocks))
	return g.Lift(task, solve(task, f))
}

func (g *grounder) ground() bool {
	g.Compact()
	blocks := g.Match().Blocks
	if len(blocks) < leastBlocks {
		return false
	}
	cell, history := blocks[len(blocks)-2], blocks[len(blocks)-1]
	hasCells := g.defineHistory(history, cell)
	if !hasCells && !g.decode() {
		return false
	}
	if g.task.SetShare(option.GroundShare.Get(g.task)); !hasCells {
		return true
	}
	g.prune()
	g.defineOuter(func(input aig.Lit) bool { return input < cell[0] })
	g.expandInnermost()
	g.defineOuter(g.isFlag)
	g.prune()
	return true
}

// Lift adds the functions of the winner's eliminated inputs.
func (g *grounder) Lift(task *race.Task, answer engine.Answer) engine.Answer {
	outer := qbf.Block{Universal: g.Universal(1)}
	for input := int32(1); int(input) < len(g.Levels) && g.Levels[input] == g.Levels[1]; input++ {
		outer.Vars = append(outer.Vars, input)
	}
	wins := func(input int32) bool { return g.Levels[input]%2 == engine.Winner(answer.Verdict) }
	return engine.Extend(task, answer, outer, func(s *aig.Strategy) {
		copier := g.functions.CopierTo(s.Circuit, s.Input)
		for _, input := range slices.Sorted(maps.Keys(g.functions.Functions)) {
			if wins(input) {
				s.Functions[input] = copier.Copy(g.functions.Functions[input])
			}
		}
		for input := range s.Inputs {
			if _, found := s.Functions[input]; !found && wins(input) {
				s.Functions[input] = aig.False
			}
		}
		s.Resolve()
	})
}

// goal returns what an input's player wants to hold.
func (g *grounder) goal(input aig.Lit) aig.Lit {
	return g.Root ^ aig.Constant(g.Universal(input.Var()))
}

// commit makes an elimination part of the formula.
func (g *grounder) commit(input aig.Lit, e elimination) {
	copier := aig.NewCopier(g.Circuit, g.functions.Circuit, func(l aig.Lit) aig.Lit { return g.functions.Input(l.Var()) })
	g.functions.Functions[input.Var()] = copier.Copy(e.witness)
	g.Root = e.goal ^ aig.Constant(g.Universal(input.Var()))
	g.Compact()
}

// deepest returns, by node of a cone, the deepest level before a bound that it depends on.
func (g *grounder) deepest(cone []int32, bound int32) []int32 {
	levels := make([]int32, g.Nodes())
	for _, node := range cone {
		if g.Kind(node) == aig.Input && g.Levels[node] < bound {
			levels[node] = g.Levels[node]
		}
		for _, fanin := range g.Fanins(node) {
			levels[node] = max(levels[node], levels[fanin.Var()])
		}
	}
	g.task.Tick(2 * edgeTicks * len(cone))
	return levels
}

// expandInnermost expands whole blocks from the last one on, as long as each of their inputs pays.
func (g *grounder) expandInnermost() {
	for blocks := g.Match().Blocks; len(blocks) > 2; blocks = g.Match().Blocks {
		if kept := slices.DeleteFunc(blocks[len(blocks)-1], g.expand); len(kept) > 0 {
			return
		}
	}
}

// expand replaces an innermost input by both of its values, if that moves a scope outwards by more
// than a round of moves.
func (g *grounder) expand(input aig.Lit) (pays bool) {
	if g.Nodes() > option.GroundNodes.Get(g.task) {
		return false
	}
	nodes, s := g.Nodes(), g.newScoping(input)
	outer := g.deepest(s.cone, g.Levels[input.Var()])
	s.splits, s.local = true, func(scope aig.Lit) (elimination, bool) {
		pays = pays || outer[scope.Var()] < outer[g.Root.Var()]-1
		high := s.cofactor(scope, aig.True)
		return elimination{g.Or(high, s.cofactor(scope, aig.False)), high}, true
	}
	if e, _ := s.push(g.goal(input)); pays {
		g.commit(input, e)
	} else {
		g.Truncate(nodes)
	}
	return pays
}
