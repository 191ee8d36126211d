package simplify

import (
	"cmp"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// Literals on a cycle of binary clauses are equivalent, and the outermost one can stand in for
// the existential ones. A second universal on the cycle, or an inner one, then leaves clauses that
// universal reduction refutes.

// substituteEquivalents replaces each existential literal by the representative of its cycle.
func (p *Preprocessor) substituteEquivalents() {
	if !p.newBinaries {
		return
	}
	p.newBinaries = false
	representative := p.findCycles()
	var replaced []cnf.Lit
	for v := int32(1); v <= p.variables(); v++ {
		l := cnf.Plain(v)
		switch r := representative[l]; {
		case r == representative[l.Not()]:
			p.refute(nil)
			return
		case p.universal(l):
			representative[l], representative[l.Not()] = l, l.Not()
		case r != l:
			replaced = append(replaced, l, l.Not())
			p.setUnless(l, []cnf.Lit{r.Not()})
			p.setUnless(l.Not(), nil)
		}
	}
	var renamed []cnf.Lit
	for _, l := range replaced {
		for _, id := range p.occurrences(l) {
			renamed = renamed[:0]
			for _, k := range p.remove(id) {
				renamed = append(renamed, representative[k])
			}
			p.add(renamed)
			p.tick()
		}
	}
	p.settle()
}

// cycleSearch is Tarjan's search for strongly connected components, without recursion.
type cycleSearch struct {
	*Preprocessor
	representative []cnf.Lit // 0 until the literal's component is complete
	order, lowest  []int32
	visited        int32
	open           []cnf.Lit
	path           []cycleFrame
}

type cycleFrame struct {
	l    cnf.Lit
	next int // index into the occurrences of l's negation
}

// findCycles maps each literal to the outermost one that it is equivalent to.
func (p *Preprocessor) findCycles() []cnf.Lit {
	n := len(p.count)
	s := cycleSearch{Preprocessor: p, representative: make([]cnf.Lit, n), order: make([]int32, n), lowest: make([]int32, n)}
	for l := cnf.Plain(1); int(l) < n; l++ {
		if p.count[l] == 0 {
			s.representative[l] = l
		}
	}
	for l := cnf.Plain(1); int(l) < n; l++ {
		if s.representative[l] == 0 {
			s.enter(l)
			s.search()
		}
	}
	p.steps += 2 * n
	return s.representative
}

func (s *cycleSearch) enter(l cnf.Lit) {
	s.visited++
	s.order[l], s.lowest[l] = s.visited, s.visited
	s.open = append(s.open, l)
	s.path = append(s.path, cycleFrame{l: l})
	s.steps += 6 + 2*len(s.occurs[l.Not()])
	s.tick()
}

func (s *cycleSearch) search() {
	for len(s.path) > 0 {
		top := &s.path[len(s.path)-1]
		l, edges := top.l, s.occurs[top.l.Not()]
		if top.next == len(edges) {
			s.leave(l)
			continue
		}
		lits := s.literals(edges[top.next])
		top.next++
		if len(lits) != 2 {
			continue
		}
		switch implied := lits[0] ^ lits[1] ^ l.Not(); {
		case s.representative[implied] != 0:
		case s.order[implied] == 0:
			s.enter(implied)
		default:
			s.lowest[l] = min(s.lowest[l], s.order[implied])
		}
	}
}

func (s *cycleSearch) leave(l cnf.Lit) {
	s.path = s.path[:len(s.path)-1]
	if s.lowest[l] < s.order[l] {
		parent := s.path[len(s.path)-1].l
		s.lowest[parent] = min(s.lowest[parent], s.lowest[l])
		return
	}
	start := len(s.open) - 1
	for s.open[start] != l {
		start--
	}
	cycle := s.open[start:]
	s.open = s.open[:start]
	outermost := slices.MinFunc(cycle, func(a, b cnf.Lit) int {
		return cmp.Or(cmp.Compare(s.depth(a), s.depth(b)), cmp.Compare(a, b))
	})
	for _, member := range cycle {
		s.representative[member] = outermost
	}
}
