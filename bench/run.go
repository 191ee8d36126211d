package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"sync"

	"github.com/adsat-solver/adsat/bench/internal/process"
	"github.com/adsat-solver/adsat/bench/internal/store"
)

// Options says where and how a Sweep or a Comparison runs.
type Options struct {
	// Dir receives the results. Work whose result it holds already is not repeated.
	Dir string
	// Shard of Shards, counted from 1, selects a part of the work. Zero for both selects it all.
	Shard, Shards int
	// Jobs is the number of problems solved at once; 0 means one for each core within the CPU quota.
	Jobs int
	// Progress is called at the start and after each result, and Warn for faults that the run
	// survives. Either may be nil. Their calls never overlap.
	Progress func(done, total int)
	Warn     func(line string)
}

// runner is what sweeps and comparisons share: the store, the shard and the pool of workers.
type runner struct {
	Options
	header store.Header
	writer *store.Writer
	mu     sync.Mutex // guards the writer and the callbacks
}

// withRunner claims the shard for as long as body runs.
func withRunner(options Options, kind string, body func(*runner) error) error {
	if options.Shard == 0 && options.Shards == 0 {
		options.Shard, options.Shards = 1, 1
	}
	switch {
	case options.Dir == "":
		return errors.New("no folder given for the results")
	case options.Shard < 1 || options.Shard > options.Shards:
		return fmt.Errorf("there is no shard %d of %d", options.Shard, options.Shards)
	case options.Jobs < 0:
		return errors.New("the number of jobs must not be negative")
	}
	options.Jobs = cmp.Or(options.Jobs, process.Cores())
	writer, err := store.Open(options.Dir, kind, options.Shard, options.Shards)
	if err != nil {
		return err
	}
	err = body(&runner{Options: options, header: store.Header{Version: store.Version, Kind: kind}, writer: writer})
	return errors.Join(err, writer.Close())
}

// owns reports whether the work with this number falls to the runner's shard.
func (r *runner) owns(number uint64) bool { return number%uint64(r.Shards) == uint64(r.Shard-1) }

func (r *runner) warn(line string) {
	if r.Warn != nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.Warn(line)
	}
}

// store appends a result to the folder.
func (r *runner) store(result store.Record) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.writer.Append(result)
}

// errSkipped is work's way to drop a job, which then has no result and does not count.
var errSkipped = errors.New("skipped")

// runAll does the jobs that are not settled. It stops at the first error.
func runAll[J any](ctx context.Context, r *runner, jobs iter.Seq[J], settled func(J) bool, work func(context.Context, J) error) error {
	if err := r.writer.Tidy(); err != nil {
		return err
	}
	done, total := 0, 0
	for job := range jobs {
		if total++; settled(job) {
			done++
		}
	}
	progress := func() {
		if r.Progress != nil {
			r.Progress(done, total)
		}
	}
	progress()
	return inParallel(ctx, min(r.Jobs, total-done), jobs, func(ctx context.Context, job J) error {
		if settled(job) {
			return nil
		}
		err := work(ctx, job)
		r.mu.Lock()
		defer r.mu.Unlock()
		switch {
		case err == nil:
			done++
		case errors.Is(err, errSkipped):
			total--
		default:
			return err
		}
		progress()
		return nil
	})
}

// inParallel hands out the jobs in order, and returns the first error or the cause of ctx's end.
func inParallel[J any](ctx context.Context, workers int, jobs iter.Seq[J], work func(context.Context, J) error) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	next, stop := iter.Pull(jobs)
	defer stop()
	var mu sync.Mutex
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			for ctx.Err() == nil {
				mu.Lock()
				job, more := next()
				mu.Unlock()
				if !more {
					return
				}
				if err := work(ctx, job); err != nil {
					fail(err)
				}
			}
		})
	}
	group.Wait()
	return context.Cause(ctx)
}
