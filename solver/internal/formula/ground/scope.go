package ground

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/aig"
)

// elimination is a goal without an input, and the input's value that meets the goal if any does.
type elimination struct{ goal, witness aig.Lit }

// scoping pushes the quantifier of one input down to its smallest scopes.
type scoping struct {
	*grounder
	input     aig.Lit
	cone      []int32
	depends   []bool // by node, on the input
	splits    bool   // the input is innermost, so each scope may choose its own value
	cofactors [2]*aig.Rewriter
	done      map[aig.Lit]elimination
	// local eliminates the input from one scope.
	local func(scope aig.Lit) (elimination, bool)
}

func (g *grounder) newScoping(input aig.Lit) *scoping {
	s := &scoping{grounder: g, input: input, cone: g.Cone(g.Root), depends: make([]bool, g.Nodes()), done: map[aig.Lit]elimination{}}
	s.depends[input.Var()] = true
	for _, node := range s.cone {
		s.depends[node] = s.depends[node] || slices.ContainsFunc(g.Fanins(node), s.reads)
	}
	g.task.Tick(2 * edgeTicks * len(s.cone))
	for value := range aig.True + 1 {
		s.cofactors[value] = s.substituting(value)
	}
	return s
}

func (s *scoping) reads(l aig.Lit) bool { return s.depends[l.Var()] }

func (s *scoping) substituting(value aig.Lit) *aig.Rewriter {
	r := aig.NewRewriter(s.Circuit, func(aig.Lit) aig.Lit { return value })
	r.Affected = s.depends
	return r
}

func (s *scoping) cofactor(l, value aig.Lit) aig.Lit { return s.cofactors[value].Rewrite(l) }

// push eliminates the input from a goal, and reports false if that fails in some scope.
func (s *scoping) push(goal aig.Lit) (e elimination, ok bool) {
	if !s.reads(goal) {
		return elimination{goal: goal}, true
	}
	if e, ok = s.done[goal]; ok {
		return e, true
	}
	switch kind, fanins := s.Kind(goal.Var()), s.Fanins(goal.Var()); {
	case kind == aig.Ite && s.splits && !s.reads(fanins[0]):
		e, ok = s.pushChoice(fanins[0], fanins[1]^goal.Sign(), fanins[2]^goal.Sign())
	case kind == aig.And && s.separable(goal):
		e, ok = s.pushJunction(goal)
	default:
		e, ok = s.local(goal)
	}
	s.done[goal] = e
	return e, ok
}

func (s *scoping) pushChoice(condition, then, otherwise aig.Lit) (elimination, bool) {
	a, ok := s.push(then)
	if !ok {
		return a, false
	}
	b, ok := s.push(otherwise)
	return elimination{s.Ite(condition, a.goal, b.goal), s.Ite(condition, a.witness, b.witness)}, ok
}

// separable reports whether the parts of an AND or OR that read the input never need it at once.
func (s *scoping) separable(junction aig.Lit) bool {
	const mostCases = 8
	var parts []aig.Lit
	for _, fanin := range s.Fanins(junction.Var()) {
		if s.reads(fanin) {
			parts = append(parts, fanin)
		}
	}
	switch {
	case len(parts) == 1 || s.splits && junction.Negated():
		return true
	case !s.splits || len(parts) > mostCases:
		return false
	}
	for i, part := range parts {
		guard := s.guard(part)
		for _, other := range parts[:i] {
			if !slices.ContainsFunc(s.guard(other), func(l aig.Lit) bool { return slices.Contains(guard, l.Not()) }) {
				return false
			}
		}
	}
	return true
}

// guard returns literals without the input that all hold wherever a conjunct does not.
func (s *scoping) guard(conjunct aig.Lit) (guard []aig.Lit) {
	if !s.IsConjunction(conjunct.Not()) {
		return nil
	}
	for _, l := range s.Fanins(conjunct.Var()) {
		if s.reads(l) {
			continue
		}
		if guard = append(guard, l); s.IsConjunction(l) {
			guard = append(guard, s.Fanins(l.Var())...)
		}
	}
	return guard
}

func (s *scoping) pushJunction(junction aig.Lit) (elimination, bool) {
	fanins, sign := slices.Clone(s.Fanins(junction.Var())), junction.Sign()
	s.task.Tick(4 * edgeTicks * len(fanins))
	witness, first := aig.False, true
	for i, fanin := range fanins {
		if !s.reads(fanin) {
			continue
		}
		e, ok := s.push(fanin ^ sign)
		switch fanins[i] = e.goal ^ sign; {
		case !ok:
			return e, false
		case first:
			witness, first = e.witness, false
		case junction.Negated():
			witness = s.Ite(e.goal, e.witness, witness)
		default:
			witness = s.Ite(s.And(s.guard(fanin)...), e.witness, witness)
		}
	}
	return elimination{s.And(fanins...) ^ sign, witness}, true
}
