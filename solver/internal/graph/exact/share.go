package exact

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/exact/online"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const waitTicks = 20_000

// path names a subtree: for each level above it, the clauses in which that level's bit is negated.
type path []uint64

// pool hands subtrees from busy workers to idle ones.
type pool struct {
	mu         sync.Mutex
	waiting    []path
	unfinished atomic.Int64 // subtrees that wait or are being searched
	shortage   atomic.Int64 // idle workers less waiting subtrees
}

// searchTogether searches on all cores. With Unsat it returns the path to a witness.
func searchTogether(t *race.Task, graph *online.Position, steps []step, memo *online.Memo) (qbf.Verdict, path) {
	shared := &pool{}
	shared.offer(path{})
	jobs := make([]race.Job[path], t.Threads())
	for i := range jobs {
		jobs[i].Run = func(t *race.Task) (path, bool) {
			return shared.work(t, newSearch(t, graph, steps, memo, shared))
		}
	}
	if witness, found := race.Race(t, jobs...); found {
		return qbf.Unsat, witness
	}
	if shared.unfinished.Load() != 0 {
		return qbf.Unknown, nil
	}
	return qbf.Sat, nil
}

// work searches subtrees until one holds a witness or none is unfinished.
func (p *pool) work(t *race.Task, s *search) (witness path, found bool) {
	var current path
	defer func() {
		if current != nil { // this worker is unwinding, so another must start the subtree afresh
			p.enqueue(current)
		}
	}()
	for current = p.await(t); current != nil; current = p.await(t) {
		if witness, found = s.refutesBelow(current); found {
			current = nil
			return witness, true
		}
		current = nil
		p.unfinished.Add(-1)
	}
	return nil, false
}

// await returns the next subtree, or nil when all are finished.
func (p *pool) await(t *race.Task) path {
	p.shortage.Add(1)
	for p.unfinished.Load() != 0 {
		if next := p.take(); next != nil {
			return next
		}
		t.Tick(waitTicks)
		runtime.Gosched()
	}
	return nil
}

func (p *pool) take() path {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.waiting) == 0 {
		return nil
	}
	next := p.waiting[0]
	p.waiting = slices.Delete(p.waiting, 0, 1)
	return next
}

func (p *pool) wantsWork() bool { return p.shortage.Load() > 0 }

func (p *pool) offer(subtree path) {
	p.unfinished.Add(1)
	p.enqueue(subtree)
}

func (p *pool) enqueue(subtree path) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.waiting = append(p.waiting, subtree)
	p.shortage.Add(-1)
}
