package substitute

import (
	"github.com/adsat-solver/adsat/solver/internal/formula/circuit"
)

// player finds values for its inputs that meet the asserted goals, given the others' values.
type player struct {
	*board
	solver      backend
	encoder     *circuit.Encoder
	owned       map[circuit.Lit]bool
	mine, given []circuit.Lit // the encoder's inputs
	assumptions []int32
}

func newPlayer(b *board) *player {
	solver := b.newBackend()
	return &player{board: b, solver: solver, encoder: circuit.NewEncoder(b.circuit, solver), owned: map[circuit.Lit]bool{}}
}

func (p *player) own(inputs []circuit.Lit) {
	for _, input := range inputs {
		p.owned[input] = true
	}
}

// move reports whether the goals can be met, and leaves the values on the board.
func (p *player) move() bool {
	for _, input := range p.encoder.Inputs()[len(p.mine)+len(p.given):] {
		if p.owned[input] {
			p.mine = append(p.mine, input)
		} else {
			p.given = append(p.given, input)
		}
	}
	p.assumptions = p.assumptions[:0]
	for _, input := range p.given {
		p.assumptions = append(p.assumptions, p.encoder.Literal(input^p.value(input).Not()))
	}
	if !p.solver.Solve(p.assumptions...) {
		return false
	}
	for _, input := range p.mine {
		p.values.Set(input, circuit.Constant(p.solver.Value(p.encoder.Literal(input))))
	}
	return true
}

// backend is an incremental SAT solver.
type backend interface {
	circuit.Sink
	Solve(assumptions ...int32) bool
	Value(literal int32) bool
}
