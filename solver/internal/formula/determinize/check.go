package determinize

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/formula/playbook"
	"github.com/adsat-solver/adsat/solver/internal/sat"
)

// checker asks a SAT solver whether the functions falsify a clause of the matrix. The functions
// are built in the matrix's circuit, so those that a conflict left alone hash to the same nodes,
// and the solver keeps what it knows of them.
type checker struct {
	*search
	solver    *sat.Solver
	encoder   *aig.Encoder
	functions *aig.Rewriter
	next      int // the clause to try first: the last that failed
	found     int
}

// reset drops the functions of the past, which slow every satisfiable call.
func (c *checker) reset() {
	if c.solver != nil {
		c.solver.Release()
		c.encoder.Release()
	}
	c.circuit.Truncate(len(c.nodes))
	c.solver = sat.New(c.task)
	c.encoder = aig.NewEncoder(c.circuit, c.solver)
	c.functions = aig.NewRewriter(c.circuit, c.function)
}

// function returns an input's function of the universals.
func (c *checker) function(input aig.Lit) aig.Lit {
	state := &c.nodes[input.Var()]
	if state.position == universal {
		return input
	}
	unforced := make([]aig.Lit, len(state.forcing))
	for i, id := range state.forcing {
		unforced[i] = c.failure(id, state.fallback.Not()).Not()
	}
	return c.circuit.And(unforced...) ^ state.fallback.Sign()
}

// move returns the functions of all existentials.
func (c *checker) move() (move playbook.Move) {
	for _, n := range c.trail {
		if input := cnf.Plain(n); c.circuit.Kind(n) == aig.Input {
			move = append(move, playbook.Choice{Input: input, Value: c.functions.Rewrite(input)})
		}
	}
	return move
}

// failure returns the condition under which a clause is false, apart from one literal.
func (c *checker) failure(id int32, except aig.Lit) aig.Lit {
	negations := make([]aig.Lit, 0, len(c.clauses[id].literals))
	for _, l := range c.clauses[id].literals {
		if l != except {
			negations = append(negations, c.functions.Rewrite(l).Not())
		}
	}
	return c.circuit.And(negations...)
}

// counterexample overwrites the oldest pattern with one that falsifies a clause, if there is one.
func (c *checker) counterexample() bool {
	const garbageRatio = 4
	if c.solver == nil || c.circuit.Nodes() > garbageRatio*(len(c.nodes)+len(c.clauses)) {
		c.reset()
	}
	c.functions.Clear()
	for range c.originals {
		failure := c.failure(int32(c.next), aig.False)
		if failure != aig.False {
			literal := c.encoder.Implying(failure)
			if c.solver.Solve(literal) {
				c.store()
				return true
			}
			c.solver.Add(-literal)
		}
		c.next = (c.next + 1) % c.originals
	}
	return false
}

// store overwrites the oldest pattern with the solver's model.
func (c *checker) store() {
	pattern := c.found % patternCount
	c.found++
	for _, input := range c.encoder.Leaves() {
		if c.solver.Value(c.encoder.Literal(input)) != c.holds(input, pattern) {
			c.signals[input.Var()] = c.signals[input.Var()].xor(only(pattern))
		}
	}
	c.task.Tick(nodeTicks * len(c.encoder.Leaves()))
}
