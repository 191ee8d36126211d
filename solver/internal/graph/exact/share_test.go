package exact

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// searchFailing searches a tree without a witness on two workers, of which the first few panic.
func searchFailing(failures int32) qbf.Verdict {
	var calls atomic.Int32
	verdict, _ := race.Run(context.Background(), race.Config{Threads: 2}, func(t *race.Task) qbf.Verdict {
		verdict, _ := new(pool).search(t, []*subtree{{}}, func(*race.Task) searcher {
			return func(*subtree) path {
				if calls.Add(1) <= failures {
					panic("a worker fails")
				}
				return nil
			}
		})
		return verdict
	})
	return verdict
}

func TestSatNeedsEverySubtreeFinished(t *testing.T) {
	for failures, want := range []qbf.Verdict{qbf.Sat, qbf.Sat, qbf.Unknown} {
		if got := searchFailing(int32(failures)); got != want {
			t.Errorf("after %d failures: got %v, want %v", failures, got, want)
		}
	}
}
