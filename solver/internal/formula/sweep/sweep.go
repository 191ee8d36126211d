// Package sweep makes a strategy's circuit smaller, and leaves its functions as they are.
//
// Gates are copied to a fresh circuit, where they are hashed and simplified by their neighbours.
// Simulation sorts them into classes that may be equal, and a short SAT search merges each with
// the first of its class. Gates are taken in the order of the deepest
// variable that they read, so no function comes to read a later variable than it did.
package sweep

import (
	"cmp"
	"maps"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

const (
	edgeTicks = 4
	nodeTicks = 20_000 // of the budget, for each node
	// searchTicks is short, since whoever checks the strategy may have to find each proof again.
	searchTicks = 300_000
	// A model costs as much as the solver is large, so it is replaced once it has this many variables
	// and has served this many calls.
	staleVars, staleCalls = 1000, 50
)

// Shrink replaces a strategy by an equal one, as a rule smaller. The prefix binds all its variables.
func Shrink(task *race.Task, s *aig.Strategy, prefix []qbf.Block) {
	s.MoveTo(task)
	w := newSweeper(task, s, prefix)
	defer w.release()
	w.deadline = task.Ticks() + min(nodeTicks*int64(len(w.order)), int64(option.SweepEffort.Get(task))*1_000_000)
	for _, node := range w.order {
		if s.Kind(node) != aig.Input {
			w.images[node] = w.merge(node, w.copyGate(node))
		}
	}
	for v, function := range s.Functions {
		w.fresh.Functions[v] = w.image(function)
	}
	s.Release()
	*s = *withoutWideGates(task, w.fresh)
	w.fresh.Release()
}

type sweeper struct {
	*classes
	task     *race.Task
	fresh    *aig.Strategy
	images   []aig.Lit // by old node
	heights  []int32   // by fresh node: the longest path below
	fanins   []aig.Lit
	implied  aig.Table
	deadline int64 // in the task's ticks

	solver  *sat.Solver
	encoder *aig.Encoder
	calls   int
	sources map[aig.Lit]int32 // the old node of each fresh input
}

func newSweeper(task *race.Task, s *aig.Strategy, prefix []qbf.Block) *sweeper {
	w := &sweeper{task: task, fresh: aig.NewStrategy(task), images: make([]aig.Lit, s.Nodes()), sources: map[aig.Lit]int32{}}
	depths := make([]int32, s.Nodes())
	for depth, block := range prefix {
		for _, v := range block.Vars {
			if input, read := s.Inputs[v]; read {
				image := w.fresh.Input(v)
				depths[input.Var()], w.images[input.Var()], w.sources[image] = int32(depth), image, input.Var()
			}
		}
	}
	order := s.Cone(slices.Collect(maps.Values(s.Functions))...)
	for _, node := range order {
		for _, fanin := range s.Fanins(node) {
			depths[node] = max(depths[node], depths[fanin.Var()])
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(depths[a], depths[b]) })
	task.Tick(20 * edgeTicks * len(order))
	w.classes = newClasses(task, s.Circuit, order)
	return w
}

func (w *sweeper) image(l aig.Lit) aig.Lit { return w.images[l.Var()] ^ l.Sign() }

func (w *sweeper) copyGate(node int32) aig.Lit {
	w.fanins = w.fanins[:0]
	for _, fanin := range w.old.Fanins(node) {
		w.fanins = append(w.fanins, w.image(fanin))
	}
	if w.old.Kind(node) == aig.And {
		return w.conjunction(w.fanins)
	}
	return w.fresh.Gate(w.old.Kind(node), w.fanins)
}

// merge returns the image of an earlier node that is proved equal to this one, or else its copy.
func (w *sweeper) merge(node int32, copied aig.Lit) aig.Lit {
	for w.task.Ticks() < w.deadline {
		leader := w.leader(node)
		if leader.Var() == node || w.image(leader) == copied || w.tooDeep(copied) || w.tooDeep(w.image(leader)) {
			break
		}
		began := w.task.Ticks()
		verdict := w.differ(copied, w.image(leader))
		if verdict == qbf.Unsat {
			return w.image(leader)
		}
		if verdict == qbf.Unknown || !w.refine(w.counterexample(), w.task.Ticks()-began) {
			break
		}
	}
	return copied
}

// tooDeep reports whether a fresh literal is beyond the encoder, which is recursive.
func (w *sweeper) tooDeep(l aig.Lit) bool {
	for node := int32(len(w.heights)); node <= l.Var(); node++ {
		var height int32
		for _, fanin := range w.fresh.Fanins(node) {
			height = max(height, w.heights[fanin.Var()]+1)
		}
		w.heights = append(w.heights, height)
	}
	return w.heights[l.Var()] > aig.MostDepth
}

// differ looks for a play in which two fresh literals differ.
func (w *sweeper) differ(a, b aig.Lit) qbf.Verdict {
	if w.calls++; w.solver == nil || w.calls > staleCalls && w.solver.Vars() > staleVars {
		w.release()
		w.solver, w.calls = sat.New(w.task), 0
		w.encoder = aig.NewEncoder(w.fresh.Circuit, w.solver)
	}
	x, y := w.encoder.Literal(a), w.encoder.Literal(b)
	if verdict := w.solver.SolveWithin(searchTicks, x, -y); verdict != qbf.Unsat {
		return verdict
	}
	return w.solver.SolveWithin(searchTicks, -x, y)
}

// counterexample returns the old input literals that the last model makes true.
func (w *sweeper) counterexample() (play []aig.Lit) {
	for _, input := range w.encoder.Leaves() {
		play = append(play, cnf.Plain(w.sources[input])^aig.Constant(!w.solver.Value(w.encoder.Literal(input))))
	}
	w.task.Tick(10 * edgeTicks * len(play))
	return play
}

func (w *sweeper) release() {
	if w.solver != nil {
		w.solver.Release()
		w.encoder.Release()
	}
}
