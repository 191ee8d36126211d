package gates

import (
	"slices"

	"github.com/adsat-solver/adsat/solver/internal/cnf"
)

// longestScan bounds the clauses among which one literal's partners are sought.
const longestScan = 100

// peel defines variables whose open clauses are exactly a gate. No later definition can use such
// a variable, so this direction is right however the variables are numbered.
//
// Clauses that are part of no gate would hold it up, so they are set aside meanwhile, and the
// variables in them wait for the others. That takes unused gates away first, among them each XOR
// that some variable has to itself.
func (r *recovery) peel() {
	aside := r.loneClauses()
	r.close(aside...)
	isConstrained := make([]bool, len(r.levels))
	r.eachInput(definition{clauses: slices.Concat(r.constraints, aside)}, func(literal int32) { isConstrained[cnf.Var(literal)] = true })
	var work [turns]cnf.Worklist[int32]
	for turn := range work {
		work[turn].Extend(len(r.levels))
	}
	push := func(literal int32) {
		if v := cnf.Var(literal); isConstrained[v] {
			work[constrained].Push(v)
		} else {
			work[unconstrained].Push(v)
		}
	}
	for v := r.vars(); v > 0; v-- {
		push(v)
	}
	for turn := 0; turn < turns; {
		if work[turn].Empty() {
			turn++
			continue
		}
		v := work[turn].Pop()
		if g, found := r.soleGate(v); found && turn == constrained && r.symmetric(g) {
			work[doubtful].Push(v)
		} else if found {
			r.adopt(g)
			r.eachInput(r.definitions[v], push)
			turn = 0
		}
	}
	r.reopen(aside)
}

// The turns in which variables are peeled.
const (
	unconstrained = iota
	constrained
	doubtful // constrained, and its gate may as well be another variable's
	turns
)

// symmetric reports whether a gate has the clauses of a parity constraint.
func (r *recovery) symmetric(g gate) bool {
	if len(g.forward) == 0 || len(g.forward) != len(g.reverse) {
		return false
	}
	width := len(r.clauses[g.forward[0]])
	return width < 8 && 4*len(g.forward) == 1<<width && r.size(g.forward) == r.size(g.reverse)
}

// loneClauses returns the open clauses without a partner that they clash with in two variables. In
// a gate, each clause of the output has one among those of its negation.
func (r *recovery) loneClauses() (lone []int32) {
	paired, holder := slices.Clone(r.closed), make([]int32, len(r.open)) // by literal: one more than a clause
	for id, clause := range r.clauses {
		for _, literal := range clause {
			holder[cnf.Pack(literal)] = int32(id + 1)
		}
		r.task.Tick(literalTicks * len(clause))
		for _, literal := range clause {
			partners := r.occurrences[cnf.Pack(-literal)]
			if len(partners) > longestScan {
				continue
			}
			for _, other := range partners {
				// The longer clause of a pair finds it, so that a wide gate is read once.
				if paired[id] && paired[other] || len(r.clauses[other]) > len(clause) {
					continue
				}
				if slices.ContainsFunc(r.clauses[other], func(k int32) bool { return k != -literal && holder[cnf.Pack(-k)] == int32(id+1) }) {
					paired[id], paired[other] = true, true
				}
			}
			r.task.Tick(literalTicks * len(partners))
		}
	}
	for id, found := range paired {
		if !found {
			lone = append(lone, int32(id))
		}
	}
	return lone
}

func (r *recovery) reopen(ids []int32) {
	for _, id := range ids {
		for _, literal := range r.clauses[id] {
			r.openClauses(literal)
		}
	}
	for _, id := range ids {
		r.closed[id] = false
		for _, literal := range r.clauses[id] {
			r.occurrences[cnf.Pack(literal)] = append(r.occurrences[cnf.Pack(literal)], id)
		}
		r.count(id, 1)
	}
}

func (r *recovery) soleGate(v int32) (gate, bool) {
	plain, negated := r.open[cnf.Pack(v)], r.open[cnf.Pack(-v)]
	if !r.undefined(v) || !r.visible(cnf.Plain(v)) || !r.visible(cnf.Plain(v).Not()) || min(plain, negated) != 1 && plain+negated > mostLocalClauses {
		return gate{}, false
	}
	positive, negative := r.openClauses(v), r.openClauses(-v)
	if !r.load(v, positive, negative) {
		g, found := r.findAnd(v, positive, negative)
		return g, found && len(g.forward)+1 == len(positive)+len(negative)
	}
	if !r.local.blocked(len(positive)) {
		return gate{}, false
	}
	g, found := r.findGate(v, positive, negative)
	// As all the clauses are blocked, those outside the gate follow from it.
	g.forward, g.reverse = slices.Clone(r.openClauses(-g.output)), slices.Clone(r.openClauses(g.output))
	return g, found
}
