package exact

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/graph/certificate"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const waitTicks = 500

// path lists moves from the root.
type path []move

// subtree is a worker's piece of the search.
type subtree struct {
	path  path
	proof certificate.Writer // if the search certifies
}

// pool hands subtrees from busy workers to idle ones.
type pool struct {
	mu         sync.Mutex
	waiting    []*subtree
	unfinished atomic.Int64 // subtrees that wait or are being searched
	shortage   atomic.Int64 // idle workers less waiting subtrees
}

// searcher returns the path to a witness in a subtree, or nil. It may offer parts to the pool.
type searcher func(*subtree) path

// search runs a searcher on each core. With Unsat it returns the path to a witness.
func (p *pool) search(t *race.Task, trees []*subtree, newSearcher func(*race.Task) searcher) (qbf.Verdict, path) {
	for _, tree := range trees {
		p.offer(tree)
	}
	worker := race.Job[path]{Run: func(t *race.Task) (path, bool) {
		witness := p.work(t, newSearcher(t))
		return witness, witness != nil
	}}
	if witness, found := race.Race(t, slices.Repeat([]race.Job[path]{worker}, t.Threads())...); found {
		return qbf.Unsat, witness
	}
	if p.unfinished.Load() != 0 {
		return qbf.Unknown, nil
	}
	return qbf.Sat, nil
}

// work searches subtrees until one holds a witness or none is unfinished.
func (p *pool) work(t *race.Task, witnessBelow searcher) (witness path) {
	var current *subtree
	defer func() {
		if current != nil && witness == nil { // the worker is unwinding, so another must start afresh
			p.enqueue(current)
		}
	}()
	for current = p.await(t); current != nil; current = p.await(t) {
		if witness = witnessBelow(current); witness != nil {
			return witness
		}
		current = nil
		p.unfinished.Add(-1)
	}
	return nil
}

// await returns the next subtree, or nil when all are finished.
func (p *pool) await(t *race.Task) *subtree {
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

func (p *pool) take() *subtree {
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

func (p *pool) offer(tree *subtree) {
	p.unfinished.Add(1)
	p.enqueue(tree)
}

func (p *pool) enqueue(tree *subtree) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.waiting = append(p.waiting, tree)
	p.shortage.Add(-1)
}
