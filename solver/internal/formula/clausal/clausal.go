// Package clausal decides formulas with any prefix by clausal abstraction (Rabe and Tentrup 2015;
// Janota and Marques-Silva 2015), carried over to the recovered circuit (Tentrup 2016).
//
// Each block, or level, has a SAT solver that sees the outer levels only through the values of
// some gates; on plain CNF these are the outer parts of clauses. What passes outwards is a cube of
// such gates. Invariant: a cube holds in the current play, and its player wins whenever it holds.
// A level that has no move yields the core as the opponent's cube. At the winner's own levels the
// cube gives way to the outer gates that justify it; at the loser's deepest, its negation is learnt.
//
// Now and then a level also takes a copy of the whole game under the opponent's latest moves. That
// expansion refutes all moves that lose to them, where a cube refutes only some.
package clausal

import (
	"math"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/invariant"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// The players, as the parity of their levels.
const (
	existential = iota
	universal
)

const copyTicks = 200 // for each node of an expansion, beyond what the circuit and the solver report

type search struct {
	*board
	levels    []*level
	justifier *justifier
	rewriter  *aig.Rewriter
	cube      []aig.Lit
	records   []record // by level; nil unless a strategy is asked for
	patience  int
	short     bool // of memory
}

// Solve decides a circuit, which it changes.
func Solve(t *race.Task, f *aig.Formula) engine.Answer {
	return solve(t, f, option.ClausalPatience.Get(t))
}

// SolveByCubes is Solve without expansions. In a board game their fixed moves are mostly illegal.
func SolveByCubes(t *race.Task, f *aig.Formula) engine.Answer { return solve(t, f, math.MaxInt32) }

func solve(t *race.Task, f *aig.Formula, patience int) engine.Answer {
	s := newSearch(t, f, patience)
	defer s.release()
	winner := s.run()
	answer := engine.Answer{Verdict: qbf.Sat, Assignment: f.Move(s.holds)}
	if winner == universal {
		answer.Verdict = qbf.Unsat
	}
	if s.records != nil {
		answer.Strategy = s.strategy(f, answer.Verdict, winner)
	}
	return answer
}

func newSearch(t *race.Task, f *aig.Formula, patience int) *search {
	b := newBoard(t, f)
	s := &search{board: b, justifier: &justifier{board: b}, levels: make([]*level, len(b.blocks)), patience: patience}
	s.rewriter = aig.NewRewriter(b.circuit, func(input aig.Lit) aig.Lit { return input })
	for depth := range s.levels {
		s.levels[depth] = newLevel(b, depth)
	}
	if t.Settings().Certify {
		s.records = make([]record, len(s.levels))
	}
	for player := range min(2, len(s.levels)) {
		s.distribute(s.goal(player), player, map[aig.Lit]bool{})
	}
	return s
}

func (s *search) release() {
	for _, l := range s.levels {
		l.release()
	}
	s.circuit.Release()
}

// distribute gives each conjunct of a goal to the first of the player's levels that can decide it.
func (s *search) distribute(goal aig.Lit, player int, done map[aig.Lit]bool) {
	depth := s.levelOf(goal)
	if depth%2 != player {
		depth++
	}
	if depth < len(s.levels) {
		s.levels[depth].encoder.Assert(goal)
		s.levels[depth].goals = append(s.levels[depth].goals, goal)
	}
	if !s.circuit.IsConjunction(goal) || done[goal] {
		return
	}
	done[goal] = true
	for _, conjunct := range s.circuit.Fanins(goal.Var()) {
		if s.circuit.IsConjunction(conjunct) || s.levelOf(conjunct) < depth-1 {
			s.distribute(conjunct, player, done)
		}
	}
}

// run returns the winner.
func (s *search) run() int {
	for depth := 0; ; {
		for depth < len(s.levels) && s.levels[depth].move() {
			depth++
		}
		winner := (depth + 1) % 2
		if depth == len(s.levels) {
			s.cube = append(s.cube[:0], s.goal(winner))
		} else {
			s.cube = s.levels[depth].refutation(s.cube[:0])
			s.noteLoss(depth)
		}
		for depth = s.deepest(s.cube); depth >= 0 && depth%2 == winner; depth = s.deepest(s.cube) {
			s.cube = s.justifier.justify(s.cube, depth)
			s.noteWin(depth)
		}
		if depth < 0 {
			return winner
		}
		if invariant.On {
			invariant.Check(s.allHold(s.cube), "a learnt cube does not hold in the play")
		}
		s.levels[depth].encoder.Forbid(s.cube)
		s.levels[depth].refinements++
		s.noteLearnt(depth)
		if s.expansionDue(depth) {
			s.expand(depth)
		}
	}
}

// expansionDue lets a level's expansions grow only with the root of its refinements, since each
// slows every later call.
func (s *search) expansionDue(depth int) bool {
	l := s.levels[depth]
	return depth+1 < len(s.levels) && l.refinements > s.patience*(1+l.expansions*l.expansions) && !s.cramped()
}

// cramped reports that memory is too short for expansions, which the search can do without.
func (s *search) cramped() bool {
	s.short = s.short || s.task.ShouldShrink()
	return s.short
}

// expand makes a level's move also win against the opponent's latest inner moves, with a copy of
// the player's own inner blocks.
func (s *search) expand(depth int) {
	s.noteLine(depth)
	s.rewriter.Clear()
	for inner := depth + 1; inner < len(s.blocks); inner++ {
		for _, input := range s.blocks[inner] {
			if inner%2 == depth%2 {
				s.rewriter.Set(input, s.circuit.NewInput())
			} else {
				s.rewriter.Set(input, aig.Constant(s.holds(input)))
			}
		}
	}
	goal := s.rewriter.Rewrite(s.goal(depth % 2))
	s.task.Tick(copyTicks * (s.circuit.Nodes() - len(s.nodes)))
	s.levels[depth].expansions++
	s.adopt(depth)
	s.levels[depth].encoder.Assert(goal)
}
