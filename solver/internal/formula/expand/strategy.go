package expand

import (
	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/formula/playbook"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// strategy returns the winner's functions, given the replies that refute the loser.
func (m *matrix) strategy(t *race.Task, f *qbf.Formula, verdict qbf.Verdict, r playbook.Refutation) *aig.Strategy {
	circuit, blocks := m.circuit(t)
	defer circuit.Release()
	book := playbook.New(t, circuit, verdict)
	if verdict == qbf.Unsat {
		m.finishClauses(book, circuit, f.Clauses)
	}
	r.Blocks = blocks
	book.Follow(r)
	return book.Strategy()
}

// circuit returns the matrix as a circuit, whose input nodes are the variables, and its blocks.
func (m *matrix) circuit(t *race.Task) (*aig.Formula, [][]aig.Lit) {
	f := &aig.Formula{Circuit: aig.New(t), Levels: []int32{0}}
	blocks := make([][]aig.Lit, len(m.blocks))
	for v := int32(1); int(v) < m.slots(); v++ {
		level, input := m.level(v), f.NewInput()
		if level < len(blocks) {
			blocks[level] = append(blocks[level], input)
		}
		if m.blocks[0].universal {
			level++
		}
		f.Levels = append(f.Levels, int32(level))
	}
	conjuncts := make([]aig.Lit, len(m.clauses))
	for c, clause := range m.clauses {
		conjuncts[c] = f.And(negations(clause)...).Not()
	}
	f.Root = f.And(conjuncts...)
	return f, blocks
}

func negations(clause []int32) []aig.Lit {
	negated := make([]aig.Lit, len(clause))
	for i, literal := range clause {
		negated[i] = cnf.Pack(-literal)
	}
	return negated
}

// finishClauses undoes universal reduction: once the rest of a clause is false, the universal player
// falsifies the literals that were cut off.
func (m *matrix) finishClauses(book *playbook.Book, circuit *aig.Formula, clauses [][]int32) {
	for _, clause := range cnf.CloneClauses(clauses) {
		sortByVariable(clause)
		for end := len(m.reduce(clause)); end < len(clause); {
			var move playbook.Move
			start, level := end, m.level(clause[end])
			for ; end < len(clause) && m.level(clause[end]) == level; end++ {
				move = append(move, playbook.Choice{Input: cnf.Plain(cnf.Var(clause[end])), Value: aig.Constant(clause[end] < 0)})
			}
			book.Add(level, circuit.And(negations(clause[:start])...), move)
		}
	}
}

// refutation merges the lines that ended the search into a tree.
func (s *search) refutation(won bool, lines []*line) playbook.Refutation {
	level := 0
	if won {
		level, lines = -1, s.behindMove(0, lines)
	}
	type branching struct {
		from *playbook.Reply
		move string
	}
	root, known := &playbook.Reply{}, map[branching]*playbook.Reply{}
	for _, l := range lines {
		for at, depth := root, level+1; l != nil; l, depth = l.rest, depth+2 {
			reply, found := known[branching{at, l.move}]
			if !found {
				reply = &playbook.Reply{Move: s.matrix.blocks[depth].decode(l.move)}
				known[branching{at, l.move}], at.Next = reply, append(at.Next, reply)
			}
			at = reply
			s.task.Tick(prepareTicks * len(l.move))
		}
	}
	return playbook.Refutation{Level: level, Replies: root.Next}
}

func (b block) decode(values string) playbook.Move {
	move := make(playbook.Move, b.size())
	for i := range move {
		move[i] = playbook.Choice{Input: cnf.Plain(b.first + int32(i)), Value: aig.Constant(values[i] == 1)}
	}
	return move
}
