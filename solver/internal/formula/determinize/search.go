package determinize

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Costs in ticks, and sizes in bytes.
const (
	nodeTicks    = 25
	literalTicks = 6
	nodeBytes    = 140
	literalBytes = 16
)

// Positions of the nodes that are not on the trail.
const (
	universal = -1 // depends on no existential
	pending   = 1 << 30
)

// clause is a disjunction of the circuit's literals.
type clause struct {
	literals []aig.Lit
	open     int32 // how many of them are pending
}

// conflict is a clause that is false under a pattern.
type conflict struct {
	clause  int32
	pattern int
}

// node is the state of an input or a gate of the matrix.
type node struct {
	position int32
	open     int32   // pending fanins
	fanouts  []int32 // listed only for nodes that depend on an existential, as are clauses
	clauses  []int32
	fallback aig.Lit // an existential's literal that holds by default
	forcing  []int32 // the clauses that overrule the default
	activity float64
}

type search struct {
	task         *race.Task
	circuit      *aig.Circuit
	nodes        []node
	signals      []signal // by node
	existentials []int32
	clauses      []clause
	originals    int     // the matrix is this many of the first clauses
	trail        []int32 // the nodes that have functions, each after those it depends on
	ready        []int32 // pending gates without pending fanins
	analysis     analysis
	checker      checker
	replier      replier
}

// newSearch prepares to make the matrix true by functions for the existentials.
func newSearch(task *race.Task, c *aig.Circuit, matrix aig.Lit, existentials []aig.Lit) *search {
	s := &search{task: task, circuit: c, nodes: make([]node, c.Nodes()), signals: make([]signal, c.Nodes())}
	task.Hold(nodeBytes * int64(c.Nodes()))
	for i := range s.nodes {
		s.nodes[i].position = universal
	}
	for _, input := range existentials {
		s.nodes[input.Var()] = node{position: pending, fallback: input.Not()}
		s.existentials = append(s.existentials, input.Var())
	}
	for _, n := range c.Cone(matrix) {
		for _, fanin := range c.Fanins(n) {
			if below := &s.nodes[fanin.Var()]; below.position == pending {
				below.fanouts = append(below.fanouts, n)
				s.nodes[n].position = pending
				s.nodes[n].open++
			}
		}
		task.Tick(2 * nodeTicks)
	}
	s.require(matrix, nil, map[aig.Lit]bool{})
	s.originals = len(s.clauses)
	s.analysis = analysis{marked: make([]bool, len(s.nodes)), bump: 1}
	s.checker, s.replier = checker{search: s}, newReplier(s, matrix)
	random := task.Rand()
	for n := range s.nodes {
		s.signals[n] = signal{random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64()}
	}
	s.simulateUniversals()
	return s
}

// require adds clauses which say that l holds unless an excuse does. It opens up conjunctions, also
// behind a few excuses that only the universals decide, so that the existentials get clauses.
func (s *search) require(l aig.Lit, excuses []aig.Lit, done map[aig.Lit]bool) {
	const mostExcuses = 8
	repeated := done[l]
	done[l] = true
	fanins := s.circuit.Fanins(l.Var())
	if repeated || s.circuit.Kind(l.Var()) != aig.And || s.nodes[l.Var()].position == universal {
		s.addClause(append(slices.Clone(excuses), l))
		return
	}
	if !l.Negated() {
		for _, fanin := range fanins {
			s.require(fanin, excuses, done)
		}
		return
	}
	var open []aig.Lit
	excuses = slices.Clip(excuses)
	for _, fanin := range fanins {
		if s.nodes[fanin.Var()].position == universal {
			excuses = append(excuses, fanin.Not())
		} else {
			open = append(open, fanin.Not())
		}
	}
	if len(open) == 1 && (len(excuses) <= mostExcuses || len(s.clauses) == 0) {
		s.require(open[0], s.merge(excuses), done)
	} else {
		s.addClause(append(excuses, open...))
	}
}

// merge replaces many excuses by their disjunction.
func (s *search) merge(excuses []aig.Lit) []aig.Lit {
	if len(excuses) <= 2 {
		return excuses
	}
	negations := make([]aig.Lit, len(excuses))
	for i, excuse := range excuses {
		negations[i] = excuse.Not()
	}
	merged := s.circuit.And(negations...).Not()
	for len(s.nodes) < s.circuit.Nodes() {
		s.nodes, s.signals = append(s.nodes, node{position: universal}), append(s.signals, signal{})
	}
	return []aig.Lit{merged}
}

func (s *search) addClause(literals []aig.Lit) {
	c := clause{literals: literals}
	for _, l := range literals {
		n := &s.nodes[l.Var()]
		if n.position != universal {
			n.clauses = append(n.clauses, int32(len(s.clauses)))
		}
		if n.position == pending {
			c.open++
		}
	}
	s.clauses = append(s.clauses, c)
	s.task.Hold(literalBytes * int64(4+len(literals)))
	s.task.Tick(nodeTicks * len(literals))
}

// descend gives functions to the pending nodes, until simulation shows a conflict.
func (s *search) descend() (conflict, bool) {
	for {
		var n int32
		if last := len(s.ready) - 1; last >= 0 {
			n, s.ready = s.ready[last], s.ready[:last]
		} else if n = s.nextExistential(); n != 0 {
			s.decide(n)
		} else {
			return conflict{}, false
		}
		s.simulate(n)
		if c, found := s.assign(n); found {
			return c, true
		}
	}
}

// nextExistential returns the pending existential that was most active in conflicts, or 0.
func (s *search) nextExistential() (best int32) {
	for _, n := range s.existentials {
		if s.nodes[n].position == pending && (best == 0 || s.nodes[n].activity > s.nodes[best].activity) {
			best = n
		}
	}
	s.task.Tick(2 * len(s.existentials))
	return best
}

// decide collects the clauses that overrule an existential's default.
func (s *search) decide(n int32) {
	e := &s.nodes[n]
	e.forcing = e.forcing[:0]
	for _, id := range e.clauses {
		if c := &s.clauses[id]; c.open == 1 && slices.Contains(c.literals, e.fallback.Not()) {
			e.forcing = append(e.forcing, id)
		}
	}
	s.task.Tick(literalTicks * len(e.clauses))
}

// assign puts a simulated node on the trail, and tests the clauses that it completes.
func (s *search) assign(n int32) (first conflict, found bool) {
	state := &s.nodes[n]
	state.position, s.trail = int32(len(s.trail)), append(s.trail, n)
	for _, gate := range state.fanouts {
		if s.nodes[gate].open--; s.nodes[gate].open == 0 {
			s.ready = append(s.ready, gate)
		}
	}
	for _, id := range state.clauses {
		if s.clauses[id].open--; s.clauses[id].open == 0 && !found {
			if failures := s.falsified(id, 0); failures != (signal{}) {
				first, found = conflict{id, failures.first()}, true
			}
		}
	}
	s.task.Tick(nodeTicks + literalTicks*(len(state.fanouts)+len(state.clauses)))
	return first, found
}

// backtrack shortens the trail to a length at which an existential was decided.
func (s *search) backtrack(length int32) {
	for _, n := range s.trail[length:] {
		state := &s.nodes[n]
		state.position = pending
		for _, gate := range state.fanouts {
			s.nodes[gate].open++
		}
		for _, id := range state.clauses {
			s.clauses[id].open++
		}
		s.task.Tick(nodeTicks/2 + 2*(len(state.fanouts)+len(state.clauses)))
	}
	s.trail, s.ready = s.trail[:length], s.ready[:0]
}
