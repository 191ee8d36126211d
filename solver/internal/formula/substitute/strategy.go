package substitute

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/formula/playbook"
)

const choiceBytes = 8

// record adds the reply that the rewriter has just substituted to a contest's tree, if it has one.
func (b *board) record(c *contest) *playbook.Reply {
	if c.reply == nil {
		return nil
	}
	reply := &playbook.Reply{}
	for _, input := range c.blocks[0] {
		if value, read := b.rewriter.Get(input); read {
			reply.Move = append(reply.Move, playbook.Choice{Input: b.origin(input), Value: value})
		}
	}
	for _, block := range c.blocks[1:] {
		for _, input := range block {
			copied, _ := b.rewriter.Get(input)
			b.origins.Set(copied, b.origin(input))
		}
	}
	b.task.Hold(choiceBytes * int64(8+cap(reply.Move)))
	c.reply.Next = append(c.reply.Next, reply)
	return reply
}

// origin returns the input of the formula that an input is, or is a copy of.
func (b *board) origin(input aig.Lit) aig.Lit {
	if origin, copied := b.origins.Get(input); copied {
		return origin
	}
	return input
}

// refutation returns the replies that have beaten the loser of the whole game.
func (g *game) refutation(blocks [][]aig.Lit, won bool) playbook.Refutation {
	r := playbook.Refutation{Blocks: blocks, Replies: g.replies()}
	if won {
		first := &playbook.Reply{Move: playbook.Constants(blocks[0], g.isSet)}
		if len(g.contests) > 0 {
			first.Next = g.contests[0].opponent.replies()
		}
		r.Level, r.Replies = -1, []*playbook.Reply{first}
	}
	restore(r.Replies, aig.NewCopier(g.circuit, g.circuit, g.origin))
	return r
}

// replies returns the tree of a game that has at most one contest.
func (g *game) replies() []*playbook.Reply {
	if len(g.contests) == 0 {
		return nil
	}
	return g.contests[0].reply.Next
}

// restore makes a tree's functions read the formula's inputs in place of their copies.
func restore(replies []*playbook.Reply, toOrigins *aig.Copier) {
	for _, reply := range replies {
		for i, choice := range reply.Move {
			reply.Move[i].Value = toOrigins.Copy(choice.Value)
		}
		restore(reply.Next, toOrigins)
	}
}
