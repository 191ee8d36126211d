package substitute

import (
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Limits on the search for an input that can keep one parity.
const (
	mostSteps   = 1600
	longestPath = 12
)

const (
	faninTicks = 8
	shapeBytes = 5 // for each node
)

// widener turns a reply into functions. Each agrees with the reply on the position on the board,
// so the refinement still refutes that position.
type widener struct {
	*board
	functions  aig.Table // by input of the reply: a function, or the input itself for none
	visited    aig.Table // nodes whose value the justification relies on
	queue      []aig.Lit
	shape      *shape
	path, best []aig.Lit // from a parity down to an input
	steps      int
}

// widen chooses the functions for the reply that is on the board.
func (s *widener) widen(c *contest) {
	s.functions.Clear()
	for _, input := range c.blocks[0] {
		s.functions.Set(input, input)
	}
	if c.shape != nil {
		s.shape = c.shape
		s.evaluator.Clear()
		s.justify(c.goal.Not())
	}
}

// move returns the image of an input under the widened reply.
func (s *widener) move(input aig.Lit) aig.Lit {
	function, replied := s.functions.Get(input)
	if !replied {
		return input
	}
	if function == input {
		return s.value(input)
	}
	// An input that is met again inside its own function gets the reply's constant, everywhere.
	s.functions.Set(input, input)
	image := s.rewriter.Rewrite(function)
	if constant, cyclic := s.rewriter.Get(input); cyclic {
		return constant
	}
	return image
}

// justify walks down from a literal that holds, through the nodes that make it hold. Where the
// parity of an input and something else matters, the input follows that something.
func (s *widener) justify(root aig.Lit) {
	s.visited.Clear()
	s.queue = append(s.queue[:0], root)
	for i := 0; i < len(s.queue); i++ {
		l := s.queue[i]
		if _, seen := s.visited.Get(l); seen || !s.shape.depends[l.Var()] {
			continue
		}
		s.visited.Set(l, aig.True)
		fanins := s.circuit.Fanins(l.Var())
		s.task.Tick(faninTicks * (2 + len(fanins)))
		switch s.circuit.Kind(l.Var()) {
		case aig.And:
			if !l.Negated() {
				s.queue = append(s.queue, fanins...)
				continue
			}
			s.need(s.cause(fanins))
		case aig.Xor:
			s.balance(l)
		case aig.Ite:
			s.need(fanins[0])
			s.need(fanins[2-s.evaluator.Rewrite(fanins[0])])
		}
	}
}

// cause returns a false fanin, and prefers one that asks nothing of the reply.
func (s *widener) cause(fanins []aig.Lit) (cause aig.Lit) {
	for _, fanin := range fanins {
		if !s.holds(fanin) && (cause == aig.False || !s.shape.depends[fanin.Var()]) {
			cause = fanin
		}
	}
	return cause
}

// need queues the literal of l's node that holds.
func (s *widener) need(l aig.Lit) { s.queue = append(s.queue, l^s.evaluator.Rewrite(l).Not()) }

// balance keeps a parity true by making one input of the reply follow the rest, if it can. Of the
// inputs that alone flip the parity, it takes the least used: data rather than a selector.
func (s *widener) balance(parity aig.Lit) {
	s.best, s.path, s.steps = s.best[:0], s.path[:0], 0
	s.sensitize(parity)
	s.task.Tick(3 * faninTicks * s.steps)
	if len(s.best) == 0 {
		for _, fanin := range s.circuit.Fanins(parity.Var()) {
			s.need(fanin)
		}
		return
	}
	// target is what the literal at each step of the path must equal.
	target := aig.True
	for i, l := range s.best[:len(s.best)-1] {
		target ^= l.Sign()
		kind, fanins := s.circuit.Kind(l.Var()), s.circuit.Fanins(l.Var())
		for j, fanin := range fanins {
			switch {
			case fanin == s.best[i+1]:
			case kind == aig.Xor:
				target = s.circuit.Xor(target, fanin)
			case kind == aig.And || j == 0:
				s.need(fanin)
			}
		}
	}
	s.functions.Set(s.best[len(s.best)-1], target)
}

// sensitize explores the paths from l on which a change of one node changes the next.
func (s *widener) sensitize(l aig.Lit) {
	node := l.Var()
	if s.steps++; s.steps > mostSteps || len(s.path) > longestPath || !s.shape.depends[node] {
		return
	}
	if _, needed := s.visited.Get(l); needed && len(s.path) > 0 {
		return
	}
	s.path = append(s.path, l)
	switch fanins := s.circuit.Fanins(node); s.circuit.Kind(node) {
	case aig.Input:
		if function, _ := s.functions.Get(l); function == l && (len(s.best) == 0 || s.cost(s.path) < s.cost(s.best)) {
			s.best = append(s.best[:0], s.path...)
		}
	case aig.Xor:
		s.sensitize(fanins[0])
		s.sensitize(fanins[1])
	case aig.Ite:
		s.sensitize(fanins[2-s.evaluator.Rewrite(fanins[0])])
	case aig.And:
		failing := 0
		s.steps += len(fanins) / 4
		for _, fanin := range fanins {
			if !s.holds(fanin) {
				failing++
			}
		}
		for _, fanin := range fanins {
			if failing == 0 || failing == 1 && !s.holds(fanin) {
				s.sensitize(fanin)
			}
		}
	}
	s.path = s.path[:len(s.path)-1]
}

// cost ranks a path by its most shared node, then by its length.
func (s *widener) cost(path []aig.Lit) int {
	var worst int32
	for _, l := range path[1:] {
		worst = max(worst, s.shape.fanouts[l.Var()])
	}
	return int(worst)*longestPath + len(path)
}

// shape holds what widening needs to know of a contest's goal, by node.
type shape struct {
	depends []bool // on the reply
	fanouts []int32
}

func newShape(task *race.Task, c *aig.Circuit, goal aig.Lit, reply []aig.Lit) *shape {
	s := &shape{make([]bool, c.Nodes()), make([]int32, c.Nodes())}
	task.Hold(shapeBytes * int64(c.Nodes()))
	for _, input := range reply {
		s.depends[input.Var()] = true
	}
	// Hashing may find a function's gates outside the goal's cone, so every node is marked.
	for node := range int32(c.Nodes()) {
		for _, fanin := range c.Fanins(node) {
			s.depends[node] = s.depends[node] || s.depends[fanin.Var()]
		}
		task.Tick(faninTicks)
	}
	for _, node := range c.Cone(goal) {
		for _, fanin := range c.Fanins(node) {
			s.fanouts[fanin.Var()]++
		}
	}
	return s
}
