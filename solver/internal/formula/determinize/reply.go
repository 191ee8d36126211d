package determinize

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// replier solves the matrix for a single pattern, as CEGAR does. A SAT solver settles one pattern
// far sooner than conflicts on functions would.
type replier struct {
	*search
	matrix      aig.Lit
	solver      *sat.Solver
	encoder     *aig.Encoder
	assumptions []int32
}

func newReplier(s *search, matrix aig.Lit) replier {
	r := replier{search: s, matrix: matrix, solver: sat.New(s.task)}
	r.encoder = aig.NewEncoder(s.circuit, r.solver)
	r.encoder.Open = func(n int32) bool { return s.nodes[n].position != universal }
	return r
}

// adoptReply makes a reply to the pattern the defaults, and reports false if there is none. The
// trail must be empty.
func (r *replier) adoptReply(pattern int) bool {
	r.assumptions = append(r.assumptions[:0], r.encoder.Implying(r.matrix))
	for _, leaf := range r.encoder.Leaves() {
		if r.nodes[leaf.Var()].position == universal {
			r.assumptions = append(r.assumptions, r.encoder.Literal(leaf^aig.Constant(!r.holds(leaf, pattern))))
		}
	}
	r.task.Tick(nodeTicks * len(r.assumptions))
	if !r.solver.Solve(r.assumptions...) {
		return false
	}
	for _, leaf := range r.encoder.Leaves() {
		if state := &r.nodes[leaf.Var()]; state.position != universal {
			state.fallback = leaf ^ aig.Constant(!r.solver.Value(r.encoder.Literal(leaf)))
		}
	}
	return true
}
