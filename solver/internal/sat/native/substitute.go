package native

import (
	"math"
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// substitution replaces literals that imply each other through binary clauses by one of them. Each
// replaced variable keeps the two clauses that tie it to its representative, so propagation loses
// nothing and no model needs repair. Elimination finds such a variable easy.
type substitution struct {
	*Solver
	representatives []cnf.Lit // by literal; 0 for one that is equivalent to no other
	links           []ref     // by replaced literal: the clause in which its representative implies it
	antecedents     []ref
}

// substitute needs clauses that have just been collected, and leaves them so.
func (s *Solver) substitute() {
	u := substitution{Solver: s, representatives: make([]cnf.Lit, len(s.values))}
	if !u.findComponents() {
		return
	}
	for l, representative := range u.representatives {
		if representative != 0 && representative == u.representatives[l^1] {
			s.probeLiteral(representative) // it fails, as it implies its opposite
			return
		}
	}
	u.links = make([]ref, len(s.values))
	firstLink := ref(len(s.arena))
	for l, representative := range u.representatives {
		if representative == cnf.Lit(l) && l != 0 {
			u.link(representative)
		}
	}
	for r := range s.clauses() {
		if r&^binaryBit >= firstLink || s.refuted {
			break
		}
		if slices.ContainsFunc(s.clause(r), func(l cnf.Lit) bool { return u.links[l] != noRef }) {
			u.rewrite(r)
		}
	}
	s.collect()
}

// findComponents runs Tarjan's algorithm on the implications, and reports whether any literals are
// equivalent.
func (u *substitution) findComponents() (found bool) {
	const finished = math.MaxInt32
	type visit struct {
		literal     cnf.Lit
		index, next int32
	}
	lowest := make([]int32, len(u.values)) // the earliest place on the stack that a literal reaches, plus one
	var stack []cnf.Lit
	var path []visit
	enter := func(l cnf.Lit) {
		stack = append(stack, l)
		lowest[l], path = int32(len(stack)), append(path, visit{literal: l, index: int32(len(stack))})
	}
	for root := range cnf.Lit(len(u.values)) {
		if lowest[root] == 0 && !u.assigned(root) {
			enter(root)
		}
		for len(path) > 0 {
			u.task.Tick(clauseTicks)
			top := &path[len(path)-1]
			l := top.literal
			// A collection puts the binary clauses first.
			if list := u.watches.of(l.Not()); int(top.next) < len(list) && list[top.next].clause.binary() {
				if successor := list[top.next].blocker; u.assigned(successor) {
					top.next++
				} else if lowest[successor] == 0 {
					enter(successor)
				} else {
					lowest[l], top.next = min(lowest[l], lowest[successor]), top.next+1
				}
				continue
			}
			if lowest[l] == top.index {
				component := stack[top.index-1:]
				for _, member := range component {
					lowest[member] = finished
				}
				if len(component) > 1 {
					u.represent(component)
					found = true
				}
				stack = stack[:top.index-1]
			}
			path = path[:len(path)-1]
		}
	}
	return found
}

// represent chooses by variable alone, so that the opposite component gets the opposite literal.
func (u *substitution) represent(component []cnf.Lit) {
	best := component[0]
	for _, l := range component {
		if frozen := u.states[l.Var()].frozen; frozen == u.states[best.Var()].frozen && l < best || frozen && !u.states[best.Var()].frozen {
			best = l
		}
	}
	for _, l := range component {
		u.representatives[l] = best
	}
}

// link derives that a representative implies each literal that it stands for, breadth first.
func (u *substitution) link(representative cnf.Lit) {
	for reached := []cnf.Lit{representative}; len(reached) > 0; reached = reached[1:] {
		from := reached[0]
		for _, w := range u.watches.of(from.Not()) {
			l := w.blocker
			if !w.clause.binary() || u.representatives[l] != representative || l == representative || u.links[l] != noRef {
				continue
			}
			antecedents := []ref{u.links[from], w.clause}
			if from == representative {
				antecedents = antecedents[1:]
			}
			u.links[l] = u.conclude([]cnf.Lit{representative.Not(), l}, given, antecedents...)
			reached = append(reached, l)
		}
	}
}

func (u *substitution) rewrite(r ref) {
	clause, needed := u.built[:0], true
	u.antecedents = u.antecedents[:0]
	for _, l := range u.clause(r) {
		if u.links[l] != noRef {
			u.antecedents, l = append(u.antecedents, u.links[l.Not()]), u.representatives[l]
		}
		switch mark := &u.marks[l.Var()]; {
		case u.assigned(l):
			needed = needed && u.values[l] == isFalse
		case *mark == 0:
			*mark, clause = signMark(l), append(clause, l)
		case *mark != signMark(l):
			needed = false
		}
	}
	u.unmark(clause)
	if u.built = clause; needed {
		u.replace(r, clause, append(u.antecedents, r)...)
	} else {
		u.discard(r)
	}
}
