package incremental

import (
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

const (
	// The search's share, beside 1 for the other side, doubles with a win and halves with a loss.
	leastShare, firstShare, mostShare = 0.125, 0.5, 1
	// The memory of a long win fades by these factors with each later win and loss.
	fadeOnWin, fadeOnLoss = 0.875, 0.25
	// startSize is what a start from scratch costs at least, in literals of a formula.
	startSize = 1000
)

const searchName = "incremental"

// standing is how the search has fared in recent calls.
type standing struct {
	share   float64
	longest float64 // the ticks of its longest win, faded
}

// headStart returns the ticks that the search has to itself: about what the other side would need
// to get going, and enough for a win like the recent ones.
func (s standing) headStart(t *race.Task, size int) int64 {
	return int64(s.share*option.SessionHeadStart.Get(t)*float64(size+startSize) + 2*s.longest)
}

func (s *standing) note(won bool, ticks float64) {
	if won {
		s.share, s.longest = min(2*s.share, mostShare), max(fadeOnWin*s.longest, ticks)
	} else {
		s.share, s.longest = max(s.share/2, leastShare), fadeOnLoss*s.longest
	}
}

// compete gives the search its head start, and then races it against the other side.
func (s *Session) compete(t *race.Task, assumptions []int32) *outcome {
	if s.search == nil || s.search.busy {
		s.search = newSearch(t, &s.formula)
	}
	began := s.search.reported
	resume := func(t *race.Task) *outcome {
		if s.search.busy {
			return nil
		}
		found := s.search.solve(t, s.outermost, assumptions)
		found.engine = searchName
		return &found
	}
	found, _ := race.Budgeted(t, s.standing.headStart(t, s.size+len(s.names)), resume)
	if found == nil {
		restart := func(t *race.Task) *outcome { return s.fromScratch(t, assumptions) }
		found, _ = race.Race(t, job("", 1, restart), job(searchName, s.standing.share, resume))
	}
	if found != nil {
		spent := float64(s.search.reported - began)
		found.effort = int64(spent + spent/s.standing.share)
		s.standing.note(found.engine == searchName, spent)
	}
	return found
}

func job(name string, share float64, run func(*race.Task) *outcome) race.Job[*outcome] {
	return race.Job[*outcome]{Name: name, Share: share, Run: func(t *race.Task) (*outcome, bool) {
		found := run(t)
		return found, found != nil
	}}
}

func (s *Session) fromScratch(t *race.Task, assumptions []int32) *outcome {
	assumed := newCube(assumptions)
	t.Tick(literalTicks * s.size)
	answer := s.scratch(t, s.under(assumed))
	if !answer.Decided() {
		return nil
	}
	found := &outcome{verdict: answer.Verdict, engine: answer.Engine, literals: assumptions}
	if s.wins(found) {
		for i, literal := range answer.Assignment {
			answer.Assignment[i] = cnf.WithSign(s.numbers[cnf.Var(literal)], literal)
		}
		found.literals = s.complete(answer.Assignment, assumed)
	}
	return found
}
