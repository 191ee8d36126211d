// Package paper holds the procedures of the paper, as it states them: the complete search
// (Algorithm 1), simulated annealing with restarts (2 and 3), and its improved variant (4).
//
// The annealers walk over negations, one flip at a time, by the Metropolis rule on the complexity
// log2(models+1)/N, with the models counted exactly. The first negation of each bit stays fixed.
// A complexity of zero is a witness; they never prove a graph Sat.
package paper

import (
	"cmp"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	defaultIterations = 2000
	defaultChunks     = 2 // the paper gives none; this finds most witnesses for a given number of steps
)

// Settings are the paper's I, R and ΔM. Zero picks the default, which for Restarts is to go on
// until the task is stopped.
type Settings struct{ Iterations, Restarts, Chunks int }

// Anneal is Algorithm 3: it anneals from one random balanced start after another. The record may
// be nil.
func Anneal(t *race.Task, g *qbf.Graph, settings Settings, record *Record) engine.Answer {
	w := newWalk(t, g, settings, record)
	return w.restart(settings.Restarts, func() bool {
		balance(t, w.clauses, g.Bits)
		return w.anneal(w.clauses, 0, 1)
	})
}

// Improved is Algorithm 4: each run adds ΔM random clauses, which make a witness easier to find,
// and takes them away one by one while the temperature falls. The record may be nil.
func Improved(t *race.Task, g *qbf.Graph, settings Settings, record *Record) engine.Answer {
	w := newWalk(t, g, settings, record)
	extra := cmp.Or(settings.Chunks, defaultChunks)
	if len(w.moves) == 0 {
		extra = 0 // there is one configuration, and perhaps no clause to imitate
	}
	expander := newExpander(t, g)
	return w.restart(settings.Restarts, func() bool {
		expanded := expander.expand(w.clauses, extra)
		alternate(t, expanded, g.Bits)
		for chunk := range extra {
			w.anneal(expanded[:len(expanded)-chunk], chunk, extra+1)
		}
		return w.anneal(w.clauses, extra, extra+1)
	})
}
