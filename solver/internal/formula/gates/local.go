package gates

import (
	"math/bits"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Limits on one semantic test.
const (
	mostLocalVars    = 64
	mostLocalClauses = 64
	mostLocalSplits  = 200
)

// mask is a clause or a partial assignment over the local variables.
type mask struct{ positive, negative uint64 }

// localSolver refutes a few clauses over a few variables, held as bit masks.
type localSolver struct {
	task    *race.Task
	bits    []uint8 // by variable: one more than its local number, or 0
	vars    []int32
	clauses []mask
	splits  int
}

// load gives the local solver some clauses of v without v, and reports whether they fit.
func (r *recovery) load(v int32, sides ...[]int32) bool {
	s := &r.local
	for _, old := range s.vars {
		s.bits[old] = 0
	}
	s.vars, s.clauses, s.splits = s.vars[:0], s.clauses[:0], 0
	for _, side := range sides {
		if len(s.clauses)+len(side) > mostLocalClauses {
			return false
		}
		for _, id := range side {
			if !s.add(r.plain(id, v), v) {
				return false
			}
		}
	}
	return true
}

func (s *localSolver) add(clause []int32, omitted int32) bool {
	var m mask
	for _, literal := range clause {
		v := cnf.Var(literal)
		if v == omitted {
			continue
		}
		if s.bits[v] == 0 {
			if len(s.vars) == mostLocalVars {
				return false
			}
			s.vars = append(s.vars, v)
			s.bits[v] = uint8(len(s.vars))
		}
		if bit := uint64(1) << (s.bits[v] - 1); literal > 0 {
			m.positive |= bit
		} else {
			m.negative |= bit
		}
	}
	s.clauses = append(s.clauses, m)
	s.task.Tick(literalTicks * len(clause))
	return true
}

// blocked reports whether each of the first n clauses clashes with each of the others.
func (s *localSolver) blocked(n int) bool {
	for _, a := range s.clauses[:n] {
		for _, b := range s.clauses[n:] {
			if a.positive&b.negative|a.negative&b.positive == 0 {
				return false
			}
		}
	}
	return true
}

// refute returns a set of clauses that no extension of the assignment satisfies, and the assigned
// variables that this rests on. The set is empty when there is a model or the splits run out.
func (s *localSolver) refute(assigned mask) (core, reasons uint64) {
	s.task.Tick(3 * len(s.clauses))
	taken := assigned.positive | assigned.negative
	shortest, fewest := -1, mostLocalVars+1
	for i, c := range s.clauses {
		free := bits.OnesCount64((c.positive | c.negative) &^ taken)
		if c.positive&assigned.positive|c.negative&assigned.negative == 0 && free < fewest {
			shortest, fewest = i, free
		}
	}
	if s.splits++; shortest < 0 || s.splits > mostLocalSplits {
		return 0, 0
	}
	c := s.clauses[shortest]
	free := (c.positive | c.negative) &^ taken
	if free == 0 {
		return 1 << shortest, c.positive | c.negative
	}
	bit := free & -free
	for _, side := range [2]mask{{c.positive & bit, c.negative & bit}, {c.negative & bit, c.positive & bit}} {
		part, why := s.refute(mask{assigned.positive | side.positive, assigned.negative | side.negative})
		if why&bit == 0 {
			return part, why
		}
		core, reasons = core|part, reasons|why&^bit
	}
	return core, reasons
}

// gate is a set of clauses that leave at most one value for a variable.
type gate struct {
	output  int32
	forward []int32 // the clauses with output's negation
	reverse []int32 // the clauses with output
	total   bool    // the clauses always leave a value, so the definition implies all of them
}

// findGate looks for a gate for v among clauses that hold it positively and negatively.
func (r *recovery) findGate(v int32, positive, negative []int32) (gate, bool) {
	if len(positive)+len(negative) < 2 {
		return gate{}, false
	}
	if g, found := r.findAnd(v, positive, negative); found {
		return g, true
	}
	if !r.load(v, positive, negative) {
		return gate{}, false
	}
	core, _ := r.local.refute(mask{})
	if core == 0 {
		return gate{}, false
	}
	g := gate{output: v, forward: pick(negative, core>>len(positive)), reverse: pick(positive, core)}
	if r.size(g.reverse) < r.size(g.forward) {
		g = gate{output: -v, forward: g.reverse, reverse: g.forward}
	}
	r.load(v, g.forward, g.reverse)
	g.total = r.local.blocked(len(g.forward))
	return g, true
}

// findAnd looks for an AND of any width with v or its negation as the output, the widest first.
func (r *recovery) findAnd(v int32, positive, negative []int32) (best gate, found bool) {
	for _, g := range [2]gate{{output: v, forward: negative, reverse: positive}, {output: -v, forward: positive, reverse: negative}} {
		for _, id := range g.forward {
			if clause := r.plain(id, v); len(clause) == 2 {
				r.implied[cnf.Pack(clause[0]+clause[1]+g.output)] = id + 1
			}
		}
		for _, id := range g.reverse {
			clause := r.plain(id, v)
			missing := func(literal int32) bool { return literal != g.output && r.implied[cnf.Pack(-literal)] == 0 }
			if len(clause)-1 <= len(best.forward) || slices.ContainsFunc(clause, missing) {
				continue
			}
			best, found = gate{output: g.output, reverse: []int32{id}, total: true}, true
			for _, literal := range clause {
				if literal != g.output {
					best.forward = append(best.forward, r.implied[cnf.Pack(-literal)]-1)
				}
			}
		}
		for _, id := range g.forward {
			if clause := r.plain(id, v); len(clause) == 2 {
				r.implied[cnf.Pack(clause[0]+clause[1]+g.output)] = 0
			}
		}
	}
	r.task.Tick(3 * literalTicks * (len(positive) + len(negative)))
	return best, found
}

// adopt makes a gate its variable's definition.
func (r *recovery) adopt(g gate) {
	r.define(g.output, g.forward)
	if r.excuses != nil {
		for _, id := range g.forward {
			r.clauses[id] = r.plain(id, cnf.Var(g.output))
		}
	}
	if g.total {
		r.close(g.reverse...)
	} else {
		r.constrain(g.reverse...)
	}
}

func pick(ids []int32, chosen uint64) (picked []int32) {
	for i, id := range ids {
		if chosen>>i&1 == 1 {
			picked = append(picked, id)
		}
	}
	return picked
}

func (r *recovery) size(ids []int32) (literals int) {
	for _, id := range ids {
		literals += len(r.clauses[id])
	}
	return literals
}
