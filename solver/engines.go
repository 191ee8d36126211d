package solver

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/clausal"
	"github.com/adsat-solver/adsat/solver/internal/formula/determinize"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/formula/gates"
	"github.com/adsat-solver/adsat/solver/internal/formula/substitute"
	"github.com/adsat-solver/adsat/solver/internal/graph/cegar"
	"github.com/adsat-solver/adsat/solver/internal/graph/duel"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact"
	"github.com/adsat-solver/adsat/solver/internal/graph/pairs"
	"github.com/adsat-solver/adsat/solver/internal/graph/paper"
	"github.com/adsat-solver/adsat/solver/internal/graph/tree"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Engine describes a value of Options.Engine.
type Engine struct {
	Name, Summary string
}

// Engines lists the engines, "auto" first.
func Engines() []Engine {
	list := make([]Engine, len(engineTable))
	for i, row := range engineTable {
		list[i] = Engine{row.name, row.summary}
	}
	return list
}

type (
	graphEngine   = func(*race.Task, *qbf.Graph) engine.Answer
	formulaEngine = func(*race.Task, *qbf.Formula) engine.Answer
)

// engineRow is one choice of engine. One without a graph function gets graphs encoded as
// formulas; one without a formula function takes only formulas that encode a graph.
type engineRow struct {
	name, summary string
	graph         graphEngine
	formula       formulaEngine
	annealer      func(*race.Task, *qbf.Graph, paper.Settings, *paper.Record) engine.Answer
}

func (row *engineRow) takesGraphs() bool {
	return row.name == autoEngine || row.graph != nil || row.annealer != nil
}

const autoEngine = "auto"

var engineTable = []engineRow{
	{name: autoEngine, summary: "reduce, then race the engines that fit"},
	{name: "cegar", summary: "expansion CEGAR on gini, for graphs and any prefix", graph: cegar.Solve, formula: expand.Solve},
	{name: "exact", summary: "graphs: complete search bounded by the online game", graph: exact.Solve},
	{name: "pairs", summary: "graphs with at most two bits a clause, in linear time", graph: pairs.Solve},
	{name: "cover", summary: "another name for duel", graph: duel.Solve},
	{name: "duel", summary: "graphs, witnesses only: bit-sliced annealing, then the squeeze", graph: duel.Solve},
	{name: "tree", summary: "graphs, witnesses only: build a short refutation of a large or dense graph", graph: tree.Solve},
	{name: "dense", summary: "large graphs, witnesses only: attack a dense subgraph", graph: attackRegions},
	{name: "complete", summary: "graphs: the paper's Algorithm 1", graph: paper.Complete},
	{name: "anneal", summary: "graphs, witnesses only: the paper's Algorithms 2 and 3", annealer: paper.Anneal},
	{name: "improved", summary: "graphs, witnesses only: the paper's Algorithm 4", annealer: paper.Improved},
	{name: "simplify", summary: "formulas: the preprocessor alone", formula: preprocessOnly},
	{name: "substitute", summary: "formulas: CEGAR that substitutes recovered gates", formula: onCircuit(substitute.Solve)},
	{name: "determinize", summary: "forall-exists formulas: incremental determinization", formula: onCircuit(determinize.Solve)},
	{name: "clausal", summary: "formulas: clausal abstraction", formula: onCircuit(clausal.Solve)},
}

func findEngine(name string) (*engineRow, error) {
	var names []string
	for i, row := range engineTable {
		if row.name == cmp.Or(name, autoEngine) {
			return &engineTable[i], nil
		}
		names = append(names, row.name)
	}
	return nil, fmt.Errorf("unknown engine %q: choose one of %s", name, strings.Join(names, ", "))
}

func onCircuit(solve func(*race.Task, *aig.Formula) engine.Answer) formulaEngine {
	return func(t *race.Task, f *qbf.Formula) engine.Answer {
		recovered := gates.Reduce(t, f)
		if recovered == nil {
			return engine.Answer{}
		}
		return engine.Stack{recovered}.Lift(t, solve(t, recovered.Clone(t)))
	}
}
