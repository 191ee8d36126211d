//go:build faults

package portfolio

import (
	"bytes"
	"sync/atomic"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// The build tag "faults" adds engines that misbehave, so that tests can see the binary survive them.
func init() {
	Register(Engine{Name: "hasty", Formula: claimFalse})
	Register(Engine{Name: "hoarder", Formula: hoard})
	Register(Engine{Name: "after-hasty", Formula: outlive(claimFalse)})
	Register(Engine{Name: "after-hoarder", Formula: outlive(hoard)})
	Register(Engine{Name: "after-panic", Formula: outlive(func(*race.Task, *qbf.Formula) engine.Answer { panic("on purpose") })})
}

func claimFalse(_ *race.Task, f *qbf.Formula) engine.Answer {
	return engine.Answer{Verdict: qbf.Unsat, Assignment: f.Prefix[0].Vars}
}

func hoard(t *race.Task, _ *qbf.Formula) engine.Answer {
	const size, passes = 64 << 10, 100
	var blocks [][]byte
	for {
		blocks = append(blocks, bytes.Repeat([]byte{1}, size))
		t.Hold(size)
		// Real engines work on what they allocate, which bounds how fast they grow.
		for range passes {
			t.Tick(bytes.Count(blocks[len(blocks)-1], []byte{1}) / passes)
		}
	}
}

type formulaEngine = func(*race.Task, *qbf.Formula) engine.Answer

// outlive races a faulty engine with a sound one that starts only when the faulty one is gone.
func outlive(faulty formulaEngine) formulaEngine {
	return func(t *race.Task, f *qbf.Formula) engine.Answer {
		var gone atomic.Bool
		doomed := prejudged("faulty", 1, func(t *race.Task) engine.Answer {
			defer gone.Store(true)
			return formulaJudge(f).verdict(t, "faulty", faulty(t, f))
		})
		return first(t, doomed, prejudged("sound", 1, func(t *race.Task) engine.Answer {
			for !gone.Load() {
				t.Tick(1000)
			}
			return expand.Solve(t, f)
		}))
	}
}
