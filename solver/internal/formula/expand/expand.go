// Package expand decides formulas with any prefix by counterexample-guided expansion (Janota,
// Klieber, Marques-Silva and Clarke 2012).
//
// Each level has a SAT solver that seeks a move which wins against a set of lines, a line being a
// sequence of the opponent's later moves. The player's later variables are copied for each
// distinct start of a line, so the solver holds the game with only the opponent restricted: when
// it has no model, the player has lost. The lines that the refutation used, behind the opponent's
// last move, then refute the player's previous move and join that level's set.
package expand

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/formula/playbook"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Every level may copy the whole matrix. To keep memory from growing with the square of the
// depth, solvers are dropped when there are many and they are large, and rebuilt from their lines.
const (
	alwaysKept     = 4
	solverLiterals = 4 << 10 // what an empty solver counts for
)

const scanTicks = 4 // for each literal read

// line is a sequence of one player's moves, at every other level. The universal player's may
// end early. A move has one byte a variable.
type line struct {
	move string
	rest *line
}

type search struct {
	task     *race.Task
	matrix   *matrix
	play     play
	lines    [][]*line // by level
	levels   []*level  // nil until needed
	live     []int
	literals int // in all live solvers
	limit    int // on literals
	improver *improver
	guesser  *guesser // nil unless the prefix is forall-exists
	began    int64    // the task's ticks at the start

	// Scratch space for instantiating a line, by variable.
	image  []int32
	chosen play
}

// Solve decides a normal formula.
func Solve(t *race.Task, f *qbf.Formula) engine.Answer {
	var answer engine.Answer
	var refutation playbook.Refutation
	m, universal, found := newMatrix(t, f)
	switch {
	case found:
		answer = m.falsify(universal)
	case len(f.Clauses) == 0:
		answer.Verdict = qbf.Sat
	default:
		s := newSearch(t, m)
		won, lines := s.run()
		s.dropSolvers()
		if answer = m.outcome(won, s.play); t.Settings().Certify {
			refutation = s.refutation(won, lines)
		}
	}
	if t.Settings().Certify {
		answer.Strategy = m.strategy(t, f, answer.Verdict, refutation)
	}
	return answer
}

func newSearch(t *race.Task, m *matrix) *search {
	s := &search{
		task: t, matrix: m, limit: option.ExpandKeptLiterals.Get(t), play: make(play, m.slots()),
		lines: make([][]*line, len(m.blocks)), levels: make([]*level, len(m.blocks)),
		improver: newImprover(t, m), image: make([]int32, m.slots()), chosen: make(play, m.slots()),
	}
	if m.innermost() == 1 {
		s.guesser, s.began = newGuesser(t, m.blocks[0], s.improver.outer), t.Ticks()
	}
	return s
}

// run reports whether the outermost player wins, and returns the lines that refute the loser's first level.
func (s *search) run() (won bool, lines []*line) {
	for depth := 0; ; {
		if depth == 0 && s.guesser != nil && s.winByGuess() {
			return true, nil
		}
		current := s.level(depth)
		var refuting []*line
		start := s.task.Ticks()
		switch moved := current.move(); {
		case moved && depth < s.matrix.innermost():
			depth++
			continue
		case moved && depth == 0:
			return true, nil
		case moved:
			if s.guesser != nil {
				s.guesser.solved.add(s.task.Ticks() - start)
			}
			s.improver.improve(s.play)
			if invariant.On {
				invariant.Check(!slices.ContainsFunc(s.matrix.clauses, s.play.falsifies), "a finished play falsifies a clause")
			}
			depth, refuting = depth-1, s.behindMove(depth, nil)
		case depth < 2:
			return depth == 1, s.lines[depth]
		default:
			used, blamed := current.core()
			if depth, refuting = s.retreat(depth, used, blamed); depth < 0 {
				return depth == -1, refuting
			}
		}
		s.lines[depth] = append(s.lines[depth], refuting...)
	}
}

// winByGuess tries as many guesses as are due, and reports whether one wins.
func (s *search) winByGuess() bool {
	for start := s.task.Ticks(); s.guesser.due(start - s.began); start = s.task.Ticks() {
		s.guesser.guess(s.play)
		inner, asked := s.level(1), s.task.Ticks()
		if !inner.move() {
			return true
		}
		s.guesser.guessed.add(s.task.Ticks() - asked)
		s.improver.improve(s.play)
		s.guesser.note(s.improver)
		s.guesser.spent += s.task.Ticks() - start
	}
	return false
}

// retreat carries a loss outwards, to the loser's deepest level that has a part in it, which is
// no less than blamed. A negative level means that the loser has none.
func (s *search) retreat(depth int, lines []*line, blamed int) (int, []*line) {
	for ; depth > blamed && depth >= 2; depth -= 2 {
		lines = s.behindMove(depth-1, lines)
		blamed = max(blamed, s.reliance(depth-1))
	}
	if depth > blamed {
		depth -= 2
	}
	return depth, lines
}

// reliance returns the deepest universal level that the clauses of a level need to stay satisfied.
func (s *search) reliance(depth int) int {
	deepest := -1
	for _, clause := range s.matrix.clausesAt(depth) {
		s.task.Tick(scanTicks * len(clause))
		if !slices.ContainsFunc(clause, func(l int32) bool { return s.play.holds(l) && !s.matrix.universal(l) }) {
			deepest = max(deepest, s.matrix.level(clause[slices.IndexFunc(clause, s.play.holds)]))
		}
	}
	return deepest
}

// behindMove puts a level's move in front of each line, or makes it a line when there is none.
func (s *search) behindMove(depth int, lines []*line) []*line {
	block := s.matrix.blocks[depth]
	values := make([]byte, block.size())
	for i, value := range s.play[block.first:block.end] {
		if value {
			values[i] = 1
		}
	}
	if len(lines) == 0 {
		lines = []*line{nil}
	}
	move := string(values)
	for i, rest := range lines {
		lines[i] = &line{move, rest}
	}
	s.task.Tick(len(move) + 50*len(lines))
	s.task.Hold(int64(len(move) + 32*len(lines)))
	return lines
}

// level returns a level's solver, with all its lines.
func (s *search) level(depth int) *level {
	if len(s.live) > alwaysKept && s.literals > s.limit {
		s.dropSolvers()
	}
	l := s.levels[depth]
	if l == nil {
		l = newLevel(s, depth)
		s.levels[depth], s.live = l, append(s.live, depth)
		s.literals += solverLiterals + l.solver.Literals()
	}
	before := l.solver.Literals()
	for ; l.known < len(s.lines[depth]); l.known++ {
		l.refine(s.lines[depth][l.known])
	}
	s.literals += l.solver.Literals() - before
	return l
}

func (s *search) dropSolvers() {
	for _, depth := range s.live {
		s.levels[depth].solver.Release()
		s.levels[depth] = nil
	}
	s.live, s.literals = s.live[:0], 0
}
