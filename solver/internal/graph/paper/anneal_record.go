package paper

import "sync"

// Record keeps the observables of a run, and may be read while it goes on.
type Record struct {
	mu       sync.Mutex
	least    float64
	restarts int
	counted  bool
}

// Read returns the least complexity of the graph so far and the number of runs begun. The
// complexity means nothing until counted is true.
func (r *Record) Read() (least float64, restarts int, counted bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.least, r.restarts, r.counted
}

func (r *Record) beginRun() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.restarts++
}

func (r *Record) observe(complexity float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.counted || complexity < r.least {
		r.least, r.counted = complexity, true
	}
}
