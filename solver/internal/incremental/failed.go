package incremental

import (
	"errors"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A trial without some assumptions may be far harder than the call was. It gets trialEffort times
// that call's work, and at least leastTrial ticks. All trials together get mostTrials times as much.
const trialEffort, leastTrial, mostTrials = 2, 10_000_000, 16

// checkLoss returns an error unless the last Solve has shown that the outermost player loses.
func (s *Session) checkLoss() error {
	if s.answered == nil || s.answeredAt != s.changes {
		return errors.New("no assumptions failed: there is no verdict on the formula as it stands")
	}
	if s.wins(s.answered) {
		return errors.New("no assumptions failed: the outermost block's player won")
	}
	return nil
}

// Failed returns the assumptions of the last Solve that its loss is known to rest on.
func (s *Session) Failed() ([]int32, error) {
	if err := s.checkLoss(); err != nil {
		return nil, err
	}
	blamed := newCube(s.answered.literals)
	return s.named(slices.DeleteFunc(slices.Clone(s.assumptions), blamed.lacks)), nil
}

// CanNarrow reports whether the last Solve ended in a loss from scratch, which blames all assumptions.
func (s *Session) CanNarrow() bool { return s.checkLoss() == nil && !s.answered.blamed }

// Narrow leaves fewer assumptions for Failed, given CanNarrow. It tries to do without ever shorter
// runs of them, until the search names those that it needed.
func (s *Session) Narrow(t *race.Task) {
	loss := s.answered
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
