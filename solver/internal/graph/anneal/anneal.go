// Package anneal is an engine that does not apply to anything yet.
package anneal

import (
	"sync"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Settings are the paper's I, R and ΔM. Zero picks the default.
type Settings struct{ Iterations, Restarts, Chunks int }

// Record keeps the observables of a run, and may be read while it goes on.
type Record struct {
	mu       sync.Mutex
	least    float64
	restarts int
	counted  bool
}

// Read returns the least complexity so far and the number of runs begun.
func (r *Record) Read() (least float64, restarts int, counted bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.least, r.restarts, r.counted
}

// Solve steps aside.
func Solve(*race.Task, *qbf.Graph, Settings, *Record) engine.Answer { return engine.Answer{} }

// Improved steps aside.
func Improved(*race.Task, *qbf.Graph, Settings, *Record) engine.Answer { return engine.Answer{} }
