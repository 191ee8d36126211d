package solver

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

func (s *search) solveGraph(t *race.Task, chosen *engineRow, g *qbf.Graph) engine.Answer {
	j := checked(func(t *race.Task, answer engine.Answer) error {
		if answer.Verdict == qbf.Sat {
			return nil
		}
		return checkNegations(t, g, answer)
	})
	if chosen.name == autoEngine {
		return raceGraph(t, g, j)
	}
	if chosen.graph == nil {
		return engine.Answer{}
	}
	return first(t, entry(chosen.name, 1, chosen.graph, g, j))
}

func (s *search) solveFormula(t *race.Task, chosen *engineRow, f *qbf.Formula) engine.Answer {
	normal := engine.Normalize(f)
	j := judge(func(_ *race.Task, answer engine.Answer) engine.Answer { return answer }).after(func(_ *race.Task, answer engine.Answer) engine.Answer { return normal.Lift(answer) })
	if chosen.name == autoEngine {
		return raceFormula(t, normal.Formula, j)
	}
	if chosen.formula == nil {
		return engine.Answer{}
	}
	return first(t, entry(chosen.name, 1, chosen.formula, normal.Formula, j))
}
