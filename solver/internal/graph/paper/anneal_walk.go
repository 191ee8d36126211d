package paper

import (
	"cmp"
	"math"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/graph/count"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks, beside the counter's.
const (
	stepTicks    = 40
	literalTicks = 20
)

// move names a negation that may flip.
type move struct{ clause, position int32 }

// walk is the state that all runs on one graph share.
type walk struct {
	task       *race.Task
	bits       int
	iterations int
	clauses    [][]int32 // the graph's, with the current negations
	counter    count.Counter
	moves      []move
	occurred   []bool
	record     *Record
	least      float64
}

func newWalk(t *race.Task, g *qbf.Graph, settings Settings, record *Record) *walk {
	w := &walk{
		task: t, bits: g.Bits, iterations: cmp.Or(settings.Iterations, defaultIterations),
		clauses: cnf.CloneClauses(g.Clauses), counter: count.New(t, g.Bits),
		occurred: make([]bool, g.Bits+1), record: cmp.Or(record, new(Record)), least: math.Inf(1),
	}
	w.listMoves(w.clauses)
	return w
}

// restart repeats a run until it finds a witness, at most limit times unless that is zero.
func (w *walk) restart(limit int, run func() bool) engine.Answer {
	if len(w.moves) == 0 {
		limit = 1
	}
	for begun := 0; limit == 0 || begun < limit; begun++ {
		w.record.beginRun()
		if run() {
			return engine.Answer{Verdict: qbf.Unsat, Negations: w.clauses}
		}
	}
	return engine.Answer{}
}

// listMoves lists every negation but the first of each bit.
func (w *walk) listMoves(clauses [][]int32) {
	clear(w.occurred)
	w.moves = w.moves[:0]
	for i, clause := range clauses {
		for j, literal := range clause {
			if w.occurred[cnf.Var(literal)] {
				w.moves = append(w.moves, move{int32(i), int32(j)})
			}
			w.occurred[cnf.Var(literal)] = true
		}
		w.task.Tick(1 + len(clause))
	}
}

// anneal is Algorithm 2, as one of several chunks that share a temperature schedule. It leaves the
// last accepted negations in the clauses, and reports whether they are unsatisfiable.
func (w *walk) anneal(clauses [][]int32, chunk, chunks int) bool {
	w.listMoves(clauses)
	random, onGraph := w.task.Rand(), chunk == chunks-1
	current := w.counter.Load(clauses).Complexity(w.bits)
	for step := 1; ; step++ {
		if onGraph && current < w.least {
			w.least = current
			w.record.observe(current)
		}
		if current == 0 || step > w.iterations || len(w.moves) == 0 {
			return current == 0
		}
		w.task.Tick(stepTicks)
		m := w.moves[random.IntN(len(w.moves))]
		proposed := w.counter.Try(int(m.clause), int(m.position)).Complexity(w.bits)
		// exp(-βΔ) exceeds a uniform number exactly when βΔ is below an exponential one.
		if proposed <= current || beta(step, w.iterations, chunk, chunks)*(proposed-current) < random.ExpFloat64() {
			w.counter.Accept()
			current = proposed
		}
	}
}

// beta is the inverse temperature. It rises from about 0 to 2√I over all the chunks together.
func beta(step, iterations, chunk, chunks int) float64 {
	return 2 * math.Sqrt((float64(chunk)*float64(iterations)+float64(step))/float64(chunks))
}
