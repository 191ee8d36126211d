package portfolio

import (
	"fmt"
	"math"
	"strings"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/clausal"
	"github.com/adsat-solver/adsat/solver/internal/formula/determinize"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/formula/ground"
	"github.com/adsat-solver/adsat/solver/internal/formula/simplify"
	"github.com/adsat-solver/adsat/solver/internal/formula/substitute"
	"github.com/adsat-solver/adsat/solver/internal/graph/cegar"
	"github.com/adsat-solver/adsat/solver/internal/graph/dense"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact"
	"github.com/adsat-solver/adsat/solver/internal/graph/pairs"
	"github.com/adsat-solver/adsat/solver/internal/graph/paper"
	"github.com/adsat-solver/adsat/solver/internal/graph/tree"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Engine is a row of the engine table: what --engine NAME runs, and where "auto" runs it.
//
// An engine without a function for graphs gets them encoded as formulas. One with only that takes
// the formulas that encode a graph.
type Engine struct {
	Name, Summary string

	Graph   func(*race.Task, *qbf.Graph) engine.Answer
	Formula func(*race.Task, *qbf.Formula) engine.Answer
	Circuit func(*race.Task, *aig.Formula) engine.Answer

	// Annealer is one of the paper's procedures, which take its parameters and run only alone.
	Annealer func(*race.Task, *qbf.Graph, paper.Settings, *paper.Record) engine.Answer

	// Unsimplified asks for the circuit with all the inputs that it was written with.
	Unsimplified bool
	// Fits, unless it is nil, tells from a formula's prefix whether the engine may apply.
	Fits func(*race.Task, []qbf.Block) bool
	// Needs is set for an engine that decides all that it takes on, and says what that is.
	Needs string
	// Backend is what --backend auto means when the engine runs alone.
	Backend option.Backend
	// Slots is the engine's schedule in "auto".
	Slots []Slot

	factor option.Float // on its shares
}

// Auto names the portfolio itself.
const Auto = "auto"

const preprocessor = "simplify"

var table = []*Engine{
	{Name: Auto, Summary: "reduce, then race the engines that fit"},
	{
		Name: "cegar", Summary: "expansion CEGAR on gini, for graphs and any prefix",
		Graph: cegar.Solve, Formula: expand.Solve, Backend: option.Gini,
		Slots: []Slot{
			{In: Proving | Witnessing | Large, Share: 0.005, Backend: option.Gini},
			{In: AsGiven, Share: 0.4, Backend: option.Gini},
			{In: Gateless, Share: 6},
			{In: Simplified, Share: 1.5},
			{In: FewUniversals, Share: 3.2},
			{In: Expandable, Share: 8},
		},
	},
	{
		Name: "exact", Summary: "graphs: complete search bounded by the online game",
		Graph: exact.Solve, Needs: "a graph that reduces to few more clauses than bits",
		Slots: []Slot{{In: Proving, Share: 1}, {In: Witnessing, Share: 0.03}, {In: LargeOpening | Large, Share: 0.3}},
	},
	{
		Name: "pairs", Summary: "graphs with at most two bits a clause, in linear time",
		Graph: pairs.Solve, Needs: "a graph with at most two bits a clause",
		Slots: []Slot{{In: TwoBits, Share: 1}},
	},
	{
		Name: "tree", Summary: "graphs, witnesses only: build a short refutation of a large or dense graph",
		Graph: tree.Solve,
		Slots: []Slot{
			{In: Witnessing, Share: 0.9, Fade: afterFirstAttempts},
			{In: LargeOpening | Large, Share: 0.4, EveryCore: true},
		},
	},
	{
		Name: "duel", Summary: "graphs, witnesses only: bit-sliced annealing, then the squeeze",
		Graph: duel.Solve,
		Slots: []Slot{
			{In: Proving, Share: 0.8, Fade: beforeTheProof},
			{In: Witnessing, Share: 0.9, EveryCore: true},
			{In: Large, Share: 0.3},
		},
	},
	{Name: "cover", Summary: "another name for duel", Graph: duel.Solve},
	{
		Name: "dense", Summary: "large graphs, witnesses only: attack a dense subgraph",
		Graph: func(t *race.Task, g *qbf.Graph) engine.Answer { return dense.Solve(t, g, tree.Solve, duel.Solve) },
		Slots: []Slot{{In: Witnessing, Share: 0.1}, {In: LargeOpening | Large, Share: 0.6}},
	},
	{Name: "complete", Summary: "graphs: the paper's Algorithm 1", Graph: paper.Complete},
	{Name: "anneal", Summary: "graphs, witnesses only: the paper's Algorithms 2 and 3", Annealer: paper.Anneal},
	{Name: "improved", Summary: "graphs, witnesses only: the paper's Algorithm 4", Annealer: paper.Improved},
	{
		Name: preprocessor, Summary: "formulas: the preprocessor alone",
		Formula: simplify.Solve,
		Slots:   []Slot{{In: Preprocessing, Share: 3.5}},
	},
	{
		Name: "substitute", Summary: "formulas: CEGAR that substitutes recovered gates",
		Circuit: substitute.Solve, Backend: option.Gini,
		Slots: []Slot{{In: AsGiven, Share: 3.2}, {In: Gateless, Share: 1.4}, {In: Simplified | Expandable, Share: 1}},
	},
	{
		Name: "determinize", Summary: "forall-exists formulas: incremental determinization",
		Circuit: determinize.Solve, Needs: "a formula whose circuit has at most two blocks",
		Slots: []Slot{
			{In: AsGiven, Share: 1.6, Fade: afterFirstTry(0.8)},
			{In: Gateless, Share: 0.3, Fade: afterFirstTry(0.15)},
			{In: Simplified | Expandable, Share: 0.1},
		},
	},
	{
		Name: "clausal", Summary: "formulas: clausal abstraction",
		Circuit: clausal.Solve,
		Slots:   []Slot{{In: AsGiven, Share: 3.2}, {In: Gateless, Share: 1.8}, {In: Simplified | Expandable, Share: 2.9}},
	},
	{
		Name: "ground", Summary: "games in a compact encoding: make gates of the positions, then learn cubes",
		Circuit:      func(t *race.Task, f *aig.Formula) engine.Answer { return ground.Solve(t, f, clausal.SolveByCubes) },
		Unsimplified: true, Fits: ground.Fits, Needs: "a game whose last block is determined by the moves and a cell, or that compares short moves",
		Slots: []Slot{{In: AsGiven, Share: 4}},
	},
}

// afterFirstTry fades an engine on a circuit that it has not decided soon.
func afterFirstTry(share float64) Fade {
	return func(s Size) (float64, float64) { return 200*millisecond + 5000*s.Nodes, share }
}

// afterFirstAttempts fades an engine that wins early if at all, and whose attempts take longer on
// larger graphs.
func afterFirstAttempts(s Size) (ticks, share float64) {
	return 5 * s.Bits * s.Bits * s.Bits, 0.0002 * s.Bits
}

// beforeTheProof fades a search for witnesses. One that exists comes far sooner than a proof, whose
// time doubles with each bit, or with each 1.6 clauses.
func beforeTheProof(s Size) (ticks, share float64) {
	return 30 * math.Exp2(min(max(s.Bits, s.Clauses/1.6), provingBits)), 0.02
}

func init() {
	for _, e := range table {
		e.declare()
	}
}

func (e *Engine) declare() {
	if len(e.Slots) > 0 {
		e.factor = option.Share(e.Name)
	}
}

// Register adds a row to the table. It must not overlap with a run.
func Register(e Engine) {
	e.declare()
	table = append(table, &e)
}

// Table returns the rows, "auto" first.
func Table() []*Engine { return table }

// Find returns the row of a name.
func Find(name string) (*Engine, error) {
	var names []string
	for _, e := range table {
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return nil, fmt.Errorf("unknown engine %q: choose one of %s", name, strings.Join(names, ", "))
}

func (e *Engine) takesGraphs() bool { return e.Graph != nil || e.Annealer != nil }

func (e *Engine) takesFormulas() bool { return e.Formula != nil || e.Circuit != nil }
