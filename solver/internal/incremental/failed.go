package incremental

import (
	"errors"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A trial without some assumptions may be far harder than the call was. It gets trialEffort times
// that call's work, and at least leastTrial ticks. All trials together get mostTrials times as much.
const trialEffort, leastTrial, mostTrials = 2, 10_000_000, 16

// Failed returns the assumptions of the last Solve that its loss is known to rest on.
func (s *Session) Failed() ([]int32, error) {
	if s.answered == nil || s.answeredAt != s.changes {
		return nil, errors.New("no assumptions failed: there is no verdict on the formula as it stands")
	}
	if s.wins(s.answered) {
		return nil, errors.New("no assumptions failed: the outermost block's player won")
	}
	blamed := newCube(s.answered.literals)
	return s.named(slices.DeleteFunc(slices.Clone(s.assumptions), blamed.lacks)), nil
}

// Narrow leaves fewer assumptions for Failed, when the loss came from scratch and so blames them all.
// It tries to do without ever smaller runs of them, until the search names those that it needed.
// Call it only when Failed gives no error.
func (s *Session) Narrow(t *race.Task) {
	loss := s.answered
	if loss.blamed {
		return
	}
	trial := max(trialEffort*loss.effort, leastTrial)
	race.Budgeted(t, mostTrials*trial, func(t *race.Task) bool {
		for run := len(loss.literals); run > 0 && !loss.blamed; run /= 2 {
			for i := 0; i < len(loss.literals) && !loss.blamed; {
				rest := slices.Concat(loss.literals[:i], loss.literals[min(i+run, len(loss.literals)):])
				found, _ := race.Budgeted(t, trial, func(t *race.Task) *outcome { return s.decide(t, rest) })
				if found == nil || s.wins(found) {
					i += run
				} else {
					loss.literals, loss.blamed = found.literals, found.blamed
				}
			}
		}
		return true
	})
	loss.blamed = true
}
