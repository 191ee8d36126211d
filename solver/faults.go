//go:build faults

package solver

import (
	"bytes"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/expand"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// The build tag "faults" adds engines that misbehave, so that tests can see the binary survive them.
func init() {
	engineTable = append(engineTable,
		engineRow{name: "hasty", formula: claimFalse},
		engineRow{name: "hoarder", formula: hoard},
		engineRow{name: "after-hasty", formula: outlive(claimFalse)},
		engineRow{name: "after-hoarder", formula: outlive(hoard)},
		engineRow{name: "after-panic", formula: outlive(func(*race.Task, *qbf.Formula) engine.Answer { panic("on purpose") })},
	)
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

// outlive races a faulty engine with a sound one that starts only when the faulty one is gone.
func outlive(faulty formulaEngine) formulaEngine {
	return func(t *race.Task, f *qbf.Formula) engine.Answer {
		gone := make(chan struct{})
		j := checked(func(t *race.Task, answer engine.Answer) error { return checkAssignment(t, f, answer) })
		doomed := entry("faulty", 1, faulty, f, j)
		run := doomed.Run
		doomed.Run = func(t *race.Task) (engine.Answer, bool) {
			defer close(gone)
			return run(t)
		}
		return first(t, doomed, entry("sound", 1, func(t *race.Task, f *qbf.Formula) engine.Answer {
			for {
				select {
				case <-gone:
					return expand.Solve(t, f)
				default:
					t.Tick(1000)
				}
			}
		}, f, j))
	}
}
