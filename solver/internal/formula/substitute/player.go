package substitute

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// Costs in ticks, and sizes in bytes. Deep prefixes make very many small players.
const (
	playerTicks = 3_000
	leafTicks   = 30
	playerBytes = 8 << 10
	ownedBytes  = 40
)

// player finds values for its inputs that meet the asserted goals, given the others' values.
type player struct {
	*board
	solver      *sat.Solver
	encoder     *aig.Encoder
	owned       map[aig.Lit]bool
	mine, given []aig.Lit // the encoder's leaves
	assumptions []int32
}

func newPlayer(b *board) *player {
	b.task.Hold(playerBytes)
	b.task.Tick(playerTicks)
	solver := sat.New(b.task)
	return &player{board: b, solver: solver, encoder: aig.NewEncoder(b.circuit, solver), owned: map[aig.Lit]bool{}}
}

func (p *player) own(inputs []aig.Lit) {
	p.task.Hold(ownedBytes * int64(len(inputs)))
	p.task.Tick(2 * leafTicks * len(inputs))
	for _, input := range inputs {
		p.owned[input] = true
	}
}

// move reports whether the goals can be met, and leaves the values on the board.
func (p *player) move() bool {
	for _, input := range p.encoder.Leaves()[len(p.mine)+len(p.given):] {
		if p.owned[input] {
			p.mine = append(p.mine, input)
		} else {
			p.given = append(p.given, input)
		}
	}
	p.assumptions = p.assumptions[:0]
	p.evaluator.Clear()
	for _, leaf := range p.given {
		p.assumptions = append(p.assumptions, p.encoder.Literal(leaf^p.evaluator.Rewrite(leaf).Not()))
	}
	p.task.Tick(leafTicks * (len(p.mine) + len(p.given)))
	if !p.solver.Solve(p.assumptions...) {
		return false
	}
	for _, input := range p.mine {
		p.values.Set(input, aig.Constant(p.solver.Value(p.encoder.Literal(input))))
	}
	return true
}
