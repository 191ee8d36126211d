package gates

import (
	"cmp"
	"maps"
	"slices"

	"github.com/adsat-solver/adsat/qbf"
	"github.com/adsat-solver/adsat/solver/internal/aig"
	"github.com/adsat-solver/adsat/solver/internal/cnf"
	"github.com/adsat-solver/adsat/solver/internal/engine"
	"github.com/adsat-solver/adsat/solver/internal/option"
	"github.com/adsat-solver/adsat/solver/internal/race"
)

// Some encoders name a subformula by a label, and repeat in each of its clauses the labels of all
// the subformulas around it. Those guards make every label read its users, and so hide the tree.
//
// Let an existential literal x be in one clause only, with g, which x's player sees. Where g holds
// x may as well be false, so the clauses with ¬x can do without g.

// leastGuards is the fraction of all literals that must be guards for recovery to start again.
const leastGuards = 0.1

// label is a literal that is false wherever one of its guards holds.
type label struct {
	literal int32
	guards  []int32
}

// unguarding leads from a formula to one whose clauses lack some guards.
type unguarding struct {
	labels []label
	levels []int32 // by variable
	outer  qbf.Block
}

// unguard returns the clauses without their guards, or nil if those are few. It leaves alone the
// variables of the gates that have been found, whose patterns it would spoil.
func (r *recovery) unguard(inGate []bool) (clauses [][]int32, labels []label) {
	uses := r.labelUses(inGate)
	if len(uses) == 0 || !option.GatesUnguard.Get(r.task) {
		return nil, nil
	}
	clauses = slices.Clone(r.clauses)
	dropped, holders := 0, make([]int, len(r.open)) // by literal: the clauses of the label that hold it
	for _, use := range uses {
		x := use.literal
		ids := slices.DeleteFunc(slices.Clone(r.openClauses(-x)), func(id int32) bool {
			r.task.Tick(literalTicks * len(clauses[id]))
			return !slices.Contains(clauses[id], -x)
		})
		if len(ids) == 0 || !slices.Contains(clauses[use.id], x) {
			continue
		}
		for _, g := range clauses[use.id] {
			holders[cnf.Pack(g)] = 0
		}
		for _, id := range ids {
			for _, literal := range clauses[id] {
				holders[cnf.Pack(literal)]++
			}
		}
		guards := slices.DeleteFunc(slices.Clone(clauses[use.id]), func(g int32) bool {
			return holders[cnf.Pack(g)] < len(ids) || r.levels[cnf.Var(g)] > r.levels[cnf.Var(x)]
		})
		if len(guards) == 0 {
			continue
		}
		for _, id := range ids {
			clauses[id] = slices.DeleteFunc(slices.Clone(clauses[id]), func(g int32) bool { return slices.Contains(guards, g) })
			r.task.Tick(len(guards) * len(r.clauses[id]))
		}
		dropped, labels = dropped+len(guards)*len(ids), append(labels, label{x, guards})
	}
	if float64(dropped) < leastGuards*float64(cnf.Literals(r.clauses)) {
		return nil, nil
	}
	return clauses, labels
}

// use is the one clause that holds a literal.
type use struct{ literal, id int32 }

// labelUses returns the uses of the literals that may be labels. The longest come first, as a deep
// label's use must keep its guards until they have been taken from the label's own clauses.
func (r *recovery) labelUses(inGate []bool) (uses []use) {
	const longestUse = 1000
	for v := int32(1); v <= r.vars(); v++ {
		for _, x := range [2]int32{v, -v} {
			if r.undefined(v) && !inGate[v] && r.open[cnf.Pack(x)] == 1 && r.open[cnf.Pack(-x)] > 0 {
				if id := r.openClauses(x)[0]; len(r.clauses[id]) <= longestUse {
					uses = append(uses, use{x, id})
				}
			}
		}
	}
	slices.SortStableFunc(uses, func(a, b use) int { return cmp.Compare(len(r.clauses[b.id]), len(r.clauses[a.id])) })
	return uses
}

// Lift has nothing to do for the existential player, who has met shorter clauses. The universal one
// must read each label as false under its guards.
func (u *unguarding) Lift(task *race.Task, answer engine.Answer) engine.Answer {
	if answer.Verdict == qbf.Sat || answer.Strategy == nil {
		return answer
	}
	return engine.Extend(task, answer, u.outer, func(s *aig.Strategy) {
		seen := map[int32]aig.Lit{}
		value := func(literal int32) aig.Lit {
			v := cnf.Var(literal)
			if _, changed := seen[v]; !changed {
				seen[v] = s.Input(v)
			}
			if _, found := s.Functions[v]; !found && u.levels[v]%2 == 1 {
				s.Functions[v] = aig.False // so that Resolve replaces its input
			}
			return seen[v] ^ aig.Constant(literal < 0)
		}
		for _, l := range u.labels {
			holds := []aig.Lit{value(l.literal)}
			for _, g := range l.guards {
				holds = append(holds, value(-g))
			}
			seen[cnf.Var(l.literal)] = s.And(holds...) ^ aig.Constant(l.literal < 0)
		}
		copier := s.CopierTo(s.Circuit, value)
		for _, v := range slices.Sorted(maps.Keys(s.Functions)) {
			s.Functions[v] = copier.Copy(s.Functions[v])
		}
		s.Resolve()
	})
}
