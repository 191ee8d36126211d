// Package determinize decides forall-exists formulas by incremental determinization (Rabe and
// Seshia 2016; Rabe, Tentrup, Rasmussen and Seshia 2018).
//
// It builds a Skolem function for one existential after another. Those with a unique function are
// the gates of the recovered circuit. Each of the others is decided: it takes a default value,
// except where a clause whose other variables already have functions forces the opposite. If some
// assignment of the universals then falsifies a clause, conflict analysis under that assignment
// learns a clause that corrects the latest default to blame. Conflicts are sought first by
// simulation on earlier counterexamples, and only then by a SAT solver. At each restart one
// counterexample is solved outright, as in CEGAR, and its reply gives the new defaults.
//
// Invariant: learnt clauses follow from the matrix by resolution. So a conflict that no default is
// to blame for refutes the formula, and functions that falsify no clause prove it.
package determinize

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/playbook"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Solve decides a circuit of at most two blocks, which it changes, and steps aside otherwise. An
// exists-forall circuit is decided through its negation.
func Solve(task *race.Task, f *aig.Formula) engine.Answer {
	match := f.Match()
	if len(match.Blocks) > 2 {
		return engine.Answer{}
	}
	var replies []aig.Lit
	if len(match.Blocks) == 2 {
		replies = match.Blocks[1]
	}
	s := newSearch(task, f.Circuit, match.Goal.Not(), replies)
	pattern, refuted := s.run()
	answer := engine.Answer{Verdict: match.Verdict(refuted)}
	holds := func(input aig.Lit) bool { return s.holds(input, pattern) }
	if refuted {
		answer.Assignment = f.Move(holds)
	}
	if task.Settings().Certify {
		book := playbook.New(task, f, answer.Verdict)
		if refuted {
			book.Add(0, aig.True, playbook.Constants(match.Blocks[0], holds))
		} else {
			book.Add(1, aig.True, s.checker.move())
		}
		answer.Strategy = book.Strategy()
	}
	return answer
}

// run returns a pattern of the universals that has no reply, or false if there is none.
func (s *search) run() (pattern int, refuted bool) {
	restartInterval := option.DeterminizeRestart.Get(s.task)
	for {
		conflict, found := s.descend()
		if !found {
			if !s.checker.counterexample() {
				return 0, false
			}
			conflict = s.replay()
		}
		if !s.learn(conflict) {
			return conflict.pattern, true
		}
		if s.analysis.conflicts%restartInterval == 0 {
			s.backtrack(0)
			if !s.replier.adoptReply(conflict.pattern) {
				return conflict.pattern, true
			}
		}
	}
}
