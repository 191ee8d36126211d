package portfolio

import (
	"errors"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/check"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// A judge takes an engine's answer for a reduced problem back to the input, and checks its witness
// there. Judging inside the engine's own task lets the others race on past a bad witness.
type judge struct {
	stack engine.Stack
	// check is nil where the stack leads back only to a part of the input.
	check func(*race.Task, engine.Answer) error
	// keepsSat leaves a Sat answer as it is: it holds for a graph's part, not for the input.
	keepsSat bool
	branch   string // what the engines' names begin with
}

// below returns the judge for the result of one more reduction.
func (j judge) below(r engine.Reduction) judge {
	j.stack = j.stack.Push(r)
	return j
}

// verdict returns the input's answer in the name of an engine, or the zero Answer. The work comes
// before that of the other engines, but only within a budget: a witness that is very hard to check
// must not starve them.
func (j judge) verdict(t *race.Task, name string, answer engine.Answer) engine.Answer {
	if !answer.Decided() {
		return engine.Answer{}
	}
	if answer.Engine = name; j.keepsSat && answer.Verdict == qbf.Sat {
		return answer
	}
	t.Hurry(int64(option.CheckEffort.Get(t)) * millisecond)
	defer t.Hurry(0)
	if answer = j.stack.Lift(t, answer); !answer.Decided() || j.check == nil {
		return answer
	}
	err := j.check(t, answer)
	if err == nil {
		return answer
	}
	if !errors.Is(err, check.ErrUndecided) { // the race has reported why
		t.Warnf("internal error: discarded a witness that fails its check: %v", err)
	}
	return engine.Answer{}
}

func graphJudge(g *qbf.Graph) judge {
	return judge{check: func(t *race.Task, answer engine.Answer) error {
		if answer.Verdict == qbf.Sat {
			return nil
		}
		return check.Negations(t, g, answer.Negations)
	}}
}

// formulaJudge passes an assignment that it would take a second quantified solve to check.
func formulaJudge(f qbf.Problem) judge {
	return judge{check: func(t *race.Task, answer engine.Answer) error {
		if answer.Assignment == nil {
			return nil
		}
		move, err := check.Play(f, answer.Verdict, answer.Assignment)
		if err != nil || move.Deep() {
			return err
		}
		return move.Check(t)
	}}
}
