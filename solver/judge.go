package solver

import (
	"errors"

	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A judge takes an engine's decided answer to a reduced problem back to the input, and checks
// its witness there. It returns the zero Answer when the check fails. Judging inside the engine's
// own task lets the others race on past a bad witness.
type judge func(*race.Task, engine.Answer) engine.Answer

// after returns a judge that first undoes one more reduction.
func (j judge) after(lift func(*race.Task, engine.Answer) engine.Answer) judge {
	return func(t *race.Task, answer engine.Answer) engine.Answer {
		lifted := lift(t, answer)
		if !lifted.Decided() {
			return engine.Answer{}
		}
		lifted.Engine = answer.Engine
		return j(t, lifted)
	}
}

// verdict judges an answer in the name of an engine.
func (j judge) verdict(t *race.Task, name string, answer engine.Answer) engine.Answer {
	if !answer.Decided() {
		return engine.Answer{}
	}
	answer.Engine = name
	t.Hurry(1 << 60)
	defer t.Hurry(0)
	return j(t, answer)
}

// entry enters an engine in a race, which ends when its answer has passed the judge.
func entry[P any](name string, share float64, solve func(*race.Task, P) engine.Answer, problem P, j judge) race.Job[engine.Answer] {
	return race.Job[engine.Answer]{Name: name, Share: share, Run: func(t *race.Task) (engine.Answer, bool) {
		answer := j.verdict(t, name, solve(t, problem))
		return answer, answer.Decided()
	}}
}

// first races the jobs and returns the winner's answer, or the zero Answer.
func first(t *race.Task, jobs ...race.Job[engine.Answer]) engine.Answer {
	answer, _ := race.Race(t, jobs...)
	return answer
}

// errUnfinished is a check whose tasks were dropped or failed, which the race has reported.
var errUnfinished = errors.New("the check did not finish")

// checked returns the judge for the input itself.
func checked(check func(*race.Task, engine.Answer) error) judge {
	return func(t *race.Task, answer engine.Answer) engine.Answer {
		err := check(t, answer)
		if err == nil {
			return answer
		}
		if !errors.Is(err, errUnfinished) {
			t.Warnf("internal error: discarded a witness that fails its check: %v", err)
		}
		return engine.Answer{}
	}
}
