package substitute

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/formula/playbook"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// board is what all games of one search share.
type board struct {
	task      *race.Task
	circuit   *aig.Circuit
	values    aig.Table     // the latest value of each input; false at first
	evaluator *aig.Rewriter // the value of each node; cleared by its users
	rewriter  *aig.Rewriter
	widener   widener
	shapes    int // how many more contests may have their replies widened: each costs a pass over the circuit
	rounds    int
	origins   aig.Table // the input that each copy stands for, where a strategy is asked for
}

func newBoard(task *race.Task, c *aig.Circuit) *board {
	b := &board{task: task, circuit: c, shapes: option.SubstituteShapes.Get(task)}
	b.evaluator = aig.NewRewriter(c, b.value)
	b.widener.board = b
	b.rewriter = aig.NewRewriter(c, b.widener.move)
	return b
}

func (b *board) value(input aig.Lit) aig.Lit {
	if value, known := b.values.Get(input); known {
		return value
	}
	return input.Sign()
}

func (b *board) isSet(input aig.Lit) bool { return b.value(input) == aig.True }

func (b *board) holds(l aig.Lit) bool { return b.evaluator.Rewrite(l) == aig.True }

// game looks for one move that wins several contests. Inputs that belong to none of its blocks
// are moves already made, and are read from the board. What a game learns holds for all of those.
type game struct {
	*board
	player      *player // shared with the abstraction
	contests    []*contest
	abstraction *game // the contests against the replies seen so far
}

// contest is a goal that must hold whatever the opponent does with the first of the blocks.
type contest struct {
	blocks   [][]aig.Lit
	goal     aig.Lit
	opponent *game
	shape    *shape          // nil where replies stay constants
	reply    *playbook.Reply // that led to it; nil where no strategy needs the replies to it
}

// newGame returns the game in which the player of the first block wants the goal to hold.
func (b *board) newGame(blocks [][]aig.Lit, goal aig.Lit) *game {
	g := &game{board: b, player: newPlayer(b)}
	if b.task.Settings().Certify {
		g.require(blocks, goal, &playbook.Reply{}, &playbook.Reply{})
	} else {
		g.require(blocks, goal, nil, nil)
	}
	return g
}

// require adds the first block to the player's, and a goal against the other blocks. The
// opponent's replies are recorded under reply, and the player's under counter, unless those are nil.
func (g *game) require(blocks [][]aig.Lit, goal aig.Lit, reply, counter *playbook.Reply) {
	if len(blocks) > 0 {
		g.player.own(blocks[0])
	}
	if len(blocks) <= 1 || goal.Var() == 0 {
		g.player.encoder.Assert(goal)
		return
	}
	if g.abstraction == nil {
		g.abstraction = &game{board: g.board, player: g.player}
	}
	c := &contest{blocks: blocks[1:], goal: goal, reply: reply, opponent: &game{board: g.board, player: newPlayer(g.board)}}
	if len(c.blocks) == 1 && g.shapes > 0 {
		g.shapes--
		c.shape = newShape(g.task, g.circuit, goal, c.blocks[0])
		// The last player's solver needs only the values of the gates that earlier moves decide.
		c.opponent.player.encoder.Open = func(node int32) bool { return c.shape.depends[node] }
	}
	c.opponent.require(c.blocks, goal.Not(), counter, nil)
	g.contests = append(g.contests, c)
}

// win reports whether the player has a winning move, and leaves it on the board.
func (g *game) win() bool {
	if g.abstraction == nil {
		return g.player.move()
	}
	for g.abstraction.win() {
		lost := g.lostContest()
		if lost == nil {
			return true
		}
		g.refine(lost)
	}
	return false
}

// lostContest returns a contest in which the opponent has a reply, trying the newest first.
func (g *game) lostContest() *contest {
	for i := len(g.contests) - 1; i >= 0; i-- {
		if g.contests[i].opponent.win() {
			return g.contests[i]
		}
	}
	return nil
}

// refine makes the abstraction answer the reply on the board, with its own copy of later blocks.
func (g *game) refine(c *contest) {
	if g.rounds++; g.rounds&(g.rounds-1) == 0 {
		g.task.Logf("%d refinements, %d nodes", g.rounds, g.circuit.Nodes())
	}
	g.widener.widen(c)
	g.rewriter.Clear()
	if g.rewriter.Affected = nil; c.shape != nil {
		g.rewriter.Affected = c.shape.depends
	}
	copies := make([][]aig.Lit, len(c.blocks)-1)
	for i, block := range c.blocks[1:] {
		for _, input := range block {
			fresh := g.circuit.NewInput()
			g.rewriter.Set(input, fresh)
			copies[i] = append(copies[i], fresh)
		}
	}
	goal := g.rewriter.Rewrite(c.goal)
	g.abstraction.require(copies, goal, g.record(c), nil)
}
