package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Verify returns nil only if the result has a witness and that witness holds for the problem.
// An assignment that leaves variables out must win whatever their values are.
func Verify(ctx context.Context, problem qbf.Problem, result Result) error {
	if err := validate(problem); err != nil {
		return err
	}
	if result.Verdict == qbf.Unknown {
		return errors.New("the verdict is UNKNOWN")
	}
	type finding struct{ fault error }
	answer := engine.Answer{Verdict: result.Verdict, Negations: result.Negations, Assignment: result.Assignment}
	found, _ := race.Run(ctx, Options{}.config(), func(t *race.Task) *finding {
		return &finding{verify(t, problem, answer)}
	})
	switch {
	case found != nil:
		return found.fault
	case ctx.Err() != nil:
		return context.Cause(ctx)
	default:
		return errors.New("internal error in the check")
	}
}

func verify(t *race.Task, problem qbf.Problem, answer engine.Answer) error {
	if g, isGraph := problem.(*qbf.Graph); isGraph {
		if answer.Verdict == qbf.Sat {
			return errors.New("a SAT verdict on a graph has no witness")
		}
		return checkNegations(t, g, answer)
	}
	f := problem.(*qbf.Formula)
	prefix := engine.ClosedPrefix(f)
	if len(prefix) == 0 {
		prefix = []qbf.Block{{}}
	}
	if engine.WinFor(prefix[0]) != answer.Verdict {
		return fmt.Errorf("a %v verdict on this formula has no witness, as the outermost block's player loses", answer.Verdict)
	}
	rest, err := afterMove(prefix, f.Clauses, answer.Assignment)
	if err != nil {
		return err
	}
	auto, _ := findEngine(autoEngine)
	return expect(answer.Verdict, new(search).solveFormula(t, auto, rest))
}
