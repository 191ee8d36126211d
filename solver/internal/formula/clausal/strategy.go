package clausal

import (
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/formula/playbook"
)

const recordBytes = 64

// record is what a level keeps for the strategies, which need no more than this: whenever the
// cube of a win holds, its move leads to a cube that a deeper level has dealt with.
type record struct {
	wins []win
	// What the opponent's strategy needs where the level has been expanded.
	learnt, losses [][]aig.Lit
	lines          []*playbook.Reply
}

// win is a move that wins whenever a cube of outer literals holds.
type win struct{ cube, move []aig.Lit }

func (s *search) keep(lits []aig.Lit) []aig.Lit {
	s.task.Hold(recordBytes + 4*int64(len(lits)))
	return slices.Clone(lits)
}

// noteWin records the cube that a level's move has just been justified by.
func (s *search) noteWin(depth int) {
	if s.records == nil {
		return
	}
	var move []aig.Lit
	for _, input := range s.blocks[depth] {
		if s.justifier.required(input) {
			move = append(move, s.actual(input))
		}
	}
	if r := &s.records[depth]; len(move) > 0 {
		r.wins = append(r.wins, win{s.keep(s.cube), s.keep(move)})
	}
}

// noteLoss records the cube that has just left a level without a move.
func (s *search) noteLoss(depth int) {
	if s.records != nil && s.levels[depth].expansions > 0 {
		s.records[depth].losses = append(s.records[depth].losses, s.keep(s.cube))
	}
}

// noteLearnt records the cube that a level has just forbidden.
func (s *search) noteLearnt(depth int) {
	if s.records != nil {
		s.records[depth].learnt = append(s.records[depth].learnt, s.keep(s.cube))
	}
}

// noteLine records the opponent's inner moves, under which a level is being expanded.
func (s *search) noteLine(depth int) {
	if s.records == nil {
		return
	}
	next := &s.records[depth].lines
	for inner := depth + 1; inner < len(s.blocks); inner += 2 {
		reply := &playbook.Reply{Move: playbook.Constants(s.blocks[inner], s.holds)}
		*next = append(*next, reply)
		next = &reply.Next
		s.task.Hold(recordBytes + 8*int64(len(reply.Move)))
	}
}

// strategy returns the winner's functions. A line must be followed to its end, so lines come before
// cubes, and those that start further out come first.
func (s *search) strategy(f *aig.Formula, verdict qbf.Verdict, winner int) *aig.Strategy {
	book := playbook.New(s.task, f, verdict)
	for depth := 1 - winner; depth < len(s.blocks); depth += 2 {
		if r := s.records[depth]; len(r.losses) > 0 {
			book.Follow(playbook.Refutation{Blocks: s.blocks, Level: depth, Replies: r.lines, Unless: s.needsNoLine(depth)})
		}
	}
	for depth := winner; depth < len(s.blocks); depth += 2 {
		for _, w := range s.records[depth].wins {
			move := make(playbook.Move, len(w.move))
			for i, l := range w.move {
				move[i] = playbook.Choice{Input: l &^ 1, Value: aig.True ^ l.Sign()}
			}
			book.Add(depth, s.circuit.And(w.cube...), move)
		}
	}
	return book.Strategy()
}

// needsNoLine returns the condition that a level was never said to have lost, or that its move
// breaks what the level knows apart from its expansions.
func (s *search) needsNoLine(depth int) aig.Lit {
	none := func(cubes [][]aig.Lit) aig.Lit {
		negations := make([]aig.Lit, len(cubes))
		for i, cube := range cubes {
			negations[i] = s.circuit.And(cube...).Not()
		}
		return s.circuit.And(negations...)
	}
	r := s.records[depth]
	return s.circuit.And(none(r.losses).Not(), none(r.learnt), s.circuit.And(s.levels[depth].goals...)).Not()
}
