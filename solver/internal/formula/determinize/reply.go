package determinize

import (
	"github.com/adsat-solver/adsat/solver/internal/cdcl"
	"github.com/adsat-solver/adsat/solver/internal/formula/circuit"
)

// replier solves the matrix for a single pattern, as CEGAR does. A SAT solver settles one pattern
// far sooner than conflicts on functions would.
type replier struct {
	*search
	matrix      circuit.Lit
	solver      *cdcl.Solver
	encoder     *circuit.Encoder
	assumptions []int32
}

func newReplier(s *search, matrix circuit.Lit) replier {
	r := replier{search: s, matrix: matrix, solver: cdcl.New(s.task)}
	r.encoder = circuit.NewEncoder(s.circuit, r.solver)
	r.encoder.Open = func(n int32) bool { return s.nodes[n].position != universal }
	return r
}

// adoptReply makes a reply to the pattern the defaults, and reports false if there is none. The
// trail must be empty.
func (r *replier) adoptReply(pattern int) bool {
	r.assumptions = append(r.assumptions[:0], r.encoder.Implying(r.matrix))
	for _, leaf := range r.encoder.Leaves() {
		if r.nodes[leaf.Node()].position == universal {
			r.assumptions = append(r.assumptions, r.encoder.Literal(leaf^circuit.Constant(!r.holds(leaf, pattern))))
		}
	}
	r.task.Tick(nodeTicks * len(r.assumptions))
	if !r.solver.Solve(r.assumptions...) {
		return false
	}
	for _, leaf := range r.encoder.Leaves() {
		if state := &r.nodes[leaf.Node()]; state.position != universal {
			state.fallback = leaf ^ circuit.Constant(!r.solver.Value(r.encoder.Literal(leaf)))
		}
	}
	return true
}
